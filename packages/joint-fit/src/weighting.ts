import { CAUCHY_SIGMAS } from '@driftbeam/numerics';
import type { Noise } from './noise';
import type { Observations } from './observations';
import type { Prediction } from './predict';
import { NodeEquations } from './scintillation';

const ROUNDS = 3;

/** Each sample's weight, and its residual with the scintillation taken out. */
export interface Weighting {
  weight: Float64Array;
  cleaned: Float64Array;
  equations: NodeEquations;
}

/** The last variance is that of the scintillation which `misfit` still holds. It counts as noise when a sample is judged. */
function writeWeights(
  count: number,
  { total, signal, weight }: Prediction,
  misfit: Float64Array,
  variances: Float64Array,
): void {
  const [radiometer2, flicker2, floor2, unknown2] = [variances[0], variances[1], variances[2], variances[3]];
  const leniency = CAUCHY_SIGMAS ** -2;
  for (let i = 0; i < count; i++) {
    const source2 = signal[i] * signal[i];
    const variance = radiometer2 * total[i] * total[i] + flicker2 * source2 + floor2;
    const judged = variance + unknown2 * source2;
    weight[i] = judged / (variance * (judged + misfit[i] * misfit[i] * leniency));
  }
}

/** Cauchy weights and the scintillation depend on each other, so they are found in turn. It fills the prediction's spare arrays. */
export function weigh({ tau }: Observations, prediction: Prediction, noise: Noise): Weighting {
  const { signal, residual, weight, cleaned } = prediction;
  const equations = new NodeEquations(noise.nodes);
  const variances = Float64Array.of(noise.radiometer ** 2, noise.flicker ** 2, noise.floor ** 2, noise.sigma ** 2);
  for (let round = 0; round < ROUNDS; round++) {
    writeWeights(tau.length, prediction, round === 0 ? residual : cleaned, variances);
    variances[3] = 0;
    equations.gather(tau, signal, residual, weight);
    equations.factor(noise.sigma, noise.memory);
    equations.solve();
    equations.clean(tau, signal, residual, cleaned);
  }
  return { weight, cleaned: cleaned.subarray(0, tau.length), equations };
}
