// The work on one pass in one iteration. It depends on nothing but its arguments, so any thread gives the same bits.
import { blockLength } from './blocks';
import { writeCurvature } from './curvature';
import { reduce } from './eliminate';
import { type PassEquations, splitOf } from './equations';
import { gradientOf } from './gradient';
import type { BandModel, PassModel } from './model';
import { estimateNoise, type Noise } from './noise';
import { predict } from './predict';
import { weigh } from './weighting';

export interface Duties {
  /** Whether the parameters have moved since the equations were made. */
  renewGradient: boolean;
  renewCurvature: boolean;
  /** It must follow a new curvature, or new priors. */
  renewReduction: boolean;
  learnNoise: boolean;
  /** Whether a pass's sketch stands in for it. */
  sketchy: boolean;
}

export interface Linearised {
  noise: Noise;
  /** False if the pass does not fix its own parameters. */
  sound: boolean;
}

function scaleAndMirror(normal: Float64Array, size: number, scale: number): void {
  for (let j = 0; j < size; j++) {
    for (let k = 0; k <= j; k++) normal[k * size + j] = normal[j * size + k] *= scale;
  }
}

function writeEquations(
  model: BandModel,
  given: PassModel,
  duties: Duties,
  { gradient, normal }: PassEquations,
): Noise {
  const data = duties.sketchy ? given.sketch : given.data;
  const prediction = predict(model, { ...given, data });
  const noise = duties.learnNoise ? estimateNoise(data, prediction, given.noise, data !== given.data) : given.noise;
  const pass = { ...given, data, noise };
  const weighting = weigh(data, prediction, noise);
  const scale = given.data.tau.length / data.tau.length / noise.inflation;
  gradientOf(model, pass, prediction, weighting, blockLength(given)).forEach(
    (value, k) => (gradient[k] = value * scale),
  );
  if (duties.renewCurvature) {
    writeCurvature(model, pass, prediction, weighting, blockLength(given), normal);
    scaleAndMirror(normal, gradient.length, scale);
  }
  return noise;
}

export function linearise(model: BandModel, pass: PassModel, duties: Duties, into: PassEquations): Linearised {
  const noise = duties.renewGradient ? writeEquations(model, pass, duties, into) : pass.noise;
  return { noise, sound: !duties.renewReduction || reduce(into.normal, splitOf(model, pass), into.reduction) };
}
