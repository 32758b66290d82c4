// Scintillation as a hidden process s(t), common to all channels, that multiplies the source's power by 1 + s.
// It is piecewise linear between evenly spaced nodes, and the nodes form a Markov chain, so its equations are tridiagonal.
const { exp, floor, log, min } = Math;

export interface Scintillation {
  /** Standard deviation of s. */
  sigma: number;
  /** Its correlation time, in node spacings. */
  memory: number;
}

/** Where a sample lies among the nodes: the whole part is the node before it, and the rest the share of the next. */
export const nodePosition = (tau: number, nodes: number): number => min((tau + 1) * 0.5, 1 - 1e-9) * (nodes - 1);

export class NodeEquations {
  private readonly diagonal: Float64Array;
  private readonly beside: Float64Array;
  private readonly drive: Float64Array;
  /** The factors of L D Lᵀ: `links[k]` joins node k to the one before. */
  readonly pivots: Float64Array;
  readonly links: Float64Array;
  readonly solution: Float64Array;

  constructor(readonly nodes: number) {
    [this.diagonal, this.beside, this.drive, this.pivots, this.links, this.solution] = Array.from(
      { length: 6 },
      () => new Float64Array(nodes),
    );
  }

  clear(): void {
    for (const sums of [this.diagonal, this.beside, this.drive]) sums.fill(0);
  }

  add(tau: number, signal: number, residual: number, weight: number): void {
    const position = nodePosition(tau, this.nodes);
    const k = floor(position);
    const late = signal * (position - k);
    const early = signal - late;
    this.diagonal[k] += weight * early * early;
    this.diagonal[k + 1] += weight * late * late;
    this.beside[k + 1] += weight * early * late;
    this.drive[k] += weight * early * residual;
    this.drive[k + 1] += weight * late * residual;
  }

  /** Factors the equations, and gives what the process adds to -2 log(likelihood) once it is integrated out. */
  factor({ sigma, memory }: Scintillation): number {
    const { nodes, pivots, links, solution } = this;
    const carry = exp(-1 / memory);
    const precision = 1 / (sigma * sigma * (1 - carry * carry));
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

  valueAt(tau: number): number {
    const position = nodePosition(tau, this.nodes);
    const k = floor(position);
    return this.solution[k] + (this.solution[k + 1] - this.solution[k]) * (position - k);
  }
}
