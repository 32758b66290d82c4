import { type ColumnData, parquetMetadata, parquetRead, parquetSchema, type SchemaTree } from 'hyparquet';
import type { Reader } from '../reader';
import { addTables } from './add-tables';
import { PARQUET_CODECS } from './compression/parquet-codecs';
import { parquetDescription } from './parquet-metadata';
import {
  cellOf,
  decoding,
  MAX_BATCH_ROWS,
  timeOfDay,
  type TypedColumn,
  type TypedTable,
  type WholeTable,
} from './typed-table';

/** The library's own give Dates, which drop what is below a millisecond. */
const parsers = {
  timestampFromMilliseconds: (count: bigint) => Number(count) / 1e3,
  timestampFromMicroseconds: (count: bigint) => Number(count) / 1e6,
  timestampFromNanoseconds: (count: bigint) => Number(count / 1000n) / 1e6,
  dateFromDays: (days: number) => new Date(days * 86_400_000).toISOString().slice(0, 10),
};

function clockOf({ type, converted_type, logical_type }: SchemaTree['element']): TypedColumn['clock'] {
  if (logical_type?.type === 'TIMESTAMP') return logical_type.isAdjustedToUTC ? 'utc' : 'unzoned';
  if (converted_type?.startsWith('TIMESTAMP')) return 'utc';
  return type === 'INT96' ? 'unzoned' : undefined;
}

function valuesOf(name: string, chunks: ColumnData[], rows: number): ArrayLike<unknown> {
  const parts = chunks.filter((chunk) => chunk.columnName === name).sort((a, b) => a.rowStart - b.rowStart);
  const values =
    parts.length === 1 ? parts[0].columnData : parts.flatMap((part) => Array.from<unknown>(part.columnData));
  if (values.length !== rows) throw new Error(`a column has ${values.length} of ${rows} rows`);
  return values;
}

function columnOf({ element }: SchemaTree, chunks: ColumnData[], rows: number): TypedColumn {
  const { name, logical_type } = element;
  if (typeof name !== 'string') throw new Error('a column has no name');
  if (!chunks.some((chunk) => chunk.columnName === name)) return { name };
  const values = valuesOf(name, chunks, rows);
  if (logical_type?.type === 'TIME') {
    const perSecond = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 }[logical_type.unit];
    return { name, cell: (row) => timeOfDay(Number(cellOf(values[row])) / perSecond) };
  }
  return { name, clock: clockOf(element), cell: (row) => cellOf(values[row]) };
}

async function* rowGroups(bytes: Buffer, path: string): AsyncGenerator<TypedTable> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = await decoding('Parquet', path, () => parquetMetadata(file, { parsers }));
  const describe = await decoding('Parquet', path, () => parquetDescription(metadata.key_value_metadata));
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    yield await decoding('Parquet', path, async () => {
      const rows = Number(group.num_rows);
      if (!(rows >= 0 && rows <= MAX_BATCH_ROWS)) throw new Error(`a row group claims ${rows} rows`);
      const fields = parquetSchema(metadata).children;
      const chunks: ColumnData[] = [];
      await parquetRead({
        file,
        metadata,
        parsers,
        compressors: PARQUET_CODECS,
        columns: fields.filter((field) => field.children.length === 0).map((field) => field.element.name),
        rowStart,
        rowEnd: (rowStart += rows),
        onChunk: (chunk) => chunks.push(chunk),
      });
      return describe({ rows, columns: fields.map((field) => columnOf(field, chunks, rows)) });
    });
  }
}

export const readParquet: Reader = async (input, samples) => ({
  format: 'Parquet',
  ...(await addTables(rowGroups(await input.bytes(), input.path), input, samples)),
});

export async function wholeParquet(bytes: Buffer): Promise<WholeTable> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file, { parsers });
  const rows = Number(metadata.num_rows);
  if (!(rows >= 0 && rows <= MAX_BATCH_ROWS)) throw new Error(`it claims ${rows} rows`);
  const chunks: ColumnData[] = [];
  const onChunk = (chunk: ColumnData): number => chunks.push(chunk);
  if (rows > 0) await parquetRead({ file, metadata, parsers, compressors: PARQUET_CODECS, utf8: false, onChunk });
  return {
    metadata: new Map(metadata.key_value_metadata?.map(({ key, value }) => [key, value ?? ''])),
    columns: parquetSchema(metadata).children.map(({ element }) => ({
      name: element.name,
      isTime: clockOf(element) !== undefined,
      values: valuesOf(element.name, chunks, rows),
    })),
  };
}
