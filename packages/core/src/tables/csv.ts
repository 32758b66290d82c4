import { readColumns, type Tables } from './read';
import type { ColumnData, ColumnType, TableSpec } from './spec';

/** A column as people read it. An unknown number is NaN. */
export interface PlainColumn {
  name: string;
  cell(row: number): number | string | boolean;
}

/** ISO 8601 UTC, to the microsecond. Empty if there is no such date. */
export function preciseUtc(timeUnixS: number): string {
  const whole = Math.floor(timeUnixS);
  const micros = Math.round((timeUnixS - whole) * 1e6);
  const stamp = new Date((whole + Math.floor(micros / 1e6)) * 1000).toJSON() as string | null;
  return stamp?.replace('.000Z', `.${String(micros % 1e6).padStart(6, '0')}Z`) ?? '';
}

/** The shortest decimal that reads back as the same single-precision number. */
function shortSingle(value: number): number {
  const candidates = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return candidates.find((candidate) => Math.fround(candidate) === value) ?? value;
}

function cellsOf(data: ColumnData[ColumnType]): PlainColumn['cell'] {
  if ('codes' in data) return (row) => data.values[data.codes[row]];
  if (data instanceof Float32Array) return (row) => shortSingle(data[row]);
  return (row) => {
    const cell = data[row];
    return typeof cell === 'object' ? `${cell.length} bytes` : cell;
  };
}

/** Each `*_unix_s` column is followed by a `*_utc` one, and a cell of bytes is given as its size. */
export function plainColumns(spec: TableSpec, tables: Tables): { rows: number; columns: PlainColumn[] } {
  const entries = Object.entries(readColumns(spec, tables) as Record<string, ColumnData[ColumnType]>);
  const columns = entries.flatMap(([name, data]): PlainColumn[] => {
    const column = { name, cell: cellsOf(data) };
    if (!name.endsWith('_unix_s') || !(data instanceof Float64Array)) return [column];
    return [column, { name: name.replace(/unix_s$/, 'utc'), cell: (row) => preciseUtc(data[row]) }];
  });
  const [, first] = entries[0];
  return { rows: ('codes' in first ? first.codes : first).length, columns };
}

function csvCell(cell: number | string | boolean): string {
  if (typeof cell !== 'string') return Number.isNaN(cell) ? '' : String(cell);
  // A spreadsheet runs such text as a formula, quoted or not, unless an apostrophe leads.
  const text = /^(\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A table as the lines of a CSV file, at full precision. NaN is an empty cell. */
export function* csvLines(spec: TableSpec, tables: Tables): Generator<string> {
  const { rows, columns } = plainColumns(spec, tables);
  yield `${columns.map(({ name }) => csvCell(name)).join(',')}\n`;
  for (let row = 0; row < rows; row++) yield `${columns.map(({ cell }) => csvCell(cell(row))).join(',')}\n`;
}
