// The columns of a recording that has no header.
import { InputError } from '@driftbeam/core';
import { setting } from './options';
import type { ReaderInput } from './reader';
import type { ColumnName } from './table/column';
import { marksNoReading, parseNumber } from './text/parse-number';
import { Stamp } from './time/stamp';

/** A column with no heading goes by its place, counted from 1. */
export const placeName = (place: string | number): string => `column ${place}`;

function isReading(cell: string): boolean {
  const bytes = Buffer.from(cell);
  return !Number.isNaN(parseNumber(bytes, 0, bytes.length)) || marksNoReading(bytes, 0, bytes.length);
}

/** Undefined unless the cells are a stamp, perhaps with its date apart, and then numbers. */
export function guessColumns(written: readonly string[], { options }: ReaderInput): ColumnName[] | undefined {
  const cells = written.at(-1) === '' ? written.slice(0, -1) : written;
  if (cells.length < 2 || !/\d/.test(cells[0])) return undefined;
  const isStamp = (cell: string): boolean => new Stamp().readText(cell);
  if (!cells.every((cell) => isReading(cell) || isStamp(cell) || options.columns?.power !== undefined))
    return undefined;
  if (!isReading(cells[0]) && !isStamp(cells[0])) return undefined;
  const stamps = isStamp(cells[1]) ? ['date', 'time'] : ['time'];
  const count = cells.length - stamps.length;
  const guessed = [
    ...stamps,
    ...(count === 1 ? ['power'] : count === 2 && options.frequency_mhz === undefined ? ['frequency', 'power'] : []),
  ];
  const chosen = Object.keys(options.columns ?? {});
  const places = Object.values(options.columns ?? {}).map(String);
  return cells.map((_, i) => ({
    name:
      guessed[i] === undefined || chosen.includes(guessed[i]) || places.includes(String(i + 1))
        ? placeName(i + 1)
        : guessed[i],
  }));
}

/** Says what was guessed, or refuses the file if that is not enough to read it. */
export function explainGuess(columns: readonly ColumnName[], input: ReaderInput): void {
  const { options, path: file } = input;
  const names = columns.map(({ name }) => name);
  const remedy = `Add a header, or give the columns by their places, as in ${setting('columns.power', columns.length)}`;
  if (options.columns?.power !== undefined) return;
  if (!names.includes('power')) {
    throw new InputError(`the file has no header, and its ${columns.length} columns could be several things`, {
      file,
      remedy,
    });
  }
  if (!names.includes('frequency') && options.frequency_mhz === undefined && options.columns?.frequency === undefined) {
    throw new InputError('the file has no header, and no column for the frequency', {
      file,
      remedy: `Give it, as in ${setting('frequency_mhz', 1420.4)}`,
    });
  }
  input.warn('columns-assumed', `the file has no header, so its columns are taken as ${names.join(', ')}. ${remedy}`);
}
