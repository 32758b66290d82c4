import { createHash } from 'node:crypto';

/** A seeded stream (sfc32). Each purpose has its own, so that changing one disturbance leaves the others as they were. */
export class Random {
  private readonly state: Int32Array;

  constructor(...key: (string | number)[]) {
    const digest = createHash('sha256').update(JSON.stringify(key)).digest();
    this.state = Int32Array.from([0, 4, 8, 12], (at) => digest.readInt32LE(at));
  }

  /** Strictly between the limits. */
  uniform(low = 0, high = 1): number {
    const { state } = this;
    const drawn = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + drawn;
    return low + ((high - low) * ((drawn >>> 0) + 0.5)) / 2 ** 32;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** From 0 up to, but not including, `count`. */
  index(count: number): number {
    return Math.floor(this.uniform(0, count));
  }
}

/** A Gaussian process of unit variance whose correlation falls by e in `steps` calls. */
export function wander(random: Random, steps: number): () => number {
  const kept = Math.exp(-1 / steps);
  const fresh = Math.sqrt(1 - kept * kept);
  let value = random.normal();
  return () => (value = kept * value + fresh * random.normal());
}

/** A smooth function of unit variance: a sum of waves of equal amplitude, whose periods are drawn from a range. */
export function waves(random: Random, count: number, shortest: number, longest: number): (at: number) => number {
  const drawn = Array.from({ length: count }, () => ({
    rate: (2 * Math.PI) / random.uniform(shortest, longest),
    phaseRad: random.uniform(0, 2 * Math.PI),
  }));
  return (at) =>
    Math.sqrt(2 / count) * drawn.reduce((sum, { rate, phaseRad }) => sum + Math.sin(rate * at + phaseRad), 0);
}
