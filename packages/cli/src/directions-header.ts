// Which column of a list of directions holds what.
import { InputError } from '@driftbeam/core';
import {
  type ColumnName,
  degreesPerCell,
  factorOf,
  readHeading,
  type TableHead,
  TO_MHZ,
  warnOfUnknownUnit,
} from '@driftbeam/ingest';

const REQUIRED = ['azimuth_deg', 'elevation_deg', 'frequency_mhz'] as const;
const POINTING = ['pointing_azimuth_deg', 'pointing_elevation_deg'] as const;
const NAMES = [...REQUIRED, ...POINTING, 'feed', 'temperature_c'] as const;
export const EXAMPLE_HEADER = REQUIRED.join();

export type DirectionName = (typeof NAMES)[number];
/** For each quantity that the file has: its column, and what turns a cell into the unit of its name. */
export type DirectionColumns = Partial<Record<DirectionName, { column: number; convert(value: number): number }>>;

function usualNameOf({ name, unit }: ColumnName): DirectionName | undefined {
  const { role } = readHeading(name.replace(/^(pointing|boresight|target|source)[\s_]+/i, ''), unit);
  const pointing = /^(pointing|boresight)/i.test(name);
  if (role === 'azimuth' || role === 'elevation') return `${pointing ? 'pointing_' : ''}${role}_deg`;
  return role === 'frequency'
    ? 'frequency_mhz'
    : role === 'temperature'
      ? 'temperature_c'
      : role === 'feed'
        ? role
        : undefined;
}

/** A column with the documented name comes before any that is headed otherwise. */
export function directionNamesOf(columns: readonly ColumnName[]): (DirectionName | undefined)[] {
  const exact = columns.map(({ name }) => NAMES.find((known) => known === name.toLowerCase()));
  return columns.map((column, i) => {
    const usual = usualNameOf(column);
    return exact[i] ?? (exact.includes(usual) ? undefined : usual);
  });
}

export function directionColumnsOf(
  { columns, text }: TableHead,
  file: string,
  warn: (code: string, message: string) => void,
): DirectionColumns {
  const refuse = (reason: string, remedy: string): never => {
    throw new InputError(reason, { file, line: text?.line, remedy });
  };
  const known = directionNamesOf(columns);
  const names = columns.map(({ name }, i) => known[i] ?? name.toLowerCase());
  if (names.includes('power')) refuse('there is a power column already', 'Rename it, or remove it.');
  const repeated = names.find((name, i) => name !== '' && names.indexOf(name) < i);
  if (repeated) refuse(`two columns are named ${repeated}`, 'Rename one.');
  const needed = POINTING.some((name) => known.includes(name)) ? [...REQUIRED, ...POINTING] : REQUIRED;
  const missing = needed.find((name) => !known.includes(name));
  if (missing) refuse(`there is no column ${missing}`, `The header must name ${needed.join(', ')}.`);

  const converterOf = (name: DirectionName, column: ColumnName): ((value: number) => number) => {
    const { words } = readHeading(column.name, column.unit);
    if (name.endsWith('_deg')) {
      warnOfUnknownUnit(column, 'angle', 'the angles are taken as degrees.', { warn });
      const degrees = degreesPerCell(column, words);
      return (value) => degrees * value;
    }
    if (name !== 'frequency_mhz') return (value) => value;
    const toMhz = words.map((word) => TO_MHZ.get(word)).find(Boolean);
    warnOfUnknownUnit(column, 'frequency', 'is not applied.', { warn });
    if (!toMhz) warn('frequency-unit-assumed', 'the frequencies have no unit, and are taken as MHz.');
    const factor = factorOf(column);
    return (value) => toMhz?.(factor * value) ?? value;
  };
  return Object.fromEntries(
    known.flatMap((name, column) => (name ? [[name, { column, convert: converterOf(name, columns[column]) }]] : [])),
  );
}
