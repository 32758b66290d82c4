// Eliminates the scintillation's nodes from a pass's curvature, in order of time.
import type { NodeEquations } from './scintillation';

/** Nodes are taken from the curvature this many at a time, which saves trips through memory. */
const BATCH = 8;
/** Where the source is too faint for the samples to say this much of a node, the node takes nothing from them. */
const LEAST_EVIDENCE = 1e-3;

/** Takes the outer products of a batch of interleaved vectors from the lower triangle. Only `live` rows are not zero. */
function subtractOuterProducts(normal: Float64Array, size: number, batch: Float64Array, live: Int32Array): void {
  for (let j = 0; j < live.length; j++) {
    const row = live[j] * size;
    const at = live[j] * BATCH;
    const v0 = batch[at];
    const v1 = batch[at + 1];
    const v2 = batch[at + 2];
    const v3 = batch[at + 3];
    const v4 = batch[at + 4];
    const v5 = batch[at + 5];
    const v6 = batch[at + 6];
    const v7 = batch[at + 7];
    for (let k = 0; k <= j; k++) {
      const column = live[k];
      const w = (column * BATCH) | 0;
      normal[(row + column) | 0] -=
        v0 * batch[w] +
        v1 * batch[(w + 1) | 0] +
        (v2 * batch[(w + 2) | 0] + v3 * batch[(w + 3) | 0]) +
        (v4 * batch[(w + 4) | 0] + v5 * batch[(w + 5) | 0] + (v6 * batch[(w + 6) | 0] + v7 * batch[(w + 7) | 0]));
    }
  }
}

export class NodeTies {
  /** The open node's and the next one's products with each term. */
  readonly early: Float64Array;
  readonly late: Float64Array;
  /** The first node that samples can still touch. */
  open = 0;
  /** The last node's ties, once those before it were eliminated. */
  private readonly carried: Float64Array;
  private readonly batch: Float64Array;
  private readonly live: Int32Array;
  private batched = 0;

  constructor(
    private readonly normal: Float64Array,
    private readonly size: number,
    private readonly equations: NodeEquations,
  ) {
    this.early = new Float64Array(size);
    this.late = new Float64Array(size);
    this.carried = new Float64Array(size);
    this.batch = new Float64Array(BATCH * size);
    this.live = new Int32Array(size);
  }

  /** Closes the nodes before `next`. */
  closeUpTo(next: number): void {
    this.close(this.open + 1);
    if (this.open < next) this.close(next);
    if (next === this.equations.nodes) this.flush();
  }

  /** Closes the open node, and those up to `end`. No sample touches these, so their ties are multiples of its own. */
  private close(end: number): void {
    const { early, late, carried, batch, equations, open, batched } = this;
    const { links, pivots } = equations;
    let weight = 1 / pivots[open];
    let fade = 1;
    for (let node = open + 1; node < end; node++) {
      fade *= -links[node];
      weight += (fade * fade) / pivots[node];
    }
    const scale = Math.sqrt(weight);
    const link = links[open];
    for (let k = 0; k < early.length; k++) {
      const whole = early[k] - link * carried[k];
      // Ties fade along the chain. Cutting them off keeps clear of subnormal numbers, which are very slow.
      const tie = whole > 1e-9 || whole < -1e-9 ? whole : 0;
      batch[BATCH * k + batched] = tie * scale;
      carried[k] = tie * fade;
      early[k] = late[k];
      late[k] = 0;
    }
    this.open = end;
    if (equations.evidenceAt(open) > LEAST_EVIDENCE && ++this.batched === BATCH) this.flush();
  }

  private flush(): void {
    const { batch, live, size, batched } = this;
    let count = 0;
    for (let k = 0, at = 0; k < size; k++, at += BATCH) {
      let sum = 0;
      for (let slot = 0; slot < batched; slot++) sum += Math.abs(batch[at + slot]);
      for (let slot = batched; slot < BATCH; slot++) batch[at + slot] = 0;
      if (sum > 0) live[count++] = k;
    }
    subtractOuterProducts(this.normal, size, batch, live.subarray(0, count));
    this.batched = 0;
  }
}
