import type { Settings } from './options';
import type { Pass } from './simulation';
import { binsAbout } from './tracking';

/** When, and on which frequency, each sample of a pass is taken. */
export interface Readings {
  /** True times, whatever the clock says. */
  timesUnixS: Float64Array;
  /** The cycle of channels, or in a tracking pass every frequency that occurs, in rising order. */
  channelsMhz: number[];
  /** For each sample, its place in `channelsMhz`. */
  channel: Int32Array;
  tuningMhz?: Float64Array;
}

export function readingsOf(pass: Pass, settings: Settings): Readings {
  const { samples, samplesAtOnce, frequencies_mhz: cycle } = pass;
  const timesUnixS = new Float64Array(samples).map(
    (_, row) => pass.start_unix_s + Math.floor(row / samplesAtOnce) * pass.interval_s,
  );
  if (!pass.tuningMhz)
    return { timesUnixS, channelsMhz: cycle, channel: new Int32Array(samples).map((_, row) => row % cycle.length) };
  const [tuningMhz, frequenciesMhz] = [new Float64Array(samples), new Float64Array(samples)];
  for (let row = 0; row < samples; row += samplesAtOnce) {
    tuningMhz.fill(pass.tuningMhz(timesUnixS[row]), row, row + samplesAtOnce);
    frequenciesMhz.set(binsAbout(tuningMhz[row], settings), row);
  }
  const channelsMhz = [...new Set(frequenciesMhz)].sort((a, b) => a - b);
  const places = new Map(channelsMhz.map((frequencyMhz, place) => [frequencyMhz, place]));
  return { timesUnixS, channelsMhz, channel: Int32Array.from(frequenciesMhz, (f) => places.get(f) ?? 0), tuningMhz };
}
