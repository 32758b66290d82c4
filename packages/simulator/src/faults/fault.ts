// What every kind of fault is made of.
import type { Azel } from '@driftbeam/core';
import type { Random } from '../random';
import type { CsvStyle } from '../recording-csv';
import type { Samples, Transit } from '../samples';

/** A recording on its way to the disk. Faults change it in place. */
export interface Log {
  samples: Samples;
  style: CsvStyle;
  /** Each is given the lines of the rows, with their line ends. */
  damage: ((rows: string[]) => void)[];
}

/** What a fault's range and effect may depend on. */
export interface Scene extends Transit {
  /** The true time of each sample. */
  timesUnixS: Float64Array;
  receivers: number;
  /** From one stamp to the next, and from one reading of a channel to its next. */
  intervalS: number;
  cycleS: number;
  durationS: number;
  /** As an rms share of the power. */
  noise: number;
  pointing?: Azel;
}

export interface Injection {
  size: number;
  /** The first sample of the row at which it happens. */
  first: number;
  labelled: boolean;
  everyRows: number;
  random: Random;
  /** Puts whatever else was drawn in the truth. */
  note(details: Record<string, number>): void;
}

export interface FaultKind {
  /** Faults act in this order, whatever their order in the list. */
  acts: (typeof ORDER)[number];
  size?: { unit: string; draw(random: Random, scene: Scene): number; signed?: true };
  /** Without it, the fault holds throughout. */
  place?: 'anywhere' | 'flank';
  /** Whether the file may say what was done. */
  mayBeLabelled?: true;
  periodic?: true;
  needsPointing?: true;
  inject(log: Log, injection: Injection, scene: Scene): void;
}

export const ORDER = ['sky', 'receiver', 'filter', 'scale', 'reading', 'logger', 'calendar', 'disk'] as const;

export const logUniform = (random: Random, low: number, high: number): number =>
  Math.exp(random.uniform(Math.log(low), Math.log(Math.max(low, high))));

export const oneOf = <T>(random: Random, list: readonly T[]): T => list[random.index(list.length)];

export function change(values: Float64Array, changed: (value: number, sample: number) => number): void {
  values.set(values.map(changed));
}
