// The strength, memory and flicker of a pass's scintillation, by their likelihood.
import type { Noise } from './noise';
import type { Observations } from './observations';
import type { Prediction } from './predict';
import { NodeEquations, type Scintillation } from './scintillation';

const { exp, log, max, min, sqrt } = Math;

const PROBE_FACTOR = 1.5;

/** One step towards the minimum along a parameter's logarithm, by the parabola through three values. */
function improve(value: number, [low, high]: readonly [number, number], costAt: (value: number) => number): number {
  const [below, here, above] = [value / PROBE_FACTOR, value, value * PROBE_FACTOR].map(costAt);
  const curvature = below + above - 2 * here;
  const steps = curvature > 0 ? (below - above) / (2 * curvature) : 3 * Math.sign(below - above);
  return min(high, max(low, value * PROBE_FACTOR ** min(2, max(-3, steps))));
}

/** Quick changes show best, and they fix only a product of the two. So the memory is varied with that product held. */
function improveScintillation(equations: NodeEquations, before: Noise, holdMemory: boolean): Scintillation {
  const { bounds } = before;
  const renewed = (memory: number): number => sqrt(1 - exp(-2 / memory));
  const withMemory = (memory: number): Scintillation => ({
    sigma: min(bounds.sigma[1], max(bounds.sigma[0], (sigma * renewed(before.memory)) / renewed(memory))),
    memory,
  });
  const sigma = improve(before.sigma, bounds.sigma, (value) => equations.factor(value, before.memory));
  if (holdMemory) return { sigma, memory: before.memory };
  return withMemory(
    improve(before.memory, bounds.memory, (memory) => equations.factor(withMemory(memory).sigma, memory)),
  );
}

/** Gives a function that sets the equations up from some rows, for a flicker, and gives the white part of their cost. */
function gatherer(
  equations: NodeEquations,
  data: Observations,
  prediction: Prediction,
  rows: Int32Array,
  { radiometer, floor }: Noise,
): (flicker: number) => number {
  const tau = new Float32Array(rows.length);
  const [signal, residual, steady, weight] = [0, 1, 2, 3].map(() => new Float64Array(rows.length));
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k];
    tau[k] = data.tau[i];
    signal[k] = prediction.signal[i];
    residual[k] = prediction.residual[i];
    steady[k] = (radiometer * prediction.total[i]) ** 2 + floor * floor;
  }
  return (flicker) => {
    let cost = 0;
    for (let k = 0; k < tau.length; k++) {
      const variance = steady[k] + flicker * flicker * signal[k] * signal[k];
      weight[k] = 1 / variance;
      cost += residual[k] * residual[k] * weight[k] + log(variance);
    }
    equations.gather(tau, signal, residual, weight);
    return cost;
  };
}

/**
 * Moves `noise` towards the likeliest values for the rows in which the source is `strong`.
 *
 * With `holdMemory` the scintillation stays quick. The misfit of an early model would pass for a slow one, which then
 * lets the beam's broad side keep that misfit.
 */
export function learnScintillation(
  data: Observations,
  prediction: Prediction,
  strong: Int32Array,
  noise: Noise,
  holdMemory: boolean,
): void {
  const equations = new NodeEquations(noise.nodes);
  const gather = gatherer(equations, data, prediction, strong, noise);
  for (let sweep = 0; sweep < 2; sweep++) {
    noise.flicker = improve(
      noise.flicker,
      noise.bounds.flicker,
      (flicker) => gather(flicker) + equations.factor(noise.sigma, noise.memory),
    );
    gather(noise.flicker);
    for (let round = 0; round < 2; round++) Object.assign(noise, improveScintillation(equations, noise, holdMemory));
  }
}
