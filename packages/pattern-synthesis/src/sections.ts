import { type Axis, type Band, type Columns, readGroups, SECTIONS, type Tables } from '@driftbeam/core';

/** One channel of one pass, in order of time. */
export interface Section {
  pass: string;
  offsets: Record<Axis, Float32Array>;
  response: Float32Array;
}

/** More passes than this add nothing that a map can show, and only cost time. */
const MAX_PASSES = 36;

function runsOf(pass: string, columns: Columns<typeof SECTIONS>, holds: (frequencyMhz: number) => boolean): Section[] {
  const { frequency_mhz: frequency, time_unix_s: time, u, v, response } = columns;
  const sections: Section[] = [];
  for (let from = 0, to = 1; to <= frequency.length; to++) {
    if (to < frequency.length && frequency[to] === frequency[from] && time[to] >= time[to - 1]) continue;
    if (holds(frequency[from])) {
      sections.push({
        pass,
        offsets: { scan: u.subarray(from, to), cross: v.subarray(from, to) },
        response: response.subarray(from, to),
      });
    }
    from = to;
  }
  return sections;
}

/** Where the i-th of `count` items lies, when they are spread evenly over `total`. */
export const spreadIndex = (i: number, count: number, total: number): number => Math.floor(((i + 0.5) * total) / count);

/** Up to `count` items, evenly spread over the list. */
export function spread<T>(items: readonly T[], count: number): T[] {
  return items.length <= count
    ? [...items]
    : Array.from({ length: count }, (_, i) => items[spreadIndex(i, count, items.length)]);
}

/** The sections of each band, from an even selection of its passes. */
export function readSections(tables: Tables, bands: readonly Band[]): Section[][] {
  const passes = [...readGroups(SECTIONS, tables, 'pass')];
  return bands.map((band) => {
    const holds = (frequencyMhz: number): boolean =>
      bands.length === 1 || (frequencyMhz >= band.low_mhz && frequencyMhz <= band.high_mhz);
    const own = passes.filter(([, columns]) => columns.frequency_mhz.some(holds));
    return spread(own, MAX_PASSES).flatMap(([pass, columns]) => runsOf(pass, columns, holds));
  });
}
