// The work on one pass in one iteration. It depends on nothing but its arguments, so any thread gives the same bits.
import type { BandModel, PassModel } from './model';
import { estimateNoise, type Noise } from './noise';
import { gradientOf, normalOf } from './pass-equations';
import { predict } from './predict';
import { weigh } from './weighting';

export interface Duties {
  learnNoise: boolean;
  renewCurvature: boolean;
}

export interface Linearised {
  noise: Noise;
  gradient: Float64Array;
  normal?: Float64Array;
}

export function linearise(model: BandModel, given: PassModel, { learnNoise, renewCurvature }: Duties): Linearised {
  const prediction = predict(model, given);
  const noise = learnNoise ? estimateNoise(given.data, prediction, given.noise) : given.noise;
  const pass = { ...given, noise };
  const weighting = weigh(pass.data, prediction, noise);
  const normal = renewCurvature ? normalOf(model, pass, prediction, weighting) : undefined;
  return { noise, normal, gradient: gradientOf(model, pass, prediction, weighting) };
}
