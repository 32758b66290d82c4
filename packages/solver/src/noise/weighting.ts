import type { Rows } from '../rows';
import { NodeEquations, type Process } from './markov-chain';

/** A residual of this many sigma gets half the weight. The fit then keeps 97 % of its efficiency on normal noise. */
export const CAUCHY_SIGMAS = 3;
const ROUNDS = 3;

/** Each row's weight, and its residual with the process taken out. The next weighting overwrites both. */
export interface Weighting {
  weight: Float64Array;
  cleaned: Float64Array;
  equations: NodeEquations;
}

let room = new Float64Array();

/** `unknownVariance` is that of the process which `misfit` still holds. It counts as noise when a row is judged. */
function writeWeights(
  variance: Float64Array,
  carrier: Float64Array,
  misfit: Float64Array,
  unknownVariance: number,
  weight: Float64Array,
): void {
  const leniency = CAUCHY_SIGMAS ** -2;
  for (let i = 0; i < weight.length; i++) {
    const judged = variance[i] + unknownVariance * carrier[i] * carrier[i];
    weight[i] = judged / (variance[i] * (judged + misfit[i] * misfit[i] * leniency));
  }
}

/** Cauchy weights and the process depend on each other, so they are found in turn. */
export function weigh({ tau, carrier, residual, variance }: Omit<Rows, 'blocks'>, process: Process): Weighting {
  if (room.length < 2 * tau.length) room = new Float64Array(2 * tau.length);
  const [weight, cleaned] = [room.subarray(0, tau.length), room.subarray(tau.length, 2 * tau.length)];
  const equations = new NodeEquations(process.nodes);
  for (let round = 0; round < ROUNDS; round++) {
    writeWeights(variance, carrier, round === 0 ? residual : cleaned, round === 0 ? process.sigma ** 2 : 0, weight);
    equations.gather(tau, carrier, residual, weight);
    equations.factor(process.sigma, process.memory);
    equations.solve();
    equations.clean(tau, carrier, residual, cleaned);
  }
  return { weight, cleaned, equations };
}
