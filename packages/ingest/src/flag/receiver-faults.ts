import { extent, median, quantile } from '@driftbeam/numerics';
import type { Moved } from './antenna-moves';
import type { ChannelSeries } from './channel-series';

/** Channels on each side, and the ratio of frequencies within which their gains can be expected to be alike. */
const NEIGHBOURS = 3;
const NEIGHBOUR_RATIO = 1.1;
/** A dead channel stays under this share of its neighbours' background. Working ones differ by up to ten times. */
const DEAD_SHARE = 0.05;
const DROPOUT_SHARE = 1e-3;
/** A background this many sigmas above zero is total power, which noise cannot bring down to nothing. */
const TOTAL_POWER_SIGMAS = 10;
/** How many distinct values under the highest are compared with it. */
const LOWER_LEVELS = 4;
/** Rounding a smooth peak puts at most 2.4 times as many samples on the top level as on the next. */
const PILE_UP_RATIO = 3;
/** Levels this many quanta apart are too fine for rounding to make equal readings. */
const FINE_QUANTA = 10;
/** A receiver that fails gives nothing, or one marker. A lobe goes through many values, far below zero. */
const LOBE_LEVELS = 4;
const LOBE_SIGMAS = 6;
/** The power at one point of a stepped scan keeps within this share of its height. */
const DWELL_SHARE = 0.1;

export const isConstant = ({ quantum }: ChannelSeries): boolean => quantum === Infinity;

/** Whether the channel is the difference of two switched beams, whose low readings are no fault. */
export function hasNegativeLobe({ power, noise }: ChannelSeries): boolean {
  const depth = -LOBE_SIGMAS * noise;
  return extent(power)[0] < depth && new Set(power.filter((value) => value < depth)).size >= LOBE_LEVELS;
}

/** Whether the channel at `index`, in a list in order of frequency, stays far below those beside it. */
export function isFarBelowNeighbours(channels: readonly ChannelSeries[], index: number): boolean {
  const own = channels[index];
  const backgrounds = channels
    .slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1)
    .filter(
      (other) => other !== own && Math.abs(Math.log(other.frequencyMhz / own.frequencyMhz)) < Math.log(NEIGHBOUR_RATIO),
    )
    .map((other) => other.background);
  const limit = DEAD_SHARE * median(backgrounds);
  return backgrounds.length >= 2 && limit > 0 && own.background < limit && quantile(own.power, 0.95) < limit;
}

/** The power under which a reading means that the receiver gave nothing, or -Infinity if none does. */
export function dropoutLevel({ power, background, noise }: ChannelSeries): number {
  const level = DROPOUT_SHARE * background;
  const reached = level > 0 && extent(power)[0] < level;
  return reached && background > TOTAL_POWER_SIGMAS * noise ? level : -Infinity;
}

function levelBelow(power: Float64Array, bound: number): { value: number; count: number } {
  let value = -Infinity;
  let count = 0;
  for (let i = 0; i < power.length; i++) {
    if (power[i] === value) count++;
    else if (power[i] > value && power[i] < bound) [value, count] = [power[i], 1];
  }
  return { value, count };
}

/** Whether all the readings of `top` are from one point of a stepped scan, where equal readings are to be expected. */
function isOneDwell({ power, rows, background }: ChannelSeries, top: number, moved: Moved): boolean {
  const peak = power.indexOf(top);
  let [first, end] = [peak, peak + 1];
  while (first > 0 && !moved(rows[peak], rows[first - 1])) first--;
  while (end < rows.length && !moved(rows[peak], rows[end])) end++;
  return power.lastIndexOf(top) < end && top - extent(power.subarray(first, end))[0] < DWELL_SHARE * (top - background);
}

/** The channel's highest reading, if more samples pile up on it than rounding explains. */
export function ceilingOf(channel: ChannelSeries, moved: Moved): number | undefined {
  const { power, quantum } = channel;
  const top = levelBelow(power, Infinity);
  if (top.count < PILE_UP_RATIO) return undefined;
  let [level, usual] = [top, 0];
  for (let k = 0; k < LOWER_LEVELS; k++) {
    level = levelBelow(power, level.value);
    if (level.count === 0) return undefined;
    usual = Math.max(usual, level.count);
  }
  const expected = PILE_UP_RATIO * usual;
  const fine = top.value - level.value > LOWER_LEVELS * FINE_QUANTA * quantum;
  const pilesUp = top.count >= (fine ? expected : expected + 4 * Math.sqrt(expected));
  return pilesUp && !isOneDwell(channel, top.value, moved) ? top.value : undefined;
}
