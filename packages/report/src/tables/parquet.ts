import { PassThrough } from 'node:stream';
import { type ColumnData, type ColumnType, readColumns, type Tables, type TableSpec } from '@driftbeam/core';
import type { ColumnBuffer, FieldDefinition } from 'parquetjs-lite';

const PARQUET_TYPE: Record<ColumnType, string> = {
  f64: 'DOUBLE',
  f32: 'FLOAT',
  u8: 'UINT_8',
  i8: 'INT_8',
  label: 'UTF8',
  text: 'UTF8',
  bool: 'BOOLEAN',
  bytes: 'BYTE_ARRAY',
};

interface ParquetColumn {
  name: string;
  field: FieldDefinition;
  buffer: ColumnBuffer;
}

/** `present` is 1 for each row that has a value, and `values` holds those rows only. */
function parquetColumn(name: string, type: string, values: ArrayLike<unknown>, present?: number[]): ParquetColumn {
  const dlevels = present ?? new Uint8Array(values.length);
  return {
    name,
    field: { type, optional: present !== undefined, statistics: false },
    buffer: { values, dlevels, rlevels: [], count: dlevels.length },
  };
}

function timestampColumn(name: string, timesUnixS: Float64Array): ParquetColumn {
  const micros = timesUnixS.filter(Number.isFinite).map((time) => Math.round(time * 1e6));
  const complete = micros.length === timesUnixS.length;
  const present = complete ? undefined : Array.from(timesUnixS, (time) => Number(Number.isFinite(time)));
  return parquetColumn(name, 'TIMESTAMP_MICROS', micros, present);
}

function parquetColumns(spec: TableSpec, tables: Tables): ParquetColumn[] {
  const columns = readColumns(spec, tables) as Record<string, ColumnData[ColumnType]>;
  return Object.entries(columns).flatMap(([name, data]) => {
    // The library's encoder overwrites the cells of a text column, so it gets a copy.
    const cells = Array.isArray(data) ? [...data] : data;
    const values = 'codes' in cells ? Array.from(cells.codes, (code) => cells.values[code]) : cells;
    const column = parquetColumn(name, PARQUET_TYPE[spec.columns[name].type], values);
    if (!name.endsWith('_unix_s')) return [column];
    return [column, timestampColumn(name.replace(/unix_s$/, 'utc'), data as Float64Array)];
  });
}

/** A table as a Parquet file. Each `*_unix_s` column is followed by a `*_utc` timestamp. */
export async function toParquet(spec: TableSpec, tables: Tables): Promise<Uint8Array> {
  const { ParquetSchema, ParquetWriter } = (await import('parquetjs-lite')).default;
  const columns = parquetColumns(spec, tables);
  const byName = <T>(pick: (column: ParquetColumn) => T): Record<string, T> =>
    Object.fromEntries(columns.map((column) => [column.name, pick(column)]));

  const chunks: Buffer[] = [];
  const stream = new PassThrough().on('data', (chunk: Buffer) => chunks.push(chunk));
  const schema = new ParquetSchema(byName((column) => column.field));
  // Each column is one page, so an index of pages would only cost time.
  const writer = await ParquetWriter.openStream(schema, stream, { useDataPageV2: false, pageIndex: false });
  writer.setMetadata('driftbeam.table', spec.name);
  // Filling the buffer by column is ten times faster than appendRow, which also refuses NaN.
  const rowCount = columns[0].buffer.count;
  writer.rowBuffer = {
    rowCount,
    pageRowCount: rowCount,
    columnData: byName((column) => column.buffer),
    pages: byName(() => []),
  };
  await writer.close();
  return Buffer.concat(chunks);
}
