// What every format's samples go through: the clock, the channels, the power scale and the pointing.
import {
  type Columns,
  DEG_PER_RAD,
  InputError,
  type Row,
  type SAMPLES,
  splitByReceiver,
  type STRETCHES,
} from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';
import { averageBins } from './average-bins';
import { binsOf } from './bins';
import { examineClock } from './faults/clock-steps';
import { dropFailedPolls } from './faults/failed-polls';
import { Findings } from './faults/findings';
import { steadyFrequencies } from './faults/frequency-jitter';
import { examineFilter } from './faults/output-filter';
import { examinePauses } from './faults/pauses';
import { toLinearPower } from './faults/power-scale';
import { unwrapCounter } from './faults/wrapped-counter';
import { setting } from './options';
import { smoothPointing } from './pointing/smooth-pointing';
import type { Interpretation, ReaderInput } from './reader';
import type { SampleBuilder } from './sample-builder';
import { spreadSharedStamps } from './time/shared-stamps';

type Samples = Columns<typeof SAMPLES>;

const MAX_CHANNELS = 65_536;
const FEED = { forward: 1, reverse: -1 } as const;

/** The median step between distinct stamps. */
function stampStepS({ time_unix_s: time }: Samples, file: string): number {
  const steps = time.map((t, i) => t - time[i - 1]).filter((step) => step > 0);
  if (steps.length > 0) return steps.sort()[(steps.length - 1) >> 1];
  throw new InputError('one stamp cannot tell the length of an integration', {
    file,
    remedy: `Give it, as in ${setting('integration_s', 10)}`,
  });
}

/** What moves the stamps to the middle of their integrations on a true clock, in seconds and in words. */
function stampShift(
  samples: Samples,
  { options, path }: ReaderInput,
  taken: Interpretation,
  filterS: number,
): { shiftS: number; words: string[] } {
  const stamp = options.stamp ?? taken.stamp ?? 'middle';
  const words: string[] = [];
  let shiftS = options.clock_offset_s ?? 0;
  if (shiftS !== 0) words.push(`${shiftS} s added`);
  if (stamp !== 'middle') {
    const integrationS = options.integration_s ?? taken.integrationS ?? stampStepS(samples, path);
    shiftS += stamp === 'start' ? integrationS / 2 : -integrationS / 2;
    words.push(`each marks the ${stamp} of ${Number(integrationS.toPrecision(4))} s`);
  }
  if (filterS !== 0) words.push(`a filter of ${options.time_constant_s} s undone`);
  return { shiftS: shiftS + filterS, words };
}

/** Angles beyond a turn are degrees already, as the reader found the unit in their heading. */
function radiansToDegrees({ pointing_azimuth_deg: azimuth, pointing_elevation_deg: elevation }: Samples): void {
  if (!azimuth || !elevation || [azimuth, elevation].some((angles) => extent(angles)[1] > 4 * Math.PI)) return;
  for (const angles of [azimuth, elevation]) angles.forEach((angle, row) => (angles[row] = angle * DEG_PER_RAD));
}

function countChannels(samples: Samples, file: string): number {
  const seen = new Set<number>();
  for (const { columns } of splitByReceiver(samples)) {
    const { valuesMhz } = binsOf(columns);
    for (let i = 0; i < valuesMhz.length; i++) {
      if (Number.isNaN(valuesMhz[i]) || seen.add(valuesMhz[i]).size <= MAX_CHANNELS) continue;
      throw new InputError(`the file has more than ${MAX_CHANNELS} channels`, {
        file,
        remedy: `Average neighbouring ones, as in ${setting('average_bins', 64)}`,
      });
    }
  }
  return seen.size;
}

export function condition(
  builder: SampleBuilder,
  recording: string,
  input: ReaderInput,
  taken: Interpretation,
): { samples: Samples; channels: number; timeBasis: string; throwDeg: number; stretches: Row<typeof STRETCHES>[] } {
  const { options, path } = input;
  if (builder.length === 0) {
    throw new InputError('the file holds no samples', { file: path, remedy: 'Check that it is the right file.' });
  }
  const findings = new Findings(recording, input.warn);
  const mends = options.mend ?? true;
  examineClock(builder.asWritten(recording), input, findings);
  let samples = builder.finish(recording);
  if (mends) steadyFrequencies(samples, findings);
  const spread = spreadSharedStamps(samples, builder.isNewestFirst());
  samples = spread?.samples ?? samples;
  if (mends) unwrapCounter(samples, findings);
  if (mends) dropFailedPolls(samples, findings);
  if (!options.clock_step) examinePauses(samples, findings);
  if (options.pointing_unit === 'rad') radiansToDegrees(samples);
  const throwDeg = (options.throw_deg ?? taken.throwDeg) || NaN;
  toLinearPower(samples, input, taken, throwDeg > 0);
  const { feed, average_bins: bins = 1 } = options;
  if (feed) samples.feed.fill(FEED[feed]);
  if (bins > 1) samples = averageBins(samples, bins, path).finish(recording);
  const channels = countChannels(samples, path);
  smoothPointing(samples, input);
  const { shiftS, words } = stampShift(samples, input, taken, examineFilter(samples, input, taken, findings));
  const time = samples.time_unix_s;
  if (shiftS !== 0) for (let i = 0; i < time.length; i++) time[i] += shiftS;
  const stretches = findings.stretches.map((row) => ({
    ...row,
    from_unix_s: row.from_unix_s + shiftS,
    to_unix_s: row.to_unix_s + shiftS,
  }));
  const timeBasis = [taken.timeBasis, spread?.words ?? [], words].flat().join('; ');
  return { samples, channels, timeBasis, throwDeg, stretches };
}
