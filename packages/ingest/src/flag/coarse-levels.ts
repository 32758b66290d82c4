import type { ChannelSeries } from './channel-series';

/** With more levels than this, rounding moves a half-power point by under 1 % of the width. */
const FEW_LEVELS = 24;
/** Noise that changes the level this often makes the rounding average out. */
const DITHERED_SHARE = 0.4;

/** How many levels a channel's readings take, if they are so few that the rounding shapes its transit. */
export function coarseLevels({ power }: ChannelSeries): number | undefined {
  const levels = new Set<number>();
  let changes = 0;
  for (let i = 0; i < power.length; i++) {
    if (levels.add(power[i]).size > FEW_LEVELS) return undefined;
    if (i > 0 && power[i] !== power[i - 1]) changes++;
  }
  return levels.size > 1 && changes < DITHERED_SHARE * power.length && power.length > 2 * FEW_LEVELS
    ? levels.size
    : undefined;
}
