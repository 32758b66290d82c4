// Where a pass's equations are kept. Any thread may write them, so they lie in shared memory, and nothing is sent.
import { ownTerms, sharedColumns } from './columns';
import { newReduction, type Reduction, type Split } from './eliminate';
import { type BandModel, type PassModel, termLayout } from './model';
import { ownPriors } from './priors';

/** One pass's normal equations, in the terms of `termLayout`. */
export interface PassEquations {
  /** Symmetric, with both triangles filled. */
  normal: Float64Array;
  gradient: Float64Array;
  reduction: Reduction;
}

const shared = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

export function newEquations(model: BandModel, pass: PassModel): PassEquations {
  const { size } = termLayout(model, pass);
  return {
    normal: shared(size * size),
    gradient: shared(size),
    reduction: newReduction(pass.own.length, model.layout.size, shared),
  };
}

export const splitOf = (model: BandModel, pass: PassModel): Split => ({
  own: ownTerms(model, pass),
  priors: ownPriors(model, pass),
  others: sharedColumns(model, pass),
});
