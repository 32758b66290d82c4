import { DriftbeamError, explainMemoryError, InputError } from '@driftbeam/core';
import type { ColumnName } from '../table/column';

export const MAX_BATCH_ROWS = 50_000_000;

/** NaN stands for an empty cell. */
export type Cell = number | string;

export interface TypedColumn extends ColumnName {
  /** Set if the file types the column as a time. Its cells are then seconds since 1970, in UTC or on a clock of no stated zone. */
  clock?: 'utc' | 'unzoned';
  /** Absent if a cell is not one number or text. */
  cell?: (row: number) => Cell;
}

/** A FITS table, a Parquet row group or an Arrow record batch. */
export interface TypedTable {
  rows: number;
  columns: TypedColumn[];
  /** For messages, where a file has tables with rows of their own. */
  label?: string;
  /** The titles above the table, and its metadata as `key: value`. What they say of the clock is read. */
  comments?: string[];
}

export type TypedTables = AsyncIterable<TypedTable> | Iterable<TypedTable>;

/** A Parquet or Arrow file with its cells as the file types them. A time is in seconds since 1970. */
export interface WholeTable {
  metadata: Map<string, string>;
  columns: { name: string; isTime: boolean; values: ArrayLike<unknown> }[];
}

export function cellOf(value: unknown): Cell {
  if (typeof value === 'string' || typeof value === 'number') return value;
  return typeof value === 'bigint' || typeof value === 'boolean' ? Number(value) : NaN;
}

/** Runs a decoder, and blames the file for whatever it throws. */
export async function decoding<T>(format: string, file: string, decode: () => T | Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (error) {
    const explained = explainMemoryError(error, file);
    if (explained instanceof DriftbeamError) throw explained;
    const cause = JSON.stringify(String((error as Error).message).slice(0, 120));
    throw new InputError(`the ${format} file is damaged or cut short: ${cause}`, {
      file,
      remedy: 'Copy or write it again.',
    });
  }
}

/** Seconds since midnight as the text that a table of text would hold. */
export function timeOfDay(seconds: number): Cell {
  if (!(seconds >= 0 && seconds < 86_400)) return NaN;
  return new Date(Math.floor(seconds) * 1000).toISOString().slice(11, 19) + (seconds % 1).toFixed(9).slice(1);
}
