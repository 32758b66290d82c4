// Chooses between priors by their evidence: the likelihood of the data, with the parameters integrated out.
import { extent, sum } from '@driftbeam/numerics';
import { dot, factorInPlace, solveLower } from '../algebra/cholesky';
import { addPriors, type Prior, priorCost } from '../algebra/priors';
import type { PriorChoice } from '../problem';

const { exp, log, sqrt } = Math;

/** Normal equations, in their lower triangle. */
export interface Equations {
  normal: Float64Array;
  gradient: Float64Array;
}

/** The equations of a block, with every other parameter eliminated. They are NaN if those are not fixed. */
function blockAlone(first: number, count: number, { normal, gradient }: Equations): Equations {
  const size = gradient.length;
  const others = [...gradient.keys()].filter((k) => k < first || k >= first + count);
  const at = (j: number, k: number): number => (j > k ? normal[j * size + k] : normal[k * size + j]);
  const factor = new Float64Array(others.length ** 2);
  for (let j = 0; j < others.length; j++)
    for (let k = 0; k <= j; k++) factor[j * others.length + k] = normal[others[j] * size + others[k]];
  if (!factorInPlace(factor, others.length)) factor.fill(NaN);
  const whitened = (entry: (k: number) => number): Float64Array =>
    solveLower(factor, new Float64Array(others.map(entry)));
  const ties = Array.from({ length: count }, (_, j) => whitened((k) => at(first + j, k)));
  const pull = whitened((k) => gradient[k]);
  const alone = new Float64Array(count ** 2);
  ties.forEach((tie, j) => {
    for (let k = 0; k <= j; k++) alone[j * count + k] = at(first + j, first + k) - dot(tie, ties[k]);
  });
  return { normal: alone, gradient: new Float64Array(ties.map((tie, j) => gradient[first + j] - dot(tie, pull))) };
}

/** But for a constant that all candidates share. */
function logEvidence(alone: Equations, values: Float64Array, priors: readonly Prior[]): number {
  const size = values.length;
  const [factor, pull] = [alone.normal.slice(), alone.gradient.slice()];
  addPriors(priors, values, pull, factor);
  if (!factorInPlace(factor, size)) return -Infinity;
  const gained = sum(solveLower(factor, pull).map((value, k) => (value * value) / 2 - log(factor[k * size + k])));
  return gained - priorCost(priors, values) / 2 - sum(priors.map(({ sigma }) => log(sigma)));
}

/**
 * The priors whose variances are those of the likeliest family, weighted by their probability. `equations` hold the priors of every
 * other block. The result counts from the block's start.
 */
export function likelyPriors(
  { first, count, candidates }: PriorChoice,
  shared: Float64Array,
  equations: Equations,
): Prior[] {
  const alone = blockAlone(first, count, equations);
  const values = shared.subarray(first, first + count);
  const logOdds = candidates.map(({ odds, priors }) => log(odds) + logEvidence(alone, values, priors));
  const [, best] = extent(logOdds);
  const likeliest = candidates[logOdds.indexOf(best)] ?? candidates[0];
  const weights = logOdds.map((value, i) => (candidates[i].family === likeliest.family ? exp(value - best) : 0));
  return likeliest.priors.map((prior, k) => ({
    ...prior,
    sigma: sqrt(sum(candidates.map(({ priors }, i) => weights[i] * priors[k].sigma ** 2)) / sum(weights)),
  }));
}
