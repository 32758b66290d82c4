import { FLAG } from '@driftbeam/core';
import { z } from 'zod';
import { parseIsoUtc } from '../time/stamp';
import type { Samples } from './channel-series';

/** A channel may be named to the kilohertz. */
const CHANNEL_TOLERANCE_MHZ = 0.000501;

/** Also takes a space for the T, and does without the seconds and the Z. NaN for anything else. */
function unixSOf(text: string): number {
  const parts = /^(\S{10})[T ](\d\d:\d\d)(:[\d.]+)?Z?$/.exec(text.trim());
  if (!parts) return NaN;
  const bytes = Buffer.from(`${parts[1]}T${parts[2]}${parts[3] ?? ':00'}Z`);
  return parseIsoUtc(bytes, 0, bytes.length);
}

const utc = z.string().refine((text) => Number.isFinite(unixSOf(text)), {
  message: 'expected a UTC time such as 2024-02-11T03:22:00Z',
});
const megahertz = z.number().positive();
const backwards = { message: '"from" must not come after "to"' };

export const excludedTimes = z.array(
  z
    .strictObject({ from: utc.describe('The first moment left out'), to: utc.describe('The last moment left out') })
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
