import {
  concatColumns,
  defineStage,
  FLAG,
  FLAG_COUNTS,
  makeTable,
  readGroups,
  readRows,
  SAMPLES,
  splitByReceiver,
  type StageContext,
  STRETCHES,
  tableOfRows,
  takeRows,
} from '@driftbeam/core';
import { z } from 'zod';
import { Findings } from '../faults/findings';
import { followAntenna } from './antenna-moves';
import type { Samples } from './channel-series';
import { countFlags } from './count-flags';
import { excludedChannels, excludedTimes, flagExclusions } from './exclusions';
import { flagRecording } from './flag-recording';
import { countGapSamples } from './gaps';

const LARGE_SHARE = 0.2;

/** The same samples in order of time, with flags and powers that may be written to. */
function workingCopy(samples: Samples): Samples {
  const time = samples.time_unix_s;
  let ordered = true;
  for (let row = 1; row < time.length && ordered; row++) ordered = !(time[row] < time[row - 1]);
  const sorted = ordered
    ? samples
    : takeRows(
        samples,
        [...time.keys()].sort((a, b) => time[a] - time[b]),
      );
  const flag = sorted.flag.slice();
  // A table from another program may hold an empty cell with no flag.
  for (let row = 0; row < flag.length; row++) if (!Number.isFinite(sorted.power[row])) flag[row] |= FLAG.missing;
  return { ...sorted, flag, power: sorted.power.slice() };
}

/** What the user excluded is no news to them, nor is a parked antenna, so those count on neither side. */
function warnOfLargeShare(flag: Uint8Array, warn: StageContext['warn']): void {
  let [kept, flagged] = [0, 0];
  for (let row = 0; row < flag.length; row++) {
    if (flag[row] === 0) kept++;
    else if (!(flag[row] & (FLAG.excluded | FLAG.off_scan))) flagged++;
  }
  const share = flagged / (kept + flagged);
  if (share > LARGE_SHARE) {
    warn(
      'many-flags',
      `${Math.round(100 * share)} % of the samples are flagged. Check the receiver and the interference`,
    );
  }
}

export const flagStage = defineStage({
  name: 'flag',
  summary:
    'Flags interference, dead and saturated channels, slews and what the user excludes, mends steps of the gain, and counts the gaps',
  scope: 'recording',
  options: z.strictObject({
    exclude_times: excludedTimes.default([]).describe('Stretches to leave out, each {from, to} in UTC'),
    exclude_channels_mhz: excludedChannels.default([]).describe('Channels to leave out: values, or ranges {from, to}'),
    threshold_sigmas: z
      .number()
      .min(3)
      .default(6)
      .describe('How far interference stands above its neighbours, in noise'),
    scintillation_margin: z
      .number()
      .min(0)
      .default(3)
      .describe(
        "How much further it must stand on a transit, as a multiple of the neighbours' excess over the background",
      ),
    max_burst_samples: z
      .int()
      .min(0)
      .max(1000)
      .default(60)
      .describe('The longest burst in one channel. 0 turns the search for spikes and bursts off'),
    find_off_scan: z
      .boolean()
      .default(true)
      .describe('Whether to tell from the pointing when the antenna was parked or slewing'),
    mend: z
      .boolean()
      .default(true)
      .describe('Whether to take out steps of the gain, frozen readings and the rows of a noise diode'),
  }),
  needs: [SAMPLES],
  mayUse: [FLAG_COUNTS, STRETCHES],
  gives: [SAMPLES, FLAG_COUNTS, STRETCHES],
  run(inputs, options, context) {
    const stretches = readRows(STRETCHES, inputs.stretches ?? []);
    const recordings = [...readGroups(SAMPLES, inputs.samples, 'recording')].map(([recording, given]) => {
      const samples = workingCopy(given);
      flagExclusions(samples, options.exclude_times, options.exclude_channels_mhz);
      const gap = { recording, flag: 'gap', samples: 0 };
      for (const { name, columns, rows } of splitByReceiver(samples)) {
        const place = name ? `${recording}, receiver ${name}` : recording;
        const warn: StageContext['warn'] = (code, message) => context.warn(code, `${place}: ${message}`);
        flagRecording(
          columns,
          followAntenna(columns, options.find_off_scan),
          options,
          warn,
          new Findings(recording, warn, stretches),
        );
        warnOfLargeShare(columns.flag, warn);
        gap.samples += countGapSamples(columns.time_unix_s);
        rows?.forEach((row, i) => {
          samples.flag[row] = columns.flag[i];
          samples.power[row] = columns.power[i];
        });
      }
      return { samples, counts: [...countFlags(recording, samples.flag), ...(gap.samples > 0 ? [gap] : [])] };
    });
    const counts = recordings.flatMap((recording) => recording.counts);
    const earlier = readRows(FLAG_COUNTS, inputs.flag_counts ?? []).filter(
      (old) => !counts.some(({ recording, flag }) => recording === old.recording && flag === old.flag),
    );
    return {
      samples: makeTable(
        SAMPLES,
        concatColumns(
          SAMPLES,
          recordings.map((recording) => recording.samples),
        ),
      ),
      flag_counts: tableOfRows(FLAG_COUNTS, [...earlier, ...counts]),
      stretches: tableOfRows(STRETCHES, stretches),
    };
  },
});
