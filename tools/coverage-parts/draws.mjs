// What the cases of every antenna are made with.
import { createHash } from 'node:crypto';

export function drawsOf(seed) {
  let count = 0;
  const share = () => (createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32LE() + 0.5) / 2 ** 32;
  return {
    uniform: (low, high) => low + (high - low) * share(),
    logUniform: (low, high) => Math.exp(Math.log(low) + (Math.log(high) - Math.log(low)) * share()),
    normal: () => Math.sqrt(-2 * Math.log(share())) * Math.cos(2 * Math.PI * share()),
    oneOf: (list) => list[Math.floor(share() * list.length)],
  };
}

/** Seeds in a row spread over two years. */
export const dateOf = (seed) => new Date(Date.UTC(2024, 0, 1 + ((37 * seed) % 731))).toISOString().slice(0, 10);

export const setFlags = (settings) =>
  Object.entries(settings).flatMap(([name, value]) => [
    '--set',
    `simulate.${name}=${Array.isArray(value) ? `[${value}]` : value}`,
  ]);
