// The size and the memory of the correlated noise, by their likelihood.
import type { Rows } from '../rows';
import { NodeEquations, type Process } from './markov-chain';

const { exp, log, max, min, sqrt } = Math;

const PROBE_FACTOR = 1.5;

/** `flicker` is white noise in proportion to the carrier: the part of the process that is too fast for its nodes. */
export type FlickeringProcess = Process & { flicker: number };
export type ProcessBounds = Record<'sigma' | 'memory' | 'flicker', readonly [low: number, high: number]>;

/** One step towards the minimum along a parameter's logarithm, by the parabola through three values. */
function improve(value: number, [low, high]: readonly [number, number], costAt: (value: number) => number): number {
  const [below, here, above] = [value / PROBE_FACTOR, value, value * PROBE_FACTOR].map(costAt);
  const bend = below + above - 2 * here;
  const steps = bend > 0 ? (below - above) / (2 * bend) : 3 * Math.sign(below - above);
  return min(high, max(low, value * PROBE_FACTOR ** min(2, max(-3, steps))));
}

/** Quick changes show best, and they fix only a product of the two. So the memory is varied with that product held. */
function improveChain(
  equations: NodeEquations,
  before: Process,
  bounds: ProcessBounds,
  holdMemory: boolean,
): Omit<Process, 'nodes'> {
  const renewed = (memory: number): number => sqrt(1 - exp(-2 / memory));
  const sigma = improve(before.sigma, bounds.sigma, (value) => equations.factor(value, before.memory));
  if (holdMemory) return { sigma, memory: before.memory };
  const sigmaWith = (memory: number): number =>
    min(bounds.sigma[1], max(bounds.sigma[0], (sigma * renewed(before.memory)) / renewed(memory)));
  const memory = improve(before.memory, bounds.memory, (value) => equations.factor(sigmaWith(value), value));
  return { sigma: sigmaWith(memory), memory };
}

/** Moves a process towards the likeliest one for these rows, whose `variance` leaves the flicker out. */
export function learnProcess(
  { tau, carrier, residual, variance }: Omit<Rows, 'blocks'>,
  start: FlickeringProcess,
  bounds: ProcessBounds,
  holdMemory: boolean,
): FlickeringProcess {
  const process = { nodes: start.nodes, sigma: start.sigma, memory: start.memory, flicker: start.flicker };
  const equations = new NodeEquations(process.nodes);
  const weight = new Float64Array(tau.length);
  /** Sets the equations up for a flicker, and gives the white part of their cost. */
  const gather = (flicker: number): number => {
    let cost = 0;
    for (let i = 0; i < tau.length; i++) {
      const white = variance[i] + flicker * flicker * carrier[i] * carrier[i];
      weight[i] = 1 / white;
      cost += residual[i] * residual[i] * weight[i] + log(white);
    }
    equations.gather(tau, carrier, residual, weight);
    return cost;
  };
  for (let sweep = 0; sweep < 2; sweep++) {
    process.flicker = improve(
      process.flicker,
      bounds.flicker,
      (flicker) => gather(flicker) + equations.factor(process.sigma, process.memory),
    );
    gather(process.flicker);
    for (let round = 0; round < 2; round++)
      Object.assign(process, improveChain(equations, process, bounds, holdMemory));
  }
  return process;
}
