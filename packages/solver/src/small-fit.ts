// A robust fit of a few parameters to rows with independent noise.
import { extent, robustSigma } from '@driftbeam/numerics';
import { covarianceFactorOf, factorInPlace, solveLower, solveUpper } from './algebra/cholesky';
import { addPriors, type Prior, priorCost } from './algebra/priors';
import { CAUCHY_SIGMAS } from './noise/weighting';

const { abs, max } = Math;

export interface SmallProblem {
  observed: ArrayLike<number>;
  /** Returns the model of a row, and writes its derivatives by the parameters into a zeroed `slopes`. It runs no fit itself. */
  model(row: number, parameters: Float64Array, slopes: Float64Array): number;
  start: ArrayLike<number>;
  /** The noise of each row over the common scale. */
  relativeNoise?: ArrayLike<number>;
  /** The common scale. Without it, it is estimated from the residuals. */
  noise?: number;
  /** Priors stay outside the robust loss. */
  priors?: readonly Prior[];
  /** Whether parameters are of no use. A fit that keeps to such ones for several steps is given up. */
  astray?(parameters: Float64Array): boolean;
}

export interface SmallFit {
  parameters: Float64Array;
  /** Observed less model, over the relative noise. */
  residuals: Float64Array;
  noise: number;
  covariance(): Float64Array[];
}

const MAX_ITERATIONS = 60;
const MAX_HALVINGS = 8;
const MAX_STEPS_ASTRAY = 6;
/** The fit ends when a step is shorter than this many sigma. */
const TOLERANCE_SIGMAS = 0.1;

/** A problem's weighted residuals, and their slopes row after row, at one set of parameters. */
interface Linearised {
  size: number;
  observed: Float64Array;
  weights: Float64Array;
  residuals: Float64Array;
  slopes: Float64Array;
  rowSlopes: Float64Array;
}

function weightsOf({ observed, relativeNoise }: SmallProblem): Float64Array {
  if (!relativeNoise) return new Float64Array(observed.length).fill(1);
  const weights = new Float64Array(relativeNoise);
  for (let i = 0; i < weights.length; i++) weights[i] = 1 / weights[i];
  return weights;
}

function evaluate(model: SmallProblem['model'], parameters: Float64Array, into: Linearised): void {
  const { size, observed, weights, residuals, slopes, rowSlopes } = into;
  for (let i = 0, at = 0; i < residuals.length; i++) {
    const weight = weights[i];
    residuals[i] = (observed[i] - model(i, parameters, rowSlopes)) * weight;
    for (let k = 0; k < size; k++) {
      slopes[at++] = rowSlopes[k] * weight;
      rowSlopes[k] = 0;
    }
  }
}

function costOf(residuals: Float64Array, noise: number, priors: readonly Prior[], parameters: Float64Array): number {
  let total = 0;
  // One logarithm serves the product of many terms.
  let product = 1;
  for (let i = 0; i < residuals.length; i++) {
    const scaled = residuals[i] / (CAUCHY_SIGMAS * noise);
    product *= 1 + scaled * scaled;
    if (product < 1e50) continue;
    total += Math.log(product);
    product = 1;
  }
  return (total + Math.log(product)) * CAUCHY_SIGMAS ** 2 + priorCost(priors, parameters);
}

function addRows(
  { size, residuals, slopes }: Linearised,
  noise: number,
  gradient: Float64Array,
  normal: Float64Array,
): void {
  for (let i = 0, row = 0; i < residuals.length; i++, row += size) {
    const scaled = residuals[i] / CAUCHY_SIGMAS;
    const weight = 1 / (noise * noise + scaled * scaled);
    for (let j = 0; j < size; j++) {
      const weighted = weight * slopes[row + j];
      if (weighted === 0) continue;
      gradient[j] += weighted * residuals[i];
      for (let k = 0; k <= j; k++) normal[j * size + k] += weighted * slopes[row + k];
    }
  }
}

/** Slopes never leave a fit, so the thousands of small fits of a season share one buffer. */
const SHARED_SLOPES = new Float64Array(1 << 14);

/** Fits a model with few parameters by reweighted Gauss-Newton steps on a Cauchy loss. Undefined if that fails. */
export function fitRobustly(problem: SmallProblem): SmallFit | undefined {
  const { priors = [] } = problem;
  const observed = new Float64Array(problem.observed);
  const size = problem.start.length;
  const count = observed.length;
  const slopes = count * size <= SHARED_SLOPES.length ? SHARED_SLOPES : new Float64Array(count * size);
  const residuals = new Float64Array(count);
  const linearised = {
    size,
    observed,
    weights: weightsOf(problem),
    residuals,
    slopes,
    rowSlopes: new Float64Array(size),
  };
  const normal = new Float64Array(size * size);
  const step = new Float64Array(size);
  // The floor keeps noiseless data from dividing by zero.
  const leastNoise = problem.noise ?? max(1e-9 * max(...extent(observed).map(abs)), 1e-100);

  let parameters = new Float64Array(problem.start);
  evaluate(problem.model, parameters, linearised);
  for (let iteration = 0, stepsAstray = 0; iteration < MAX_ITERATIONS; iteration++) {
    stepsAstray = problem.astray?.(parameters) ? stepsAstray + 1 : 0;
    if (stepsAstray > MAX_STEPS_ASTRAY) return undefined;
    const noise = problem.noise ?? max(robustSigma(residuals), leastNoise);
    addRows(linearised, noise, step.fill(0), normal.fill(0));
    addPriors(priors, parameters, step, normal);
    if (!factorInPlace(normal, size)) return undefined;
    const stepSigmas = Math.sqrt(solveLower(normal, step).reduce((squares, part) => squares + part * part, 0));
    if (stepSigmas < TOLERANCE_SIGMAS)
      return { parameters, residuals, noise, covariance: () => covarianceFactorOf(normal, size) };
    solveUpper(normal, step);
    // A step of a few sigma stays where the model is linear, and needs no check.
    const before = stepSigmas > 3 ? costOf(residuals, noise, priors, parameters) : undefined;
    const from = parameters;
    for (let halvings = 0; ; halvings++) {
      if (halvings > MAX_HALVINGS) return undefined;
      parameters = new Float64Array(size);
      for (let k = 0; k < size; k++) parameters[k] = from[k] + step[k] / (1 << halvings);
      evaluate(problem.model, parameters, linearised);
      if (before === undefined || costOf(residuals, noise, priors, parameters) <= before) break;
    }
  }
  return undefined;
}

/** A robust fit of `observed` by a combination of each row's `terms`. */
export function fitLinear(
  terms: readonly (readonly number[])[],
  problem: Omit<SmallProblem, 'model' | 'start'> & Partial<Pick<SmallProblem, 'start'>>,
): SmallFit | undefined {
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
