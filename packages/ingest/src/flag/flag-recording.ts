import { FLAG, type StageContext } from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';
import type { Findings } from '../faults/findings';
import { findAbruptRuns } from './abrupt-bursts';
import type { Moved } from './antenna-moves';
import { type ChannelSeries, dropFlagged, type Samples, splitChannels } from './channel-series';
import { findRaisedRuns, flagRun, type InterferenceLimits, joinAcrossChannels } from './interference';
import { mendGainSteps, noteAlternateChannels, noteCoarseLevels, withoutFalseReadings } from './level-faults';
import { ceilingOf, dropoutLevel, hasNegativeLobe, isConstant, isFarBelowNeighbours } from './receiver-faults';

type Warn = StageContext['warn'];

const MOST_CHANNELS_NAMED = 6;
/** A second round finds the spikes that a larger one beside them hid. */
const ROUNDS = 2;

function nameChannels(channels: readonly ChannelSeries[]): string {
  const named = channels.slice(0, MOST_CHANNELS_NAMED).map((channel) => channel.offsetMhz ?? channel.frequencyMhz);
  const more = channels.length > named.length ? ` and ${channels.length - named.length} more` : '';
  const [noun, origin] = channels[0].offsetMhz === undefined ? ['channel', ''] : ['bin', ' from the tuning'];
  return `the ${noun}${channels.length === 1 ? '' : 's'} at ${named.join(', ')} MHz${origin}${more}`;
}

/** Sets a bit on the channel's readings that pass the test, and says whether any did. */
function flagWhere(flag: Uint8Array, channel: ChannelSeries, bit: number, test: (power: number) => boolean): boolean {
  let any = false;
  for (let i = 0; i < channel.rows.length; i++) {
    if (!test(channel.power[i])) continue;
    flag[channel.rows[i]] |= bit;
    any = true;
  }
  return any;
}

function flagReceiverFaults(flag: Uint8Array, channels: readonly ChannelSeries[], moved: Moved, warn: Warn): void {
  const tops = channels.map((channel) => extent(channel.power)[1]);
  const [lowestTop, highestTop] = extent(tops);
  // Channels often share a ceiling, so one that shows it plainly speaks for those that only touch it.
  const ceilings = new Set(channels.map((channel) => ceilingOf(channel, moved)));
  if (lowestTop < highestTop && channels.some((channel, i) => tops[i] === highestTop && isConstant(channel))) {
    ceilings.add(highestTop);
  }
  const dead: ChannelSeries[] = [];
  const saturated: ChannelSeries[] = [];
  channels.forEach((channel, i) => {
    const clipped = ceilings.has(tops[i]);
    const totalPower = !hasNegativeLobe(channel);
    if ((totalPower && isFarBelowNeighbours(channels, i)) || (!clipped && isConstant(channel))) {
      flagWhere(flag, channel, FLAG.dead, () => true);
      dead.push(channel);
      return;
    }
    if (clipped && flagWhere(flag, channel, FLAG.saturated, (power) => power === tops[i])) saturated.push(channel);
    const dropout = dropoutLevel(channel);
    if (totalPower && dropout > 0) flagWhere(flag, channel, FLAG.dead, (power) => power < dropout);
  });
  if (dead.length > 0) {
    warn(
      'dead-channel',
      `left out ${nameChannels(dead)} as dead: the power is constant, or far below the other channels'`,
    );
  }
  if (saturated.length > 0) {
    warn(
      'saturated-channel',
      `the power is clipped in ${nameChannels(saturated)}. Clipped samples are left out, but a receiver that compresses below its ceiling makes the beam look wider: record with less gain`,
    );
  }
}

/** An antenna that moves onto a source and off it again makes edges as sharp as those of interference. */
function isScanned({ rows }: ChannelSeries, start: number, end: number, moved: Moved): boolean {
  const [before, after] = [rows[start - 1] ?? rows[start], rows[end] ?? rows[end - 1]];
  return moved(before, rows[start]) || moved(rows[end - 1], after) || moved(before, after);
}

function flagInterference(flag: Uint8Array, channel: ChannelSeries, moved: Moved, limits: InterferenceLimits): void {
  const flagFound = (find: typeof findRaisedRuns): boolean => {
    const runs = find(channel, limits).filter(([start, end]) => !isScanned(channel, start, end, moved));
    for (const [start, end] of runs) flagRun(flag, channel.rows.subarray(start, end));
    if (runs.length > 0) dropFlagged(channel, flag);
    return runs.length > 0;
  };
  dropFlagged(channel, flag);
  // Before any part of such a burst is taken for a spike, as its edges would go with it. And again with the spikes gone.
  flagFound(findAbruptRuns);
  let round = 0;
  while (round < ROUNDS && flagFound(findRaisedRuns)) round++;
  if (round > 0) flagFound(findAbruptRuns);
}

/** Adds to the flags of one receiver in one recording, whose samples are in order of time, and mends their powers. */
export function flagRecording(
  samples: Samples,
  moved: Moved,
  options: InterferenceLimits & { mend: boolean },
  warn: Warn,
  findings: Findings,
): void {
  const { flag } = samples;
  const channels = options.mend ? withoutFalseReadings(samples, moved, findings) : splitChannels(samples);
  noteCoarseLevels(samples, channels, findings);
  noteAlternateChannels(samples, channels, findings);
  flagReceiverFaults(flag, channels, moved, warn);
  for (const channel of channels) flagInterference(flag, channel, moved, options);
  joinAcrossChannels(flag);
  if (!options.mend) return;
  for (const channel of channels) dropFlagged(channel, flag);
  mendGainSteps(samples, channels, moved, findings);
}
