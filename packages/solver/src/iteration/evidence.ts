// Chooses between priors by their evidence: the likelihood of the data, with the parameters integrated out.
import { extent, groupBy, sum } from '@driftbeam/numerics';
import { dot, factorInPlace, solveLower, solveLowerEach } from '../algebra/cholesky';
import { addPriors, type Prior, priorCost } from '../algebra/priors';
import { subtractGram } from '../algebra/products';
import type { PriorChoice } from '../problem';

const { exp, log, max, min, sqrt } = Math;

const LARGE_BLOCK = 100;
/** A candidate this far below the best, in the logarithm, has under 2 % of its weight. */
const UNLIKELY = 4;

/** Normal equations, in their lower triangle. */
export interface Equations {
  normal: Float64Array;
  gradient: Float64Array;
}

/** The equations of a block, with the `others` eliminated. They are NaN if those are not fixed. */
function blockAlone(
  first: number,
  count: number,
  others: readonly number[],
  { normal, gradient }: Equations,
): Equations {
  const size = gradient.length;
  const entries = (rows: readonly number[], columns: readonly number[]): Float64Array => {
    const matrix = new Float64Array(rows.length * columns.length);
    for (let a = 0, at = 0; a < rows.length; a++)
      for (let b = 0; b < columns.length; b++)
        matrix[at++] = normal[max(rows[a], columns[b]) * size + min(rows[a], columns[b])];
    return matrix;
  };
  const own = Array.from({ length: count }, (_, k) => first + k);
  const [factor, ties, alone] = [entries(others, others), entries(own, others), entries(own, own)];
  if (!factorInPlace(factor, others.length)) factor.fill(NaN);
  solveLowerEach(factor, others.length, ties);
  subtractGram(ties, count, alone, (j) => j * count);
  const pull = solveLower(factor, new Float64Array(others.map((k) => gradient[k])));
  return {
    normal: alone,
    gradient: new Float64Array(own.map((index, j) => gradient[index] - dot(pull, ties.subarray(j * others.length)))),
  };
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

/** For a large block, each family is taken to have one peak, and is followed from its middle only while it stays likely. */
function logOddsOf({ count, candidates }: PriorChoice, logOddsAt: (index: number) => number): number[] {
  if (count < LARGE_BLOCK) return candidates.map((_, index) => logOddsAt(index));
  const logOdds = candidates.map(() => -Infinity);
  for (const family of groupBy(candidates.keys(), (index) => candidates[index].family).values()) {
    const middle = family.length >> 1;
    let best = -Infinity;
    for (const run of [family.slice(middle), family.slice(0, middle).reverse()]) {
      for (const index of run) {
        best = max(best, (logOdds[index] = logOddsAt(index)));
        if (logOdds[index] < best - UNLIKELY) break;
      }
    }
  }
  return logOdds;
}

/**
 * The priors whose variances are those of the likeliest family, weighted by their probability. `equations` hold the priors
 * of every other block. The result counts from the block's start.
 */
export function likelyPriors(
  choice: PriorChoice,
  all: readonly PriorChoice[],
  shared: Float64Array,
  equations: Equations,
): Prior[] {
  const { first, count, candidates } = choice;
  // Other large blocks are held as they stand, since eliminating them would cost far more than the fit itself.
  const leftOut = all.filter((other) => other === choice || other.count >= LARGE_BLOCK);
  const others = [...shared.keys()].filter((k) =>
    leftOut.every((block) => k < block.first || k >= block.first + block.count),
  );
  const alone = blockAlone(first, count, others, equations);
  const values = shared.subarray(first, first + count);
  const logOdds = logOddsOf(
    choice,
    (index) => log(candidates[index].odds) + logEvidence(alone, values, candidates[index].priors),
  );
  const [, best] = extent(logOdds);
  const likeliest = candidates[logOdds.indexOf(best)] ?? candidates[0];
  const weights = logOdds.map((value, i) => (candidates[i].family === likeliest.family ? exp(value - best) : 0));
  return likeliest.priors.map((prior, k) => {
    const sigma = sqrt(sum(candidates.map(({ priors }, i) => weights[i] * priors[k].sigma ** 2)) / sum(weights));
    return { ...prior, sigma, trueSigma: prior.trueSigma && (sigma * prior.trueSigma) / prior.sigma };
  });
}
