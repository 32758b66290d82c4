import { extent, quantile, sum } from '@driftbeam/numerics';
import { steps } from './channel-series';

/** A pause that comes this often, such as one after each cycle of channels, is part of the cadence. */
const ROUTINE_SHARE = 0.02;
/** In a short recording, so many pauses are still not routine. */
const FEW_BREAKS = 3;
const BREAK_RATIO = 3;

/** The steps between distinct time stamps. */
function pausesOf(timeUnixS: Float64Array): Float64Array {
  const pauses = steps(timeUnixS);
  let count = 0;
  for (let i = 0; i < pauses.length; i++) if (pauses[i] > 0) pauses[count++] = pauses[i];
  return pauses.subarray(0, count);
}

/** How many samples the breaks in a recording would have held, at the rate of the rest of it. */
export function countGapSamples(timeUnixS: Float64Array): number {
  const pauses = pausesOf(timeUnixS);
  const [shortestS, longestS] = extent(pauses);
  if (!(longestS > BREAK_RATIO * shortestS)) return 0;
  const routineS = quantile(pauses, Math.max(0.5, 1 - Math.max(ROUTINE_SHARE, (FEW_BREAKS + 0.5) / pauses.length)));
  let breaks = 0;
  let brokenS = 0;
  for (let i = 0; i < pauses.length; i++) {
    if (pauses[i] <= BREAK_RATIO * routineS) continue;
    breaks++;
    brokenS += pauses[i];
  }
  const meanStepS = (sum(pauses) - brokenS) / (pauses.length - breaks);
  const samplesPerStamp = timeUnixS.length / (pauses.length + 1);
  return Math.round((brokenS / meanStepS - breaks) * samplesPerStamp);
}
