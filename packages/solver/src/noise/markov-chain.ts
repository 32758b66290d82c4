// Correlated noise as a hidden process s(t), which adds carrier · s to each row. It is piecewise linear between evenly
// spaced nodes, and the nodes form a first-order Markov chain, so its equations are tridiagonal.
const { exp, log } = Math;

export interface Process {
  nodes: number;
  /** Standard deviation of s. */
  sigma: number;
  /** Its correlation time, in node spacings. */
  memory: number;
}

/**
 * Where a sample lies among the nodes: the whole part is the node before it, and the rest the share of the next.
 * The last sample falls just short of the last node.
 */
export const nodePosition = (tau: number, nodes: number): number => (tau + 1) * 0.4999999995 * (nodes - 1);

export class NodeEquations {
  private readonly diagonal: Float64Array;
  private readonly beside: Float64Array;
  private readonly drive: Float64Array;
  /** The factors of L D Lᵀ: `links[k]` joins node k to the one before. */
  readonly pivots: Float64Array;
  readonly links: Float64Array;
  readonly solution: Float64Array;
  /** A node's pivot when there are no samples. */
  private precision = NaN;
  /** The variance of the process, summed over the nodes that move together. */
  private slowVariance = NaN;

  constructor(readonly nodes: number) {
    const all = new Float64Array(6 * nodes);
    const part = (k: number): Float64Array => all.subarray(k * nodes, (k + 1) * nodes);
    [this.diagonal, this.beside, this.drive, this.pivots, this.links, this.solution] = [0, 1, 2, 3, 4, 5].map(part);
  }

  /** Sets up the equations for samples in order of time. There are as many as `tau` holds. */
  gather(tau: Float32Array, carrier: Float64Array, residual: Float64Array, weight: Float64Array): void {
    const { nodes, diagonal, beside, drive } = this;
    diagonal.fill(0);
    beside.fill(0);
    drive.fill(0);
    for (let i = 0; i < tau.length;) {
      let position = nodePosition(tau[i], nodes);
      const k = position | 0;
      // Sums over the samples between two nodes, by the powers of their share of the later one.
      let square0 = 0;
      let square1 = 0;
      let square2 = 0;
      let drive0 = 0;
      let drive1 = 0;
      do {
        const share = position - k;
        const weighted = weight[i] * carrier[i];
        const square = weighted * carrier[i];
        const pull = weighted * residual[i];
        square0 += square;
        square1 += square * share;
        square2 += square * share * share;
        drive0 += pull;
        drive1 += pull * share;
      } while (++i < tau.length && (position = nodePosition(tau[i], nodes)) < k + 1);
      diagonal[k] += square0 - 2 * square1 + square2;
      diagonal[k + 1] += square2;
      beside[k + 1] += square1 - square2;
      drive[k] += drive0 - drive1;
      drive[k + 1] += drive1;
    }
  }

  /** Factors the equations, and gives what the process adds to -2 log(likelihood) once it is integrated out. */
  factor(sigma: number, memory: number): number {
    const { nodes, pivots, links, solution } = this;
    this.slowVariance = sigma * sigma * 2 * memory;
    const carry = exp(-1 / memory);
    const precision = 1 / (sigma * sigma * (1 - carry * carry));
    this.precision = precision;
    let explained = 0;
    let logDeterminant = log(1 / (1 - carry * carry));
    let product = 1;
    for (let k = 0; k < nodes; k++) {
      const beside = this.beside[k] - carry * precision;
      links[k] = k === 0 ? 0 : beside / pivots[k - 1];
      pivots[k] =
        this.diagonal[k] + precision * (k === 0 || k === nodes - 1 ? 1 : 1 + carry * carry) - links[k] * beside;
      solution[k] = this.drive[k] - (k === 0 ? 0 : links[k] * solution[k - 1]);
      explained += (solution[k] * solution[k]) / pivots[k];
      // One logarithm serves many nodes.
      product *= pivots[k] / precision;
      if (product > 1e100 || k === nodes - 1) {
        logDeterminant += log(product);
        product = 1;
      }
    }
    return logDeterminant - explained;
  }

  /** After `factor`, turns `solution` into the likeliest s at each node. */
  solve(): void {
    const { nodes, pivots, links, solution } = this;
    for (let k = nodes - 1; k >= 0; k--)
      solution[k] = solution[k] / pivots[k] - (k < nodes - 1 ? links[k + 1] * solution[k + 1] : 0);
  }

  /** After `solve`, writes each residual less the process. */
  clean(tau: Float32Array, carrier: Float64Array, residual: Float64Array, cleaned: Float64Array): void {
    const { nodes, solution } = this;
    for (let i = 0; i < tau.length; i++) {
      const position = nodePosition(tau[i], nodes);
      const k = position | 0;
      cleaned[i] = residual[i] - carrier[i] * (solution[k] + (solution[k + 1] - solution[k]) * (position - k));
    }
  }

  /** After `factor`, how much the samples up to a node say of it, against what the process itself does. */
  evidenceAt(node: number): number {
    return node === this.nodes - 1 ? Infinity : (this.pivots[node] - this.precision) * this.slowVariance;
  }
}
