// One Gauss-Newton step of all parameters: how it is found, judged and taken.
import { sum } from '@driftbeam/numerics';
import { covarianceFactorOf, dot, factorInPlace, sigmaOf, solveLower, solveUpper } from '../algebra/cholesky';
import type { Pull } from '../equations/eliminate';
import { type Faint, type Problem, SolverFailure } from '../problem';
import type { Equations } from './evidence';

const { abs, max, min, sqrt } = Math;

/** The fit has converged when no combination of shared parameters moves by more than this many sigma. */
const TOLERANCE_SIGMAS = 0.3;
/** Alternatively, when no parameter but a faint one moves by more than this many of its own sigma. */
const MARGINAL_TOLERANCE_SIGMAS = 0.05;
/** Raising a parameter's diagonal entry by this factor holds it. */
const HOLDING_FACTOR = 1e6;
/** Steps this nearly parallel, each a fixed share of the last, are summed ahead, up to this many times their length. */
const CREEP = { cosine: 0.9, mostBoost: 6 };

export interface Step {
  shared: Float64Array;
  own: Float64Array[];
  /** The step of the shared parameters, in independent sigmas. */
  inSigmas: Float64Array;
  /** The length of that, or of the typical group's own step if that is longer. */
  sigmas: number;
  ownSigmas: number;
  faint: Faint;
}

const lengthOf = (vector: Float64Array): number => sqrt(dot(vector, vector));

/**
 * The factor, with the parameters in reverse order. A problem lists last the blocks that only some groups touch. Those have
 * no products with each other, and the factor keeps these zeros if they come first.
 */
function reversedFactorOf(normal: Float64Array, size: number, held: readonly number[]): Float64Array {
  const factor = new Float64Array(size * size);
  const last = size - 1;
  for (let j = 0; j < size; j++)
    for (let k = 0; k <= j; k++) factor[(last - k) * size + last - j] = normal[j * size + k];
  for (const k of held) factor[(last - k) * (size + 1)] *= HOLDING_FACTOR;
  if (!factorInPlace(factor, size)) throw new SolverFailure('shared-singular');
  return factor;
}

/** `equations` are those of the shared parameters, with their priors and without the groups' own parameters. */
export function findStep(
  { normal, gradient }: Equations,
  pulls: readonly Pull[],
  faint: Faint,
  holdFaint: boolean,
): Step {
  const factor = reversedFactorOf(normal, gradient.length, holdFaint ? faint.held : []);
  const inSigmas = solveLower(factor, gradient.toReversed());
  const ownSigmas = sqrt(sum(pulls.map((pull) => pull.ownDistance)) / pulls.length);
  const sigmas = max(lengthOf(inSigmas), ownSigmas);
  if (!Number.isFinite(sigmas)) throw new SolverFailure('diverged');
  const shared = solveUpper(factor, inSigmas.slice()).reverse();
  return { shared, own: pulls.map((pull) => pull.ownStep(shared)), inSigmas, sigmas, ownSigmas, faint };
}

/** The covariance factor, with nothing held, if the step is short enough to be the last. */
export function covarianceIfLast(
  { shared, sigmas, ownSigmas, faint }: Step,
  { normal }: Equations,
): Float64Array[] | undefined {
  if (ownSigmas >= TOLERANCE_SIGMAS) return undefined;
  const covariance = covarianceFactorOf(reversedFactorOf(normal, shared.length, []), shared.length);
  for (const change of covariance) change.reverse();
  const settled = (change: number, k: number): boolean =>
    faint.all.has(k) || abs(change) < MARGINAL_TOLERANCE_SIGMAS * sigmaOf(covariance, (column) => column[k]);
  return sigmas < TOLERANCE_SIGMAS || shared.every(settled) ? covariance : undefined;
}

/**
 * An old normal matrix can be far off along one direction, in which the fit then creeps or swings. This gives the
 * multiple of the step that ends that, by summing the geometric series. Both steps are in sigmas.
 */
export function boostFor(step: Float64Array, last: Float64Array | undefined): number {
  if (!last) return 1;
  const share = dot(step, last) / dot(last, last);
  const parallel = abs(share) * lengthOf(last) > CREEP.cosine * lengthOf(step);
  return parallel && share < 1 ? min(CREEP.mostBoost, 1 / (1 - share)) : 1;
}

export function takeStep(problem: Problem, { shared, own, faint }: Step, multiple: number): void {
  shared.forEach((change, k) => {
    const reach = faint.all.has(k) ? 1 + abs(problem.shared[k]) : Infinity;
    problem.shared[k] += max(-reach, min(reach, multiple * change));
  });
  problem.groups.forEach((group, g) => own[g].forEach((change, k) => (group.own[k] += multiple * change)));
}
