// Where one receiver pointed at each instant, and how loud it was there.
import { channelKey, type Columns, FLAG, RAD_PER_DEG, type SAMPLES } from '@driftbeam/core';
import { extent, groupBy, median, whiteNoise } from '@driftbeam/numerics';

const { cos, hypot, round } = Math;

export type Samples = Columns<typeof SAMPLES>;

/** One entry for each distinct time that has a pointing. */
export interface Path {
  length: number;
  timeUnixS: Float64Array;
  /** It runs on through north, with no step of 360°. */
  azimuthDeg: Float64Array;
  elevationDeg: Float64Array;
  /** The mean over the channels of the power above their medians, in units of their noise; NaN with no good reading. */
  level: Float64Array;
  /** The instant of each sample; -1 for one with no pointing. */
  instantOf: Int32Array;
}

export const wrapDeg = (angleDeg: number): number => angleDeg - 360 * round(angleDeg / 360);

/** Exact for small steps. For large ones it is only rough, which is enough to tell that they are large. */
export function distanceDeg({ azimuthDeg, elevationDeg }: Path, a: number, b: number): number {
  const shrink = cos((RAD_PER_DEG * (elevationDeg[a] + elevationDeg[b])) / 2);
  return hypot(shrink * wrapDeg(azimuthDeg[a] - azimuthDeg[b]), elevationDeg[a] - elevationDeg[b]);
}

function levelsOf({ power, flag, frequency_mhz, feed }: Samples, instantOf: Int32Array, length: number): Float64Array {
  const [sums, counts] = [new Float64Array(length), new Float64Array(length)];
  const good = [...instantOf.keys()].filter((row) => instantOf[row] >= 0 && !(flag[row] & ~FLAG.excluded));
  for (const rows of groupBy(good, (row) => channelKey(frequency_mhz[row], feed[row])).values()) {
    const readings = Float64Array.from(rows, (row) => power[row]);
    const [middle, noise] = [median(readings), whiteNoise(readings)];
    if (!(noise > 0)) continue;
    rows.forEach((row, i) => {
      sums[instantOf[row]] += (readings[i] - middle) / noise;
      counts[instantOf[row]]++;
    });
  }
  return sums.map((total, i) => total / counts[i]);
}

function varies(anglesDeg: Float64Array): boolean {
  const [low, high] = extent(anglesDeg);
  return low < high;
}

/** Of one receiver's samples, in order of time. Undefined unless they record a pointing that changes. */
export function pathOf(samples: Samples): Path | undefined {
  const { time_unix_s: time, pointing_azimuth_deg: azimuth, pointing_elevation_deg: elevation } = samples;
  if (!azimuth || !elevation || !(varies(azimuth) || varies(elevation))) return undefined;
  const instantOf = new Int32Array(time.length).fill(-1);
  const firstRows: number[] = [];
  for (let row = 0; row < time.length; row++) {
    if (!Number.isFinite(azimuth[row] + elevation[row])) continue;
    if (time[row] !== time[firstRows.at(-1) ?? -1]) firstRows.push(row);
    instantOf[row] = firstRows.length - 1;
  }
  const { length } = firstRows;
  const take = (column: Float64Array): Float64Array => Float64Array.from(firstRows, (row) => column[row]);
  const azimuthDeg = take(azimuth);
  for (let i = 1; i < length; i++) azimuthDeg[i] -= 360 * round((azimuthDeg[i] - azimuthDeg[i - 1]) / 360);
  const level = levelsOf(samples, instantOf, length);
  return { length, timeUnixS: take(time), azimuthDeg, elevationDeg: take(elevation), level, instantOf };
}

/** The instants from `first` up to, but without, `end`. */
export interface Stretch {
  first: number;
  end: number;
}

export const sizeOf = ({ first, end }: Stretch): number => end - first;

/** Cuts the instants into stretches, with a cut before each one that does not `continue` its predecessor. */
export function stretchesOf(length: number, continues: (instant: number) => boolean): Stretch[] {
  const stretches: Stretch[] = [];
  for (let first = 0, end = 1; first < length; first = end++) {
    while (end < length && continues(end)) end++;
    stretches.push({ first, end });
  }
  return stretches;
}

/** The straight line of least squares through a stretch's finite values. `spreadS2` is the weight of its slope. */
export function lineThrough(
  timeUnixS: Float64Array,
  values: Float64Array,
  { first, end }: Stretch,
): { middleUnixS: number; mean: number; slopePerS: number; spreadS2: number } {
  let [count, sumS, sum, sumS2, cross] = [0, 0, 0, 0, 0];
  for (let i = first; i < end; i++) {
    if (Number.isNaN(values[i])) continue;
    const sinceS = timeUnixS[i] - timeUnixS[first];
    count++;
    sumS += sinceS;
    sum += values[i];
    sumS2 += sinceS * sinceS;
    cross += sinceS * values[i];
  }
  const spreadS2 = count > 1 ? sumS2 - (sumS * sumS) / count : 0;
  const slopePerS = spreadS2 > 0 ? (cross - (sumS * sum) / count) / spreadS2 : 0;
  return { middleUnixS: timeUnixS[first] + sumS / count, mean: sum / count, slopePerS, spreadS2 };
}
