import { InputError } from '@driftbeam/core';
import { DataType, type Field, RecordBatchReader, util, type Vector } from 'apache-arrow';
import type { Reader } from '../reader';
import { addTables } from './add-tables';
import { checkMessages } from './arrow-messages';
import { cellOf, decoding, timeOfDay, type TypedColumn, type TypedTable } from './typed-table';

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

async function* batches(bytes: Buffer, path: string): AsyncGenerator<TypedTable> {
  const { compressed } = await decoding('Arrow', path, () => checkMessages(bytes));
  if (compressed) {
    throw new InputError('the Arrow file is compressed, and only uncompressed ones are read', {
      file: path,
      remedy: 'Write Parquet instead, or in pandas use to_feather(path, compression="uncompressed").',
    });
  }
  for (const batch of RecordBatchReader.from(bytes)) {
    const columns = batch.schema.fields.map((field, i) => columnOf(field, batch.getChildAt(i) as Vector));
    yield { rows: batch.numRows, columns };
  }
}

export const readArrow: Reader = async (input, samples) => {
  const bytes = await input.bytes();
  // The library decodes a cell only when it is asked for, so damage can show at any point.
  const taken = await decoding('Arrow', input.path, () => addTables(batches(bytes, input.path), input, samples));
  return { format: 'Arrow IPC', ...taken };
};
