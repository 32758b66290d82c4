/** What is known beforehand: the sum of `weights[k] * parameters[first + k]` is `value` ± `sigma`. */
export interface Prior {
  first: number;
  weights: readonly number[];
  value: number;
  sigma: number;
  /** What `errorSources` files its share of the errors under. */
  cause?: string;
  /** For a value that the fit holds though it is not known: how far off it may be. This enters only `errorSources`. */
  trueSigma?: number;
}

/** A prior this tight holds its parameter, in any unit in which the others are of order 1 or of an angle in radians. */
export const HELD = 1e-9;

/** A prior on one parameter. A sigma of 0 holds it. */
export const near = (first: number, sigma: number, value = 0): Prior => ({
  first,
  weights: [1],
  value,
  sigma: Math.max(sigma, HELD),
});

/** The same priors, for a block of parameters that starts at `first`. */
export const placedAt = <P extends Prior>(first: number, priors: readonly P[]): P[] =>
  priors.map((prior) => ({ ...prior, first: first + prior.first }));

function misfitOf({ first, weights, value }: Prior, parameters: Float64Array): number {
  let rest = value;
  for (let k = 0; k < weights.length; k++) rest -= weights[k] * parameters[first + k];
  return rest;
}

/** The sum of the squared misfits, in sigmas. */
export const priorCost = (priors: readonly Prior[], parameters: Float64Array): number =>
  priors.reduce((total, prior) => total + (misfitOf(prior, parameters) / prior.sigma) ** 2, 0);

/** Adds priors to the right-hand side of normal equations, and to their lower triangle when it is given. */
export function addPriors(
  priors: readonly Prior[],
  parameters: Float64Array,
  gradient: Float64Array,
  normal?: Float64Array,
): void {
  for (const prior of priors) {
    const { first, weights, sigma } = prior;
    const misfit = misfitOf(prior, parameters);
    for (let k = 0; k < weights.length; k++) {
      const weight = weights[k] / sigma ** 2;
      gradient[first + k] += weight * misfit;
      if (normal) for (let j = 0; j <= k; j++) normal[(first + k) * gradient.length + first + j] += weight * weights[j];
    }
  }
}
