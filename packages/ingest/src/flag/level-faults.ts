// What the readings of one receiver show of faults in it, in words.
import { formatUtc } from '@driftbeam/core';
import { extent, median, sum } from '@driftbeam/numerics';
import { counted, type Findings, joined, type Span, spanOfAll } from '../faults/findings';
import type { Moved } from './antenna-moves';
import { type ChannelSeries, type Samples, splitChannels } from './channel-series';
import { coarseLevels } from './coarse-levels';
import { findCycle, flagCycle } from './diode';
import { flagFrozen } from './frozen';
import { findGainSteps, undoGainSteps } from './gain-steps';

/** So many channels speak for a receiver. */
const TRIED_CHANNELS = 2;
/** Gains that differ at random zigzag so evenly over this many channels less than once in a thousand. */
const ZIGZAG = { channels: 10, bend: 0.02, share: 0.35 };

const countFlagged = (flag: Uint8Array): number => flag.reduce((count, bits) => count + Number(bits !== 0), 0);

function flagFrozenReadings(
  samples: Samples,
  channels: readonly ChannelSeries[],
  moved: Moved,
  findings: Findings,
): boolean {
  const { flag, power, time_unix_s: timeUnixS } = samples;
  const before = flag.slice();
  const spans = channels.flatMap((channel) => flagFrozen(flag, channel, moved));
  // A stall shorter than a few cycles shows only as one value across the channels.
  if (channels.length > 1 && power.some((value, row) => value === power[row - 2] && value === power[row - 1]))
    spans.push(...flagFrozen(flag, { rows: Int32Array.from(flag.keys()), power, timeUnixS }, moved));
  const count = countFlagged(flag) - countFlagged(before);
  if (count === 0) return false;
  const stretches = joined(spans);
  const when = `from ${formatUtc(stretches[0][0])} to ${formatUtc(stretches[0][1])}`;
  const more = stretches.length > 1 ? ` and ${counted(stretches.length - 1, 'more time')}` : '';
  findings.mended(
    'frozen-reading',
    `the reading is frozen ${when}${more}. Left out ${counted(count, 'sample')}`,
    stretches,
  );
  return true;
}

/** An antenna that moves in steps, or on and off its source, has a cycle of its own. */
function movesInSteps({ rows }: ChannelSeries, period: number, moved: Moved): boolean {
  const moves = Array.from(
    rows.subarray(0, 4 * period),
    (row, i) => moved(row, rows[i + 1]) && moved(row, rows[i + period]),
  );
  return moves.includes(false) && moves.some((_, i) => moved(rows[i], rows[i + 1]));
}

function flagDiode(samples: Samples, channels: readonly ChannelSeries[], moved: Moved, findings: Findings): boolean {
  const period = channels.slice(0, TRIED_CHANNELS).map(findCycle).find(Boolean)?.odd.length;
  if (!period || movesInSteps(channels[0], period, moved)) return false;
  const cycles = channels.map(findCycle);
  const count = sum(channels.map((channel, c) => (cycles[c] ? flagCycle(samples.flag, channel, cycles[c]) : 0)));
  findings.mended(
    'noise-diode',
    `the readings alternate between two levels every ${period} samples, as with a noise diode. ` +
      `Left out ${counted(count, 'sample')}. If they are two receivers, name each row's in a receiver column`,
    [spanOfAll(samples.time_unix_s)],
  );
  return true;
}

/** Flags frozen readings and those of a diode, which would mislead every later test. Gives the channels without them. */
export function withoutFalseReadings(samples: Samples, moved: Moved, findings: Findings): ChannelSeries[] {
  let channels = splitChannels(samples);
  if (flagFrozenReadings(samples, channels, moved, findings)) channels = splitChannels(samples);
  return flagDiode(samples, channels, moved, findings) ? splitChannels(samples) : channels;
}

export function mendGainSteps(
  samples: Samples,
  channels: readonly ChannelSeries[],
  moved: Moved,
  findings: Findings,
): void {
  const { time_unix_s: time } = samples;
  const steps = findGainSteps(samples, channels, moved);
  if (steps.length === 0) return;
  undoGainSteps(samples, steps);
  const words = steps.map(
    ({ row, factor }) =>
      `${factor > 1 ? '+' : ''}${Number((100 * (factor - 1)).toPrecision(3))} % at ${formatUtc(time[row])}`,
  );
  findings.mended(
    'gain-step',
    `the gain steps by ${words.join(', and by ')}, which is taken out. If that was interference, leave it out with flag.exclude_times`,
    steps.map(({ row }): Span => [time[row], time[row]]),
  );
}

/** With an even number of channels in the cycle, a diode on alternate rows falls on the same channels throughout. */
export function noteAlternateChannels(samples: Samples, channels: readonly ChannelSeries[], findings: Findings): void {
  const inTurn = channels.toSorted((a, b) => a.rows[0] - b.rows[0]).map(({ background }) => background);
  const bends = inTurn
    .slice(2)
    .map((level, c) => (c % 2 ? 1 : -1) * Math.log((level * inTurn[c]) / inTurn[c + 1] ** 2));
  const usual = median(bends);
  if (channels.length < ZIGZAG.channels || channels.length % 2 === 1 || !(Math.abs(usual) > ZIGZAG.bend)) return;
  if (
    !bends.every((bend) => bend / usual > ZIGZAG.share) ||
    new Set(channels.map(({ timeUnixS }) => timeUnixS[0])).size === 1
  )
    return;
  findings.suspect(
    'noise-diode',
    'the channels, in the order of their reading, alternate between two levels, as with a noise diode on every second row. If it is one, leave the raised ones out with flag.exclude_channels_mhz',
    [spanOfAll(samples.time_unix_s)],
  );
}

export function noteCoarseLevels(samples: Samples, channels: readonly ChannelSeries[], findings: Findings): void {
  const counts = channels.flatMap((channel) => coarseLevels(channel) ?? []);
  if (counts.length === 0 || counts.length < channels.length / 2) return;
  findings.suspect(
    'coarse-levels',
    `the readings are quantised to at most ${extent(counts)[1]} distinct levels in a channel, so their rounding shapes the transit. Record with more digits`,
    [spanOfAll(samples.time_unix_s)],
  );
}
