import { errorModes, factorInPlace, solveLower, solveUpper } from './cholesky';
import { robustSigma } from './statistics';

const { abs, max } = Math;

/** A residual of this many sigma gets half the weight. The fit then keeps 97 % of its efficiency on normal noise. */
export const CAUCHY_SIGMAS = 3;

/** What is known beforehand: the sum of `weights[k] * parameters[first + k]` is `value` ± `sigma`. */
export interface Prior {
  first: number;
  weights: readonly number[];
  value: number;
  sigma: number;
}

export interface Problem {
  observed: ArrayLike<number>;
  /** Returns the model of a row, and writes its derivatives by the parameters into a zeroed `slopes`. */
  model(row: number, parameters: Float64Array, slopes: Float64Array): number;
  start: ArrayLike<number>;
  /** The noise of each row over the common scale. */
  relativeNoise?: ArrayLike<number>;
  /** The common scale. Without it, it is estimated from the residuals. */
  noise?: number;
  /** Priors stay outside the robust loss. */
  priors?: readonly Prior[];
}

export interface Fit {
  parameters: Float64Array;
  /** Observed less model, over the relative noise. */
  residuals: Float64Array;
  noise: number;
  modes(): Float64Array[];
}

/** Adds priors to normal equations (lower triangle, when given) and to their right-hand side. */
export function addPriors(
  priors: readonly Prior[],
  parameters: Float64Array,
  gradient: Float64Array,
  normal?: Float64Array,
): void {
  for (const { first, weights, value, sigma } of priors) {
    const misfit = weights.reduce((rest, weight, k) => rest - weight * parameters[first + k], value);
    weights.forEach((weight, k) => {
      gradient[first + k] += (weight * misfit) / sigma ** 2;
      if (!normal) return;
      for (let j = 0; j <= k; j++)
        normal[(first + k) * gradient.length + first + j] += (weight * weights[j]) / sigma ** 2;
    });
  }
}

const MAX_ITERATIONS = 60;
const MAX_HALVINGS = 8;
/** The fit ends when a step is shorter than this many sigma. */
const TOLERANCE_SIGMAS = 0.1;

/** Fits a model with few parameters by reweighted Gauss-Newton steps on a Cauchy loss. Undefined if that fails. */
export function fitRobustly(problem: Problem): Fit | undefined {
  const { observed, relativeNoise, priors = [] } = problem;
  const size = problem.start.length;
  const count = observed.length;
  const slopes = new Float64Array(count * size);
  const scratch = new Float64Array(size);
  const residuals = new Float64Array(count);
  let scale = 0;
  for (let i = 0; i < count; i++) scale = max(scale, abs(observed[i]));

  const evaluate = (parameters: Float64Array): void => {
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < size; k++) scratch[k] = 0;
      const weight = relativeNoise ? 1 / relativeNoise[i] : 1;
      residuals[i] = (observed[i] - problem.model(i, parameters, scratch)) * weight;
      for (let k = 0; k < size; k++) slopes[i * size + k] = scratch[k] * weight;
    }
  };
  const cost = (parameters: Float64Array, noise: number): number => {
    let total = 0;
    for (let i = 0; i < count; i++) total += Math.log(1 + (residuals[i] / (CAUCHY_SIGMAS * noise)) ** 2);
    return priors.reduce(
      (all, { first, weights, value, sigma }) =>
        all + (weights.reduce((rest, weight, k) => rest - weight * parameters[first + k], value) / sigma) ** 2,
      total * CAUCHY_SIGMAS ** 2,
    );
  };

  let parameters = new Float64Array(problem.start);
  evaluate(parameters);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    // The floor keeps noiseless data from dividing by zero.
    const noise = problem.noise ?? max(robustSigma(residuals), 1e-9 * scale, 1e-100);
    const normal = new Float64Array(size * size);
    const step = new Float64Array(size);
    for (let i = 0, row = 0; i < count; i++, row += size) {
      const weight = 1 / (noise * noise + (residuals[i] / CAUCHY_SIGMAS) ** 2);
      for (let j = 0; j < size; j++) {
        const weighted = weight * slopes[row + j];
        if (weighted === 0) continue;
        step[j] += weighted * residuals[i];
        for (let k = 0; k <= j; k++) normal[j * size + k] += weighted * slopes[row + k];
      }
    }
    addPriors(priors, parameters, step, normal);
    if (!factorInPlace(normal, size)) return undefined;
    const stepSigmas = Math.hypot(...solveLower(normal, step));
    if (stepSigmas < TOLERANCE_SIGMAS) return { parameters, residuals, noise, modes: () => errorModes(normal, size) };
    solveUpper(normal, step);
    // A step of a few sigma stays where the model is linear, and needs no check.
    const before = stepSigmas > 3 ? cost(parameters, noise) : undefined;
    const from = parameters;
    for (let halvings = 0; ; halvings++) {
      if (halvings > MAX_HALVINGS) return undefined;
      parameters = from.map((value, k) => value + step[k] / 2 ** halvings);
      evaluate(parameters);
      if (before === undefined || cost(parameters, noise) <= before) break;
    }
  }
  return undefined;
}

/** A robust fit of `observed` by a combination of each row's `terms`. */
export function fitLinear(
  terms: readonly (readonly number[])[],
  problem: Omit<Problem, 'model' | 'start'> & Partial<Pick<Problem, 'start'>>,
): Fit | undefined {
  return fitRobustly({
    start: terms[0].map(() => 0),
    ...problem,
    model(row, parameters, slopes) {
      let value = 0;
      for (let k = 0; k < slopes.length; k++) value += (slopes[k] = terms[row][k]) * parameters[k];
      return value;
    },
  });
}
