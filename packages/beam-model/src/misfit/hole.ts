// A drift that has lost most of its main lobe to flags or a gap is fitted well by many beams, and the fit knows only of one.
import type { Observations } from '../observations/observations';
import type { PassResiduals, PassTest } from './misfit';

/** With a longer hole, one of the half-power points or the peak has no data within a third of a width. */
const LONGEST_WIDTHS = 0.7;
/** A working value: `tools/faults.mjs` checks the error bars that follow. */
const DOUBT_PER_WIDTH = 0.25;

/** The longest stretch of a drift's main lobe with no sample, in widths, and the sample after it. */
export function longestHole(
  { scanWidths, staggered }: Observations,
  { along, across }: PassResiduals,
): [widths: number, at: number] {
  let [longest, at] = [0, 0];
  for (let i = 1; i < along.length && !scanWidths && !staggered; i++) {
    const [low, high] = [Math.min(along[i - 1], along[i]), Math.max(along[i - 1], along[i])];
    const missed = Math.min(high, 1) - Math.max(low, -1);
    if (missed > longest && Math.abs(across[i]) < 1) [longest, at] = [missed, i];
  }
  return [longest, at];
}

export const hole: PassTest = ({ passes }, p, residuals, label) => {
  const [longest, at] = longestHole(passes[p].data, residuals);
  if (longest < LONGEST_WIDTHS) return undefined;
  const { centreUnixS, halfSpanS, tau } = passes[p].data;
  return {
    words: `The fit is poorly held in ${label}: ${longest.toFixed(1)} widths of its main lobe have no good sample`,
    doubt: DOUBT_PER_WIDTH * longest,
    spanUnixS: [centreUnixS + tau[at - 1] * halfSpanS, centreUnixS + tau[at] * halfSpanS],
  };
};
