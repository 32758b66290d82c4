// When the antenna stood still, allowing for the jitter of its encoders.
import { median } from '@driftbeam/numerics';
import { distanceDeg, type Path, type Stretch, stretchesOf } from './path';

/** The servo of the HartRAO 26 m dish hunts by 0.002° while it stands. */
const LEAST_STILL_DEG = 0.005;
/** Over this many instants a moving antenna gets much further than over one, and a jittering one does not. */
const JITTER_LAG = 7;
const JITTER_STEPS = 4;
/** The sky's rate with a half to spare: an antenna that follows a source stands still on the sky. */
const TRACKING_DEG_PER_S = 1.5 * (360 / 86_164);

function usualMoveDeg(path: Path, lag: number): number {
  return median(Float64Array.from({ length: path.length - lag }, (_, i) => distanceDeg(path, i, i + lag)));
}

/** The largest change of the pointing that is no move. */
export function stillDegOf(path: Path): number {
  if (path.length <= 10 * JITTER_LAG) return LEAST_STILL_DEG;
  const stepDeg = usualMoveDeg(path, 1);
  // A short line of a raster also comes back on itself, but not at each of several lags.
  const jitters = [2, 3, JITTER_LAG].every((lag) => usualMoveDeg(path, lag) < 1.5 * stepDeg);
  return Math.max(LEAST_STILL_DEG, jitters ? JITTER_STEPS * stepDeg : 0);
}

/** The stretches in which the antenna stands or follows the sky. Each instant of a faster move is one of its own. */
export function standsOf(path: Path, stillDeg: number): Stretch[] {
  const { timeUnixS } = path;
  return stretchesOf(
    path.length,
    (i) => distanceDeg(path, i - 1, i) <= stillDeg + TRACKING_DEG_PER_S * (timeUnixS[i] - timeUnixS[i - 1]),
  );
}
