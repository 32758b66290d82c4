// An edit to a table of readings leaves the counts beside it out of date.
import {
  ANGLES,
  type Columns,
  FLAG,
  FLAG_COUNTS,
  readColumns,
  readGroups,
  readRows,
  RECORDINGS,
  SAMPLES,
  tableOfRows,
  TRACKS,
  type Row,
} from '@driftbeam/core';
import { countFlags } from '@driftbeam/ingest';
import type { JoinedTable } from './join';

/** In the order in which stages make them. */
export const READING_KINDS: string[] = [SAMPLES.name, TRACKS.name, ANGLES.name];

type Readings = Pick<Columns<typeof SAMPLES>, 'time_unix_s' | 'frequency_mhz' | 'receiver'>;

const keyOf = ({ time_unix_s, frequency_mhz, receiver }: Readings, row: number): string =>
  `${time_unix_s[row]} ${frequency_mhz[row]} ${receiver?.values[receiver.codes[row]] ?? ''}`;

/** The flags that a fit will see, for the samples that lie in a pass. */
function flagsInPasses(tables: ReadonlyMap<string, JoinedTable>): Map<string, number> {
  const latest = tables.get(ANGLES.name) ?? tables.get(TRACKS.name);
  const flags = new Map<string, number>();
  if (!latest) return flags;
  const readings = readColumns(latest.spec as typeof TRACKS, latest.table);
  readings.flag.forEach((bits, row) => flags.set(keyOf(readings, row), bits | (flags.get(keyOf(readings, row)) ?? 0)));
  return flags;
}

/** Counts each recording's samples and flags anew. What no bit stands for, such as `gap`, stays as it was. */
export function recountFlags(tables: Map<string, JoinedTable>): void {
  const [samples, counts, recordings] = [SAMPLES, FLAG_COUNTS, RECORDINGS].map(({ name }) => tables.get(name));
  if (!samples) return;
  const inPasses = flagsInPasses(tables);
  const groups = readGroups(SAMPLES, samples.table, 'recording');
  const counted = [...groups].flatMap(([recording, own]) =>
    countFlags(
      recording,
      inPasses.size > 0 ? own.flag.map((bits, row) => inPasses.get(keyOf(own, row)) ?? bits) : own.flag,
    ),
  );
  const kept = readRows(FLAG_COUNTS, counts?.table ?? []).filter(({ flag }) => !Object.hasOwn(FLAG, flag));
  tables.set(FLAG_COUNTS.name, {
    ...(counts ?? samples),
    spec: FLAG_COUNTS,
    table: tableOfRows(FLAG_COUNTS, [...counted, ...kept]),
  });
  if (!recordings) return;
  const spec = recordings.spec as typeof RECORDINGS;
  const withCount = (row: Row<typeof RECORDINGS>): typeof row => ({
    ...row,
    samples: groups.get(row.recording)?.flag.length ?? 0,
  });
  tables.set(RECORDINGS.name, {
    ...recordings,
    table: tableOfRows(spec, readRows(spec, recordings.table).map(withCount)),
  });
}
