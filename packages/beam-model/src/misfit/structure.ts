// Residuals that keep one sign over a part of the beam. The fit's weights pass over them as outliers, or as scintillation.
import { extent, maxBy, median, robustSigma } from '@driftbeam/numerics';
import { mostScintillation } from '../observations/noise';
import { longestHole } from './hole';
import { type PassTest, percent } from './misfit';

const { abs, hypot, round, sqrt } = Math;

const CELL_WIDTHS = 0.2;
const REACH_WIDTHS = 1.8;
const LEAST_SAMPLES = 3;
// These are working values: `tools/faults.mjs` measures how many sound recordings exceed them.
const NOISE_SIGMAS = 5;
/** What the form of a sound beam may miss, as a share of the peak. */
const FORM_MISFIT = 0.02;
/** A jump of the clock on the main lobe widens it by the whole break, and leaves little in the residuals. */
const BROKEN = { holeWidths: 0.12, formMisfit: 0.008 };
/** Residuals that raise the variances by more than this are not noise, wherever they lie. */
const MOST_INFLATION = 25;

/** The rows of each cell of the main lobe and its surroundings. */
function cellsOf(along: Float64Array, across: Float64Array): Map<number, number[]> {
  const cells = new Map<number, number[]>();
  for (let i = 0; i < along.length; i++) {
    if (!(along[i] ** 2 + across[i] ** 2 < REACH_WIDTHS ** 2)) continue;
    const key = (round(along[i] / CELL_WIDTHS) + 1024 * round(across[i] / CELL_WIDTHS)) | 0;
    const cell = cells.get(key);
    if (cell) cell.push(i);
    else cells.set(key, [i]);
  }
  return cells;
}

export const structure: PassTest = ({ passes }, p, residuals, label) => {
  const [{ data, noise }, { along, across, residual, response }] = [passes[p], residuals];
  const [holeWidths] = longestHole(data, residuals);
  const isBroken = holeWidths > BROKEN.holeWidths;
  const cells = cellsOf(along, across);
  const scintillation = mostScintillation(data.channels[0].frequencyMhz);
  const filled = [...cells.values()].filter(({ length }) => length >= LEAST_SAMPLES);
  const judged = filled.map((rows) => {
    const values = rows.map((i) => residual[i]);
    const level = median(values);
    return { rows, level, scatter: robustSigma(values, level), response: response[rows[rows.length >> 1]] };
  });
  const usualScatter = median(judged.map(({ scatter }) => scatter));
  const excess = ({ rows, level, scatter, response }: (typeof judged)[number]): number => {
    // A median scatters 1.25 times as much as a mean. A few samples show too little of their scatter.
    const noiseSigma = (1.25 * Math.max(scatter, usualScatter * (1 + 3 / rows.length))) / sqrt(rows.length);
    return (
      abs(level) /
      hypot(NOISE_SIGMAS * noiseSigma, isBroken ? BROKEN.formMisfit : FORM_MISFIT, scintillation * response)
    );
  };
  const worst = judged.length > 0 ? maxBy(judged, excess) : undefined;
  if (!worst || !(excess(worst) > 1))
    return noise.inflation > MOST_INFLATION
      ? { words: `The model leaves slow structure in the residuals of ${label}`, doubt: 0 }
      : undefined;
  const marked = judged.filter((cell) => excess(cell) > excess(worst) / 2).flatMap(({ rows }) => rows);
  const [from, to] = extent(marked.map((i) => data.centreUnixS + data.tau[i] * data.halfSpanS));
  return {
    words: `The fit is poor in ${label}: its residuals have structure on the scale of the beam, up to ${percent(worst.level)} of the peak${isBroken ? ', about a break at which the clock may have jumped' : ''}`,
    doubt: Math.max(abs(worst.level), isBroken ? holeWidths / 2 : 0),
    spanUnixS: [from, to],
  };
};
