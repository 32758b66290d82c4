// From the variables of an HDF5 or NetCDF file to a typed table.
import { InputError } from '@driftbeam/core';
import { checkUnpackedSize } from '../../file-bytes';
import { type Interpretation, quote, type ReaderInput } from '../../reader';
import type { SampleBuilder } from '../../sample-builder';
import { addTables } from '../add-tables';
import { type Cell, MAX_BATCH_ROWS, type TypedColumn, type TypedTable } from '../typed-table';
import { type Axis, indexerOf, placesAmong } from './axes';
import { chooseColumns, chooseGroups, type ChosenColumn, type ChosenTable, isWorthReading } from './choose-columns';
import { isConstant, lineageOf } from './lookup';
import { unpacked } from './packing';
import { type Attributes, type Container, pathOf, sizeOf, unitOf, type Values, type Variable } from './variable';

type Taken = Omit<Interpretation, 'format'>;
type CellReader = (row: number) => Cell;

/** Text is held in the heap, at some 50 bytes a value. */
const MAX_TEXT_VALUES = 2 ** 22;

/** The libraries' own bookkeeping, and the unit, which is handed over by itself. */
const UNTOLD = /^(_|units?$|CLASS$|NAME$)/;

/** For the model of the clock, which reads `calendar`, `time_zone` and the like. */
const wordsOf = (attributes: Attributes = new Map()): [string, string][] =>
  [...attributes].filter(([key]) => !UNTOLD.test(key)).map(([key, value]) => [key, String(value)]);

function checkSizes(variables: Variable[], rows: number, { fileBytes }: Container, file: string): void {
  const valuesIn = (some: Variable[]): number => some.reduce((sum, { shape }) => sum + sizeOf(shape), 0);
  const storedBytes = variables.reduce((sum, { unpackedBytes }) => sum + unpackedBytes, 0);
  checkUnpackedSize(Math.max(storedBytes, Float64Array.BYTES_PER_ELEMENT * valuesIn(variables)), fileBytes, file);
  if (rows <= MAX_BATCH_ROWS && valuesIn(variables.filter(({ type }) => type === 'text')) <= MAX_TEXT_VALUES) return;
  throw new InputError(`the file holds over ${MAX_BATCH_ROWS} samples, or over ${MAX_TEXT_VALUES} values of text`, {
    file,
    remedy: 'Split it by time.',
  });
}

async function readValues(table: ChosenTable, container: Container, file: string): Promise<Map<Variable, Values>> {
  const { axes, columns } = table;
  const wanted = [...new Set(columns.flatMap((column) => (isWorthReading(column, axes) ? column.terms : [])))];
  const stored = wanted.filter((variable) => !isConstant(variable) && !variable.unreadable);
  checkSizes(stored, sizeOf(axes.map(({ length }) => length)), container, file);
  const values = await container.read(stored);
  return new Map([
    ...stored.map((variable, i) => [variable, unpacked(values[i], variable, container.isNetcdf)] as const),
    ...wanted.filter(isConstant).map((constant) => [constant, Float64Array.of(constant.value)] as const),
  ]);
}

function cellsOf(
  { terms }: ChosenColumn,
  axes: Axis[],
  read: Map<Variable, Values>,
  file: string,
): CellReader | undefined {
  const closed = terms.find(({ unreadable }) => unreadable);
  if (closed) {
    // Only a column that is used is a fault.
    return () => {
      const remedy = 'Write it as plain numbers, with gzip or with no compression.';
      throw new InputError(`the variable ${quote(pathOf(closed))} ${closed.unreadable}`, { file, remedy });
    };
  }
  const readers = terms.flatMap((term): CellReader[] => {
    const [values, index] = [read.get(term), indexerOf(placesAmong(term, axes) ?? [], axes)];
    return values ? [(row) => values[index(row)]] : [];
  });
  if (readers.length < terms.length) return undefined;
  return readers.length === 1 ? readers[0] : (row) => readers.reduce((sum, term) => sum + Number(term(row)), 0);
}

/** A logger that makes room for a whole day leaves the fill value in the rows that it did not reach. */
function withoutUnwrittenRows(table: TypedTable, timeOf: CellReader | undefined, input: ReaderInput): TypedTable {
  if (!timeOf) return table;
  const isWritten = (row: number): boolean => timeOf(row) !== '' && !Number.isNaN(timeOf(row));
  let rows = 0;
  for (let row = 0; row < table.rows; row++) rows += Number(isWritten(row));
  if (rows === table.rows) return table;
  input.warn('rows-without-time', `${table.rows - rows} of ${table.rows} samples have no time, and are left out.`);
  const kept = new Uint32Array(rows);
  for (let row = 0, next = 0; next < rows; row++) if (isWritten(row)) kept[next++] = row;
  const columns = table.columns.map(({ cell, ...rest }) => ({
    ...rest,
    cell: cell && ((row: number) => cell(kept[row])),
  }));
  return { ...table, rows, columns };
}

async function typedTable(chosen: ChosenTable, container: Container, input: ReaderInput): Promise<TypedTable> {
  const { group, axes, time } = chosen;
  const read = await readValues(chosen, container, input.path);
  const columns = chosen.columns.map((column): TypedColumn => ({
    name: column.name,
    unit: unitOf(column.terms[0]),
    attributes: Object.fromEntries(wordsOf(column.terms[0].attributes)),
    // This lets a variable that is known by its attributes alone be the time.
    ...(column === time && !time.role && { time: {} }),
    cell: cellsOf(column, axes, read, input.path),
  }));
  const comments = lineageOf(group).flatMap((path) =>
    wordsOf(container.groups.get(path)).map((pair) => pair.join(': ')),
  );
  const label = group === '/' ? undefined : quote(group);
  const whole = { rows: sizeOf(axes.map(({ length }) => length)), columns, comments, label };
  return withoutUnwrittenRows(whole, time && columns[chosen.columns.indexOf(time)]?.cell, input);
}

export async function addVariables(container: Container, input: ReaderInput, samples: SampleBuilder): Promise<Taken> {
  const groups = chooseGroups(container, input);
  const chosen = groups.map((group) => chooseColumns(container, group, input));
  // Each table's time may count from an origin of its own.
  const shapeOf = ({ columns, time }: ChosenTable): string =>
    JSON.stringify(columns.map((column) => [column.name, column !== time && unitOf(column.terms[0])]));
  if (new Set(chosen.map(shapeOf)).size > 1) {
    throw new InputError(`the groups ${groups.slice(0, 12).map(quote).join(', ')} have different variables or units`, {
      file: input.path,
      remedy: 'Choose those that agree.',
    });
  }
  async function* tables(): AsyncGenerator<TypedTable> {
    for (const table of chosen) yield typedTable(table, container, input);
  }
  return addTables(tables(), input, samples);
}
