import type { InputError } from '@driftbeam/core';
import { type Interpretation, quote } from '../reader';
import type { Cells } from './cells';
import type { Line } from './lines';
import { marksNoReading, parseNumber } from './parse-number';
import { RowFault } from './torn-rows';

/** Takes the lines of a text file from its first row of data on. */
export interface RowReader {
  read(line: Line): void;
  finish(): Interpretation;
}

export const TIME_REMEDY = 'Write a date and time that exist, with a four-digit year, as in 2000-04-04T01:00:38.5Z.';

export function invalidCell(cells: Cells, cell: number, what: string, fault: InputError['fault']): InputError {
  return new RowFault(`${quote(cells.text(cell))} is not a valid ${what}`, fault);
}

/** The number in a cell, or NaN where it says that there was no reading. */
export function readingIn(cells: Cells, cell: number, what: string, file: string, line: number): number {
  const value = parseNumber(cells.bytes, cells.starts[cell], cells.ends[cell]);
  if (!Number.isNaN(value) || marksNoReading(cells.bytes, cells.starts[cell], cells.ends[cell])) return value;
  const remedy = 'Write a plain number, or leave the cell empty if there was no reading.';
  throw invalidCell(cells, cell, what, { file, line, remedy });
}
