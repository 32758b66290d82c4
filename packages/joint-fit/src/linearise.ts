// The work on one pass in one iteration. It depends on nothing but its arguments, so any thread gives the same bits.
import { blockLength } from './blocks';
import { ownTerms, sharedColumns } from './columns';
import { curvatureOf } from './curvature';
import { reduce, type Reduction, type Split } from './eliminate';
import { gradientOf } from './gradient';
import type { BandModel, PassModel } from './model';
import { estimateNoise, type Noise } from './noise';
import { predict } from './predict';
import { ownPriors } from './priors';
import { weigh } from './weighting';

export interface Duties {
  learnNoise: boolean;
  renewCurvature: boolean;
  /** Whether a pass's sketch, if it has one, stands in for it. */
  sketchy: boolean;
}

/** One pass's normal equations, in the terms of `termLayout`. */
export interface PassEquations {
  /** Symmetric, with both triangles filled. */
  normal: Float64Array;
  gradient: Float64Array;
}

export interface Linearised {
  noise: Noise;
  gradient: Float64Array;
  /** A new curvature, unless it is a sketchy one, which serves only through its reduction. */
  normal?: Float64Array;
  /** Comes with a new curvature, unless the pass does not fix its own parameters. */
  reduction?: Reduction;
}

export const splitOf = (model: BandModel, pass: PassModel): Split => ({
  own: ownTerms(model, pass),
  priors: ownPriors(model, pass),
  others: sharedColumns(model, pass),
});

function scaleAndMirror(normal: Float64Array, size: number, scale: number): Float64Array {
  for (let j = 0; j < size; j++) {
    for (let k = 0; k <= j; k++) normal[k * size + j] = normal[j * size + k] *= scale;
  }
  return normal;
}

export function linearise(model: BandModel, given: PassModel, duties: Duties): Linearised {
  const data = duties.sketchy ? given.sketch : given.data;
  const prediction = predict(model, { ...given, data });
  const noise = duties.learnNoise ? estimateNoise(data, prediction, given.noise, data !== given.data) : given.noise;
  const pass = { ...given, data, noise };
  const weighting = weigh(data, prediction, noise);
  const scale = given.data.tau.length / data.tau.length / noise.inflation;
  const gradient = gradientOf(model, pass, prediction, weighting, blockLength(given));
  for (let k = 0; k < gradient.length; k++) gradient[k] *= scale;
  if (!duties.renewCurvature) return { noise, gradient };
  const normal = scaleAndMirror(
    curvatureOf(model, pass, prediction, weighting, blockLength(given)),
    gradient.length,
    scale,
  );
  const reduction = reduce(normal, splitOf(model, given));
  return { noise, gradient, reduction, normal: duties.sketchy ? undefined : normal.slice() };
}
