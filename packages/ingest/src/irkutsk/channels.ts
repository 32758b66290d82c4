// The channels into which a spectrum's bins are gathered.
import { FFT_POINTS } from './fft/segment';

const { ceil, floor, max, min, round } = Math;

/** An eighth of the beam's 125 kHz, which makes it look 0.4 % wider. It is the step of the radar's first calibration. */
export const CHANNEL_KHZ = 1000 / 64;
/** The receivers' filter passes 0.94 of the amplitude at this distance from the tuning, and 0.46 at 400 kHz. */
const FILTER_REACH_KHZ = 350;
/** Any nearer to half the sampling rate, the other edge folds in. */
const UNALIASED_SHARE = 0.45;

export const reachKhz = (samplingKhz: number): number => min(FILTER_REACH_KHZ, UNALIASED_SHARE * samplingKhz);

export interface Channels {
  /** Of the lowest. The others follow at steps of CHANNEL_KHZ. */
  firstKhz: number;
  /** The mean of I² + Q² in each. */
  powers: Float32Array;
}

/** The channels in reach, on a grid that has a centre at `gridKhz`. A bin on the edge of two is shared between them. */
export function channelsOf(
  { sums, segments, samplingKhz }: { sums: Float64Array; segments: number; samplingKhz: number },
  tuningKhz: number,
  gridKhz: number,
): Channels {
  const [binKhz, centresKhz] = [samplingKhz / FFT_POINTS, reachKhz(samplingKhz) - CHANNEL_KHZ / 2];
  const first = ceil((tuningKhz - centresKhz - gridKhz) / CHANNEL_KHZ);
  const last = floor((tuningKhz + centresKhz - gridKhz) / CHANNEL_KHZ);
  const firstKhz = gridKhz + first * CHANNEL_KHZ;
  const powers = new Float32Array(max(0, last - first + 1));
  for (let channel = 0; channel < powers.length; channel++) {
    const low = (firstKhz + (channel - 0.5) * CHANNEL_KHZ - tuningKhz) / binKhz;
    const high = low + CHANNEL_KHZ / binKhz;
    let sum = 0;
    for (let bin = round(low); bin - 0.5 < high; bin++)
      sum += sums[bin < 0 ? bin + FFT_POINTS : bin] * (min(high, bin + 0.5) - max(low, bin - 0.5));
    powers[channel] = sum / segments;
  }
  return { firstKhz, powers };
}
