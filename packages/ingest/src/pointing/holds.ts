// A pointing that repeats: did the antenna stand still, or only its read-out?
import { sum } from '@driftbeam/numerics';
import { lineThrough, type Path, type Stretch, stretchesOf } from './path';

/** With fewer repeats than this the read-out keeps up with the antenna, and the repeats are its pauses. */
const LEAST_REPEATED_SHARE = 0.2;
const LEAST_HOLDS = 8;
/** The power's slope within a hold over that between holds is 1 for a moving antenna and 0 for a stepped one. */
const LEAST_SLOPE_RATIO = 0.6;
const LEAST_SIGMAS = 4;

/** The stretches in which the recorded pointing does not change at all. */
export const holdsOf = ({ length, azimuthDeg, elevationDeg }: Path): Stretch[] =>
  stretchesOf(length, (i) => azimuthDeg[i] === azimuthDeg[i - 1] && elevationDeg[i] === elevationDeg[i - 1]);

/** Whether most steps carry on the way of the last. Those of a flickering or failing read-out go there and back. */
function sweeps({ azimuthDeg, elevationDeg }: Path, holds: readonly Stretch[]): boolean {
  const onward = holds.slice(1, -1).filter(({ first, end }) => {
    const along = (angles: Float64Array): number => (angles[first] - angles[first - 1]) * (angles[end] - angles[first]);
    return along(azimuthDeg) + along(elevationDeg) >= 0;
  });
  return onward.length > holds.length / 2;
}

/** Whether the power goes on changing within the holds as it does from one to the next. In doubt, it does not. */
export function movesWithinHolds(path: Path, holds: readonly Stretch[]): boolean {
  if (holds.length > (1 - LEAST_REPEATED_SHARE) * path.length || !sweeps(path, holds)) return false;
  const lines = holds.map((hold) => lineThrough(path.timeUnixS, path.level, hold));
  const slopes = lines.slice(1, -1).flatMap(({ slopePerS: within, spreadS2: weight }, i) => {
    const [before, after] = [lines[i], lines[i + 2]];
    const between = (after.mean - before.mean) / (after.middleUnixS - before.middleUnixS);
    return weight > 0 && Number.isFinite(between) ? [{ within, between, weight }] : [];
  });
  if (slopes.length < LEAST_HOLDS) return false;
  const leverage = sum(slopes.map(({ between, weight }) => weight * between ** 2));
  const ratio = sum(slopes.map(({ within, between, weight }) => weight * within * between)) / leverage;
  const scatter = sum(slopes.map(({ within, between, weight }) => weight * (within - ratio * between) ** 2));
  return ratio > Math.max(LEAST_SLOPE_RATIO, LEAST_SIGMAS * Math.sqrt(scatter / (slopes.length - 1) / leverage));
}
