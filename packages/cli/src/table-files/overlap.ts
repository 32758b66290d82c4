// Whether two tables of one kind can stand end to end.
import {
  ANGLES,
  type Columns,
  FLAG_COUNTS,
  MISSES,
  PASSES,
  readGroups,
  readRows,
  RECORDINGS,
  SAMPLES,
  splitByReceiver,
  TRACKS,
} from '@driftbeam/core';
import type { KindedTable } from './typed-columns';

const BY_READING: string[] = [TRACKS.name, ANGLES.name];
const BY_RECORDING: string[] = [RECORDINGS.name, SAMPLES.name, FLAG_COUNTS.name];

function shareReading(a: Columns<typeof TRACKS>, b: Columns<typeof TRACKS>): boolean {
  const times = new Set(b.time_unix_s);
  const channels = new Set(b.frequency_mhz);
  return a.time_unix_s.some((time, row) => times.has(time) && channels.has(a.frequency_mhz[row]));
}

/** A pass that spans recordings has one name in all, so only a shared reading tells. */
function sharedPass(a: KindedTable, b: KindedTable): string | undefined {
  const [ours, theirs] = [a, b].map(({ spec, table }) => readGroups(spec as typeof TRACKS, table, 'pass'));
  return [...ours].find(([pass, own]) => {
    const other = theirs.get(pass);
    const parts = other ? splitByReceiver(other) : [];
    return splitByReceiver(own).some(({ name, columns }) =>
      parts.some((part) => part.name === name && shareReading(columns, part.columns)),
    );
  })?.[0];
}

export function recordingsIn({ spec, table }: KindedTable): string[] {
  return spec.columns.recording ? [...new Set<string>(table.getChild('recording') ?? [])] : [];
}

function passesIn({ table }: KindedTable): string[] {
  return readRows(PASSES, table).map(({ pass, recording }) => `${pass} of ${recording}`);
}

/** What joining the two would double or mix, in words; nothing if they can be joined. */
export function overlapOf(a: KindedTable, b: KindedTable): string | undefined {
  const { name, accumulates, columns } = a.spec;
  const shared = (keysIn: (table: KindedTable) => string[]): string | undefined => {
    const theirs = new Set(keysIn(b));
    return keysIn(a).find((key) => theirs.has(key));
  };
  const both = (key: string | undefined): string | undefined => key && `both hold ${key}`;
  if (accumulates || name === MISSES.name) return undefined;
  if (BY_READING.includes(name)) return both(sharedPass(a, b));
  if (name === PASSES.name) return both(shared(passesIn));
  if (BY_RECORDING.includes(name) || columns.recording) return both(shared(recordingsIn));
  return 'they are two results, and a stage takes one';
}
