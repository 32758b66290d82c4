// What makes a channel: a frequency, or, where the tuning follows the source, an offset from the tuning.
import type { Columns, SAMPLES } from '@driftbeam/core';
import { median } from '@driftbeam/numerics';

type Samples = Columns<typeof SAMPLES>;

const FEW_TUNINGS = 16;
/** A receiver that steps through fixed tunings is back at each within this time, or it would miss the transits. */
const LONGEST_CYCLE_S = 900;
/** Offsets nearer than this share of the spacing of the bins differ only by rounding. */
const SAME_BIN_SHARE = 0.25;

export interface Bins {
  /** Each sample's frequency, or its offset from the tuning. NaN for an offset from a tuning that is unknown. */
  valuesMhz: Float64Array;
  /** The median tuning, if the values are offsets. */
  tuningMhz?: number;
}

/** Whether the receiver has many tunings, and mostly moves on to one that it has not just had. */
function isTracking(tuningMhz: Float64Array, timeUnixS: Float64Array): boolean {
  const lastSeenS = new Map<number, number>();
  let [retunings, returns, current] = [0, 0, NaN];
  for (let row = 0; row < tuningMhz.length; row++) {
    if (Number.isNaN(tuningMhz[row])) continue;
    if (tuningMhz[row] !== current) {
      current = tuningMhz[row];
      retunings++;
      if (timeUnixS[row] - (lastSeenS.get(current) ?? -Infinity) <= LONGEST_CYCLE_S) returns++;
    }
    lastSeenS.set(current, timeUnixS[row]);
  }
  return lastSeenS.size > FEW_TUNINGS && returns < retunings / 2;
}

const toHertz = (valueMhz: number): number => Math.round(valueMhz * 1e6) / 1e6;

function offsetsOf({ frequency_mhz, time_unix_s }: Samples, tuningMhz: Float64Array): Float64Array {
  const offsets = frequency_mhz.map((mhz, row) => toHertz(mhz - tuningMhz[row]));
  let spacing = Infinity;
  for (let row = 1; row < offsets.length; row++) {
    const step = Math.abs(offsets[row] - offsets[row - 1]);
    if (time_unix_s[row] === time_unix_s[row - 1] && step > 0 && step < spacing) spacing = step;
  }
  if (spacing === Infinity) return offsets;
  const binOf = new Map<number, number>();
  let bin = -Infinity;
  for (const offset of Float64Array.from(new Set(offsets)).sort()) {
    if (!(offset - bin < SAME_BIN_SHARE * spacing)) bin = offset;
    binOf.set(offset, bin);
  }
  return offsets.map((offset) => binOf.get(offset) ?? NaN);
}

/** Of one receiver's samples, in order of time. */
export function binsOf(samples: Samples): Bins {
  const { tuning_mhz } = samples;
  if (!tuning_mhz || !isTracking(tuning_mhz, samples.time_unix_s)) return { valuesMhz: samples.frequency_mhz };
  return { valuesMhz: offsetsOf(samples, tuning_mhz), tuningMhz: median(tuning_mhz.filter(Number.isFinite)) };
}
