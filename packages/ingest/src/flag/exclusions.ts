import { FLAG } from '@driftbeam/core';
import { z } from 'zod';
import { unixSOf, utcText } from '../utc-option';
import type { Samples } from './channel-series';

/** A channel may be named to the kilohertz. */
const CHANNEL_TOLERANCE_MHZ = 0.000501;

const megahertz = z.number().positive();
const backwards = { message: '"from" must not come after "to"' };

export const excludedTimes = z.array(
  z
    .strictObject({
      from: utcText.describe('The first moment left out'),
      to: utcText.describe('The last moment left out'),
    })
    .refine(({ from, to }) => !(unixSOf(from) > unixSOf(to)), backwards),
);

export const excludedChannels = z.array(
  z.union([
    megahertz,
    z
      .strictObject({
        from: megahertz.describe('The lowest frequency left out'),
        to: megahertz.describe('The highest frequency left out'),
      })
      .refine(({ from, to }) => from <= to, backwards),
  ]),
);

function flagWithin(flag: Uint8Array, values: Float64Array, low: number, high: number): void {
  for (let row = 0; row < flag.length; row++) if (values[row] >= low && values[row] <= high) flag[row] |= FLAG.excluded;
}

export function flagExclusions(
  samples: Samples,
  times: z.output<typeof excludedTimes>,
  channels: z.output<typeof excludedChannels>,
): void {
  for (const { from, to } of times) flagWithin(samples.flag, samples.time_unix_s, unixSOf(from), unixSOf(to));
  for (const channel of channels) {
    const { from, to } = typeof channel === 'number' ? { from: channel, to: channel } : channel;
    flagWithin(samples.flag, samples.frequency_mhz, from - CHANNEL_TOLERANCE_MHZ, to + CHANNEL_TOLERANCE_MHZ);
  }
}

// An error in one of these lists shows its example.
z.globalRegistry.add(excludedTimes, { examples: [[{ from: '2025-10-14T11:10:00Z', to: '2025-10-14T11:12:30Z' }]] });
z.globalRegistry.add(excludedChannels, { examples: [[156.703, { from: 157.4, to: 157.6 }]] });
