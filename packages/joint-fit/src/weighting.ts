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

/** Cauchy weights and the scintillation depend on each other, so they are found in turn. It fills the prediction's spare arrays. */
export function weigh({ tau }: Observations, prediction: Prediction, noise: Noise): Weighting {
  const { total, signal, residual, weight, cleaned } = prediction;
  const count = tau.length;
  const equations = new NodeEquations(noise.nodes);
  const radiometer2 = noise.radiometer ** 2;
  const flicker2 = noise.flicker ** 2;
  const sigma2 = noise.sigma ** 2;
  const floor2 = noise.floor ** 2;
  const leniency = CAUCHY_SIGMAS ** -2;
  for (let round = 0; round < ROUNDS; round++) {
    equations.clear();
    for (let i = 0; i < count; i++) {
      const source2 = signal[i] * signal[i];
      const variance = radiometer2 * total[i] * total[i] + flicker2 * source2 + floor2;
      const misfit = round === 0 ? residual[i] : residual[i] - signal[i] * equations.valueAt(tau[i]);
      // At first the scintillation is unknown, and counts as noise when a sample is judged.
      const share = round === 0 ? variance / (variance + sigma2 * source2) : 1;
      weight[i] = 1 / (variance + misfit * misfit * share * leniency);
      equations.add(tau[i], signal[i], residual[i], weight[i]);
    }
    equations.factor(noise);
    equations.solve();
  }
  for (let i = 0; i < count; i++) cleaned[i] = residual[i] - signal[i] * equations.valueAt(tau[i]);
  return { weight, cleaned: cleaned.subarray(0, count), equations };
}
