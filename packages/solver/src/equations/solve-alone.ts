import { dot, solveLower, solveUpper } from '../algebra/cholesky';
import { unpacked } from '../algebra/packed';
import { type Prior, priorCost } from '../algebra/priors';
import type { Group } from '../group';
import { factorOwn, ownPull } from './eliminate';
import type { GroupEquations } from './equations';

export interface Estimate {
  value: number;
  sigma: number;
}

/** What one group says of each own parameter under other priors, with the shared parameters held. Undefined if it does not fix them. */
export function solveAlone(
  group: Group,
  { normal, gradient }: GroupEquations,
  priors: readonly Prior[],
): ((index: number) => Estimate) | undefined {
  const factor = new Float64Array(group.own.length ** 2);
  if (!factorOwn(unpacked(normal, group.localColumns), group, priors, factor)) return undefined;
  const step = solveUpper(factor, ownPull(group, priors, factor, gradient));
  return (index) => {
    const unit = new Float64Array(step.length);
    unit[index] = 1;
    solveLower(factor, unit);
    return { value: group.own[index] + step[index], sigma: Math.sqrt(dot(unit, unit)) };
  };
}

/**
 * For some priors of a group's own parameters: the sum of their squared misfits in sigmas, and how many of them the data
 * overrule. The ratio of the two is a better factor for their variances (MacKay 1992). `factor` is the reduction's under them.
 */
export function evidenceOfScatter(
  own: Float64Array,
  factor: Float64Array,
  priors: readonly Prior[],
): { squares: number; fixed: number } {
  const row = new Float64Array(own.length);
  let fixed = priors.length;
  for (const { first, weights, sigma } of priors) {
    row.fill(0).set(weights, first);
    solveLower(factor, row, first);
    fixed -= dot(row, row) / sigma ** 2;
  }
  return { squares: priorCost(priors, own), fixed: Math.max(0, fixed) };
}
