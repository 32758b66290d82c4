import { formatUtc } from '@driftbeam/core';
import type { JsonRow } from './types';

export const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

export const utcOrNull = (timeUnixS: number): string | null =>
  Number.isFinite(timeUnixS) ? formatUtc(timeUnixS) : null;

/** A row with null for NaN, and without the named columns. */
export function jsonRow<R extends object, K extends keyof R = never>(row: R, ...without: K[]): JsonRow<Omit<R, K>> {
  const cells = Object.entries(row)
    .filter(([name]) => !without.includes(name as K))
    .map(([name, cell]) => [name, typeof cell === 'number' ? orNull(cell) : cell]);
  return Object.fromEntries(cells) as JsonRow<Omit<R, K>>;
}

export const jsonText = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
