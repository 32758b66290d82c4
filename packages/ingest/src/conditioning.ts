// What every format's samples go through: the power scale, the stamps, the channels and the pointing.
import { type Columns, InputError, type SAMPLES, splitByReceiver } from '@driftbeam/core';
import { averageBins } from './average-bins';
import { binsOf } from './bins';
import { setting } from './options';
import { smoothPointing } from './pointing/smooth-pointing';
import type { Interpretation, ReaderInput } from './reader';
import type { SampleBuilder } from './sample-builder';
import { spreadSharedStamps } from './time/shared-stamps';

type Samples = Columns<typeof SAMPLES>;

const MAX_CHANNELS = 65_536;
const FEED = { forward: 1, reverse: -1 } as const;

/** Decibels taken for linear power would give a beam of the wrong width, with nothing else to show for it. */
function refuseDecibels(power: Float64Array, file: string): void {
  let balance = 0;
  for (let i = 0; i < power.length; i++) balance += power[i] > 0 ? 1 : power[i] < 0 ? -1 : 0;
  if (balance >= 0) return;
  throw new InputError('most powers are negative, so they are not total power on a linear scale', {
    file,
    remedy: `If they are in dB, add ${setting('power_unit', 'dB')}. If a baseline was taken off, add ${setting('power_unit', 'linear')}`,
  });
}

/** The median step between distinct stamps. */
function stampStepS({ time_unix_s: time }: Samples, file: string): number {
  const steps = time.map((t, i) => t - time[i - 1]).filter((step) => step > 0);
  if (steps.length > 0) return steps.sort()[(steps.length - 1) >> 1];
  throw new InputError('one stamp cannot tell the length of an integration', {
    file,
    remedy: `Give it, as in ${setting('integration_s', 10)}`,
  });
}

/** Moves the stamps to the middle of their integrations on a true clock, and says what it did. */
function moveStamps(samples: Samples, { options, path }: ReaderInput, taken: Interpretation): string[] {
  const stamp = options.stamp ?? taken.stamp ?? 'middle';
  const words: string[] = [];
  let shiftS = options.clock_offset_s ?? 0;
  if (shiftS !== 0) words.push(`${shiftS} s added`);
  if (stamp !== 'middle') {
    const integrationS = options.integration_s ?? taken.integrationS ?? stampStepS(samples, path);
    shiftS += stamp === 'start' ? integrationS / 2 : -integrationS / 2;
    words.push(`each marks the ${stamp} of ${Number(integrationS.toPrecision(4))} s`);
  }
  const time = samples.time_unix_s;
  if (shiftS !== 0) for (let i = 0; i < time.length; i++) time[i] += shiftS;
  return words;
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
): { samples: Samples; channels: number; timeBasis: string; throwDeg: number } {
  const { options, path } = input;
  if (builder.length === 0) {
    throw new InputError('the file holds no samples', { file: path, remedy: 'Check that it is the right file.' });
  }
  const powerUnit = options.power_unit ?? taken.powerUnit;
  if (powerUnit === 'dB') builder.convertDecibels();
  let samples = builder.finish(recording);
  const throwDeg = (options.throw_deg ?? taken.throwDeg) || NaN;
  // The difference of two beams may have either sign.
  if (!powerUnit && Number.isNaN(throwDeg)) refuseDecibels(samples.power, path);
  const spread = spreadSharedStamps(samples, builder.isNewestFirst());
  samples = spread?.samples ?? samples;
  const { feed, average_bins: bins = 1 } = options;
  if (feed) samples.feed.fill(FEED[feed]);
  if (bins > 1) samples = averageBins(samples, bins, path).finish(recording);
  const channels = countChannels(samples, path);
  smoothPointing(samples, input);
  const timeBasis = [taken.timeBasis, spread?.words ?? [], moveStamps(samples, input, taken)].flat().join('; ');
  return { samples, channels, timeBasis, throwDeg };
}
