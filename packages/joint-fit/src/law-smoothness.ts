// How smooth the law is decides how well it is known between the sources, and how well the turn is. So it is not
// assumed: the data weigh laws from very smooth to rippled by their evidence, and the prior is the weighted mean.
import { addPriors, dot, extent, factorInPlace, solveLower, sum } from '@driftbeam/numerics';
import { LAW_TERMS, type LawModel } from './law-model';

const { exp, hypot, log, sqrt } = Math;

/** The offset, slope and curvature are in effect free. From the cubic on, a smooth law's terms fall by a fixed ratio. */
const FREE_TERMS_DEG = [10, 10, 5];
const SMOOTH = { cubicDeg: 0.15, ratio: 0.05 };
/** A ripple spreads its size over the terms up to some degree. */
const RIPPLE_SIZES_DEG = [0.001, 0.004, 0.016, 0.06];
const RIPPLE_DEGREES = [4, 5.5, 7, 9];
/** Keeps the highest terms of a smooth law from making the equations ill-conditioned. */
const LEAST_SIGMA_DEG = 1e-7;

function termSigmasDeg(rippleDeg: number, degree: number): number[] {
  return Array.from({ length: LAW_TERMS }, (_, k) => {
    const smooth = FREE_TERMS_DEG[k] ?? SMOOTH.cubicDeg * SMOOTH.ratio ** (k - FREE_TERMS_DEG.length);
    return hypot(smooth, rippleDeg * exp(-((k / degree) ** 4)), LEAST_SIGMA_DEG);
  });
}

const RIPPLED = RIPPLE_SIZES_DEG.flatMap((size) => RIPPLE_DEGREES.map((degree) => termSigmasDeg(size, degree)));
/** Beforehand, a law with no ripple is as likely as all the others together. */
const CANDIDATES = [
  { sigmasDeg: termSigmasDeg(0, 1), odds: RIPPLED.length },
  ...RIPPLED.map((sigmasDeg) => ({ sigmasDeg, odds: 1 })),
];

/** The equations of the law's terms, with every other parameter eliminated. They are NaN if those are not fixed. */
function lawAlone(
  first: number,
  normal: Float64Array,
  gradient: Float64Array,
): { normal: Float64Array; gradient: Float64Array } {
  const size = gradient.length;
  const others = [...gradient.keys()].filter((k) => k < first || k >= first + LAW_TERMS);
  const at = (j: number, k: number): number => (j > k ? normal[j * size + k] : normal[k * size + j]);
  const factor = new Float64Array(others.length ** 2);
  for (let j = 0; j < others.length; j++)
    for (let k = 0; k <= j; k++) factor[j * others.length + k] = normal[others[j] * size + others[k]];
  if (!factorInPlace(factor, others.length)) factor.fill(NaN);
  const whitened = (entry: (k: number) => number): Float64Array =>
    solveLower(factor, new Float64Array(others.map(entry)));
  const ties = Array.from({ length: LAW_TERMS }, (_, j) => whitened((k) => at(first + j, k)));
  const pull = whitened((k) => gradient[k]);
  const alone = new Float64Array(LAW_TERMS ** 2);
  ties.forEach((tie, j) => {
    for (let k = 0; k <= j; k++) alone[j * LAW_TERMS + k] = at(first + j, first + k) - dot(tie, ties[k]);
  });
  return { normal: alone, gradient: new Float64Array(ties.map((tie, j) => gradient[first + j] - dot(tie, pull))) };
}

/**
 * `normal` and `gradient` are the equations of the shared parameters with every prior but the law's, whose terms
 * start at `first`. Gives the sigma of each term.
 */
export function likelyTermSigmasDeg(
  law: LawModel,
  first: number,
  shared: Float64Array,
  normal: Float64Array,
  gradient: Float64Array,
): number[] {
  const size = LAW_TERMS;
  const terms = shared.subarray(first, first + size);
  const alone = lawAlone(first, normal, gradient);
  const logEvidences = CANDIDATES.map(({ sigmasDeg, odds }) => {
    const priors = law.priors(0, sigmasDeg);
    const [factor, pull] = [alone.normal.slice(), alone.gradient.slice()];
    addPriors(priors, terms, pull, factor);
    if (!factorInPlace(factor, size)) return -Infinity;
    const gained = sum(solveLower(factor, pull).map((value, k) => (value * value) / 2 - log(factor[k * size + k])));
    return (
      log(odds) +
      gained -
      sum(priors.map(({ first: at, weights, sigma }) => ((weights[0] * terms[at]) / sigma) ** 2 / 2 + log(sigma)))
    );
  });
  const [, best] = extent(logEvidences);
  const weights = logEvidences.map((logEvidence) => exp(logEvidence - best));
  return Array.from({ length: LAW_TERMS }, (_, k) =>
    sqrt(sum(CANDIDATES.map(({ sigmasDeg }, i) => weights[i] * sigmasDeg[k] ** 2)) / sum(weights)),
  );
}
