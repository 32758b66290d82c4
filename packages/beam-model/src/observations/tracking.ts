// A tracking recording, in which one tuning follows the source, put in the form of a stepped one: each sample goes to the
// nearest of some fixed channels, with its scan angle moved to match, and the filter's shape is roughly divided out.
import type { PassColumns } from '@driftbeam/core';
import { extent, groupBy, median, quantile } from '@driftbeam/numerics';

const { abs, ceil, log2, max, round, sqrt } = Math;

const MIN_TUNINGS = 4;
/** More bins than this across the filter, or channels across its width, resolve nothing more of it or of the beam. */
const MOST_BINS = 48;
/** The beam fills the middle bins for about half of a pass, so this quantile of a bin is background. */
const BACKGROUND_QUANTILE = 0.15;

export interface Tracking {
  /** The distance between the channels. */
  stepMhz: number;
  /** Each bin's offset from the tuning, ascending. */
  offsetsMhz: number[];
  /** For each row: its bin, and its own frequency. */
  bin: Int32Array;
  frequencyMhz: Float64Array;
}

export type SteppedColumns = PassColumns & { tracking?: Tracking };

/** A receiver that cycles through fixed tunings has fixed channels. Here tunings are left for good, or share frequencies. */
function isTracking(tuning: Float64Array, frequency: Float64Array): boolean {
  const tuningOf = new Map<number, number>();
  let [changes, shared] = [0, 0];
  for (let i = 0; i < tuning.length; i++) {
    if (!Number.isFinite(tuning[i])) return false;
    if (i > 0 && tuning[i] !== tuning[i - 1]) changes++;
    if (!tuningOf.has(frequency[i])) tuningOf.set(frequency[i], tuning[i]);
    else if (tuningOf.get(frequency[i]) !== tuning[i]) shared++;
  }
  const tunings = new Set(tuning).size;
  return tunings >= MIN_TUNINGS && (changes < 2 * tunings || shared > tuning.length / 2);
}

function binsOf(tuning: Float64Array, frequency: Float64Array): Pick<Tracking, 'offsetsMhz' | 'bin'> {
  const offsets = frequency.map((f, i) => f - tuning[i]);
  const [low, high] = extent(offsets);
  const gaps = offsets.map((offset, i) => (i > 0 && tuning[i] === tuning[i - 1] ? abs(offset - offsets[i - 1]) : 0));
  const spacing = max(median(gaps.filter((gap) => gap > 0)) || 1, (high - low) / (MOST_BINS - 1));
  const groups = [...groupBy(offsets.keys(), (i) => round((offsets[i] - low) / spacing))].sort(([a], [b]) => a - b);
  const bin = new Int32Array(offsets.length);
  groups.forEach(([, rows], k) => rows.forEach((row) => (bin[row] = k)));
  return { bin, offsetsMhz: groups.map(([, rows]) => median(rows.map((row) => offsets[row]))) };
}

/** The bin on the other side of the tuning, or -1. */
export function mirrorBin(offsetsMhz: readonly number[], k: number): number {
  const tolerance = (offsetsMhz[offsetsMhz.length - 1] - offsetsMhz[0]) / offsetsMhz.length / 4;
  return offsetsMhz.findIndex((offset) => abs(offset + offsetsMhz[k]) <= tolerance);
}

/** A filter is symmetric about its tuning, and 1 in its flat part. */
function roughFilter(
  { power, flag }: PassColumns,
  { bin, offsetsMhz }: Pick<Tracking, 'offsetsMhz' | 'bin'>,
): number[] {
  const levels = offsetsMhz.map((_, k) =>
    quantile(
      power.filter((value, i) => bin[i] === k && flag[i] === 0 && value > 0),
      BACKGROUND_QUANTILE,
    ),
  );
  const even = levels.map((level, k) => sqrt(level * (levels[mirrorBin(offsetsMhz, k)] || level)));
  const flat = median(even.filter(Number.isFinite));
  return even.map((level) => level / flat);
}

/** `lawDeg` gives the forward feed's scan angle. Any other pass comes back as it is. */
export function asStepped(columns: PassColumns, lawDeg: (frequencyMhz: number) => number): SteppedColumns {
  const { tuning_mhz: tuning, frequency_mhz: frequency, feed } = columns;
  if (!tuning || !isTracking(tuning, frequency)) return columns;
  const { bin, offsetsMhz } = binsOf(tuning, frequency);
  const filter = roughFilter(columns, { bin, offsetsMhz });
  const spacing = (offsetsMhz[offsetsMhz.length - 1] - offsetsMhz[0]) / (offsetsMhz.length - 1);
  if (!(spacing > 0)) return columns;
  // A power of two is the same number in every stage, whatever the rounding of the bins.
  const stepMhz = 2 ** ceil(log2(spacing) - 0.1);
  const channel = frequency.map((f) => round(f / stepMhz) * stepMhz);
  return {
    ...columns,
    frequency_mhz: channel,
    power: columns.power.map((power, i) => power / filter[bin[i]]),
    scan_deg: columns.scan_deg.map((scanDeg, i) => scanDeg - feed[i] * (lawDeg(frequency[i]) - lawDeg(channel[i]))),
    tracking: { stepMhz, offsetsMhz, bin, frequencyMhz: frequency },
  };
}
