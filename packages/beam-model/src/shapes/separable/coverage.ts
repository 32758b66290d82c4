import { type Axis, OTHER_AXIS } from '@driftbeam/core';
import type { Track } from '../beam-shape';
import type { Coverage } from './profile';

/** A Gaussian is at half its height this far out, in widths. */
const HALF_POWER = 0.5;

/**
 * How far the tracks reach along an axis. They support it where the other axis lets through at least half of what it
 * does at the sample nearest the peak. An unmeasured axis has an infinite width.
 */
export function coverageOf(axis: Axis, widths: Record<Axis, number>, tracks: readonly Track[]): Coverage {
  const other = OTHER_AXIS[axis];
  const [perOwn, perOther] = [1 / widths[axis], 1 / widths[other]];
  let [nearest, bestOther] = [Infinity, 0];
  let [measuredFrom, measuredTo, supportedFrom, supportedTo] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { [axis]: along, [other]: across } of tracks) {
    for (let i = 0; i < along.length; i++) {
      const off = (across[i] * perOther) ** 2;
      const distance = off + (along[i] * perOwn) ** 2;
      if (distance < nearest) {
        nearest = distance;
        bestOther = off;
      }
      if (along[i] < measuredFrom) measuredFrom = along[i];
      if (along[i] > measuredTo) measuredTo = along[i];
    }
  }
  // A drift that was aimed at the half-power point lies on either side of it.
  const limit = bestOther + (1.2 * HALF_POWER) ** 2;
  for (const { [axis]: along, [other]: across } of tracks) {
    for (let i = 0; i < along.length; i++) {
      if (!((across[i] * perOther) ** 2 <= limit)) continue;
      if (along[i] < supportedFrom) supportedFrom = along[i];
      if (along[i] > supportedTo) supportedTo = along[i];
    }
  }
  return { measuredFrom, measuredTo, supportedFrom, supportedTo };
}
