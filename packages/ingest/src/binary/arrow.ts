import { DataType, type Field, RecordBatchReader, tableFromIPC, util, type Vector } from 'apache-arrow';
import { checkUnpackedSize } from '../file-bytes';
import type { Reader } from '../reader';
import { addTables } from './add-tables';
import { checkMessages } from './arrow-messages';
import { registerArrowCodecs } from './compression/arrow-codecs';
import { describedBy } from './table-metadata';
import { cellOf, decoding, timeOfDay, type TypedColumn, type TypedTable, type WholeTable } from './typed-table';

function columnOf({ name, type }: Field<DataType>, vector: Vector): TypedColumn {
  const numeric = (row: number): number => Number(cellOf(vector.get(row)));
  if (DataType.isTimestamp(type))
    return { name, clock: type.timezone ? 'utc' : 'unzoned', cell: (row) => numeric(row) / 1000 };
  if (DataType.isDate(type)) return { name, cell: (row) => new Date(numeric(row)).toJSON()?.slice(0, 10) ?? NaN };
  if (DataType.isTime(type)) return { name, cell: (row) => timeOfDay(numeric(row) / 1000 ** type.unit) };
  if (DataType.isDecimal(type)) {
    return {
      name,
      cell: (row) => (vector.isValid(row) ? Number(util.bigNumToString(vector.get(row))) / 10 ** type.scale : NaN),
    };
  }
  const value: DataType = DataType.isDictionary(type) ? type.dictionary : type;
  const plain = [
    DataType.isInt,
    DataType.isFloat,
    DataType.isUtf8,
    DataType.isLargeUtf8,
    DataType.isUtf8View,
    DataType.isNull,
  ];
  return plain.some((is) => is(value)) ? { name, cell: (row) => cellOf(vector.get(row)) } : { name };
}

async function checkArrow(bytes: Buffer, path: string): Promise<void> {
  checkUnpackedSize(await decoding('Arrow', path, () => checkMessages(bytes)), bytes.length, path);
  registerArrowCodecs();
}

async function* batches(bytes: Buffer, path: string): AsyncGenerator<TypedTable> {
  await checkArrow(bytes, path);
  for (const batch of RecordBatchReader.from(bytes)) {
    const columns = batch.schema.fields.map((field, i) => columnOf(field, batch.getChildAt(i) as Vector));
    yield describedBy(batch.schema)({ rows: batch.numRows, columns });
  }
}

export const readArrow: Reader = async (input, samples) => {
  const bytes = await input.bytes();
  // The library decodes a cell only when it is asked for, so damage can show at any point.
  const taken = await decoding('Arrow', input.path, () => addTables(batches(bytes, input.path), input, samples));
  return { format: 'Arrow IPC', ...taken };
};

function valuesOf(vector: Vector): ArrayLike<unknown> {
  const { type } = vector;
  if (DataType.isTimestamp(type)) return Array.from(vector, (ms) => (ms === null ? null : Number(ms) / 1000));
  const packed = DataType.isInt(type) || (DataType.isFloat(type) && String(type) !== 'Float16');
  return packed && vector.nullCount === 0 ? vector.toArray() : Array.from(vector);
}

export async function wholeArrow(bytes: Buffer, path: string): Promise<WholeTable> {
  await checkArrow(bytes, path);
  const table = tableFromIPC(bytes);
  const columns = table.schema.fields.map(({ name, type }, i) => ({
    name,
    isTime: DataType.isTimestamp(type),
    values: table.numRows > 0 ? valuesOf(table.getChildAt(i) as Vector) : [],
  }));
  return { metadata: table.schema.metadata, columns };
}
