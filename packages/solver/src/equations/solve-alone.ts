import { dot, solveLower, solveUpper } from '../algebra/cholesky';
import type { Prior } from '../algebra/priors';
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
  if (!factorOwn(normal, group, priors, factor)) return undefined;
  const step = solveUpper(factor, ownPull(group, priors, factor, gradient));
  return (index) => {
    const unit = new Float64Array(step.length);
    unit[index] = 1;
    solveLower(factor, unit);
    return { value: group.own[index] + step[index], sigma: Math.sqrt(dot(unit, unit)) };
  };
}

/**
 * For own parameters with independent priors of one sigma about 0: the sum of their squares, and how many of them the
 * data fix. The ratio of the two is a better variance for that prior (MacKay 1992). `factor` is the reduction's under it.
 */
export function evidenceOfScatter(
  own: Float64Array,
  factor: Float64Array,
  { first, count }: { first: number; count: number },
  sigma: number,
): { squares: number; fixed: number } {
  let [squares, fixed] = [0, count];
  const unit = new Float64Array(own.length);
  for (let index = first; index < first + count; index++) {
    unit.fill(0)[index] = 1;
    solveLower(factor, unit, index);
    fixed -= dot(unit, unit) / sigma ** 2;
    squares += own[index] ** 2;
  }
  return { squares, fixed: Math.max(0, fixed) };
}
