// Gives the columns of a file the types that stages take, whatever pandas or another tool made of them.
import {
  type ColumnSpec,
  type ColumnType,
  InputError,
  labelsOf,
  makeTable,
  preciseUtc,
  readColumns,
  type TableSpec,
} from '@driftbeam/core';
import type { WholeTable } from '@driftbeam/ingest';
import type { Table } from 'apache-arrow';

export interface KindedTable {
  /** Its name is the table's kind. */
  spec: TableSpec;
  table: Table;
}

type Cells = ArrayLike<unknown>;

const PANDAS_INDEX = /^__index_level_\d+__$/;
const isEmpty = (cell: unknown): boolean => cell === null || cell === undefined || Number.isNaN(cell);
const numberOf = (cell: unknown): number => (isEmpty(cell) ? NaN : Number(cell));
const jsonOf = (cell: unknown): string =>
  JSON.stringify(cell, (_, part) => (typeof part === 'bigint' ? Number(part) : part));
const textOf = (cell: unknown): string => (isEmpty(cell) ? '' : typeof cell === 'object' ? jsonOf(cell) : String(cell));

/** The type that holds these cells. Where they leave it open, the type that is wanted decides. */
function typeOf(cells: Cells, wanted?: ColumnType): ColumnType {
  if (wanted === 'bool' || wanted === 'label' || wanted === 'text') return wanted;
  const first: unknown = Array.prototype.find.call(cells, (cell) => !isEmpty(cell));
  if (typeof first === 'string') return 'text';
  if (typeof first === 'boolean') return wanted || Array.from(cells).some(isEmpty) ? 'f64' : 'bool';
  if (typeof first === 'object') return ArrayBuffer.isView(first) ? 'bytes' : 'text';
  if (wanted === 'bytes' && first === undefined) return wanted;
  return cells instanceof Float32Array ? 'f32' : 'f64';
}

function convert(cells: Cells, type: ColumnType, name: string, mayBeEmpty: boolean): unknown {
  const refuse = (row: number, cause: string): never => {
    throw new InputError(`column ${name} ${cause} in row ${row}, counting from 0`, { remedy: 'Correct the cell.' });
  };
  if (type === 'f32') return cells;
  if (type === 'f64') return cells instanceof Float64Array ? cells : Float64Array.from(cells, numberOf);
  if (type === 'text') return Array.from(cells, textOf);
  if (type === 'bytes') return Array.from(cells, (cell) => cell ?? new Uint8Array());
  if (type === 'label')
    return labelsOf(Array.from(cells, (cell, row) => textOf(cell) || (mayBeEmpty ? '' : refuse(row, 'is empty'))));
  return Array.from(cells, (cell, row) =>
    [0, 1].includes(numberOf(cell)) ? Boolean(Number(cell)) : refuse(row, 'is neither true nor false'),
  );
}

/** Columns that the kind does not have are kept, but for the row numbers of pandas and the UTC twin of a time. */
export function typedTable({ columns: all }: WholeTable, kind: TableSpec): KindedTable {
  const names = all.map(({ name }) => name);
  const isTwin = (name: string): boolean => name.endsWith('_utc') && names.includes(name.replace(/utc$/, 'unix_s'));
  const kept = all.filter(({ name, isTime }) => (isTime || !PANDAS_INDEX.test(name)) && !isTwin(name));
  if (kept.length === 0) throw new InputError('the table has no columns', { remedy: 'Write it again.' });

  const found = kept.map(({ name, isTime, values }) => {
    const wanted = Object.hasOwn(kind.columns, name) ? kind.columns[name].type : undefined;
    const cells = isTime && !wanted ? Array.from(values, (cell) => preciseUtc(numberOf(cell))) : values;
    const type = typeOf(cells, wanted);
    return {
      name,
      column: { type, description: '' } satisfies ColumnSpec,
      data: convert(cells, type, name, kind.columns[name]?.optional ?? false),
    };
  });
  const asFound = { ...kind, columns: Object.fromEntries(found.map(({ name, column }) => [name, column])) };
  const table = makeTable(asFound, Object.fromEntries(found.map(({ name, data }) => [name, data])) as never);
  // The kind's own columns come first, and with their own types.
  const spec = { ...kind, columns: { ...kind.columns, ...asFound.columns, ...kind.columns } };
  return { spec, table: makeTable(spec, readColumns(spec, table)) };
}
