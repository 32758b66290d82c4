import { quantile, sum } from '@driftbeam/numerics';
import { steps } from './channel-series';

/** A pause that comes this often, such as one after each cycle of channels, is part of the cadence. */
const ROUTINE_SHARE = 0.02;
/** In a short recording, so many pauses are still not routine. */
const FEW_BREAKS = 3;
const BREAK_RATIO = 3;

/** How many samples the breaks in a recording would have held, at the rate of the rest of it. */
export function countGapSamples(timeUnixS: Float64Array): number {
  const pauses = steps(timeUnixS).filter((step) => step > 0);
  const routineS = quantile(pauses, Math.max(0.5, 1 - Math.max(ROUTINE_SHARE, (FEW_BREAKS + 0.5) / pauses.length)));
  const breaks = pauses.filter((pause) => pause > BREAK_RATIO * routineS);
  if (breaks.length === 0) return 0;
  const meanStepS = (sum(pauses) - sum(breaks)) / (pauses.length - breaks.length);
  const samplesPerStamp = timeUnixS.length / (pauses.length + 1);
  return Math.round((sum(breaks) / meanStepS - breaks.length) * samplesPerStamp);
}
