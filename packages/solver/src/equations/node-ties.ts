// Eliminates the process's nodes from a group's normal matrix, in order of time.
import type { NodeEquations } from '../noise/markov-chain';

/** Nodes are taken from the normal matrix this many at a time, which saves trips through memory. */
const BATCH = 8;
/** Where the carrier is too faint for the samples to say this much of a node, the node takes nothing from them. */
const LEAST_EVIDENCE = 1e-3;
/** Ties fade along the chain. One that has fallen to this share of its column's largest is dropped, and costs no more. */
const FADED_SHARE = 1e-7;
/** This keeps clear of subnormal numbers, which are very slow. */
const LEAST_TIE = 1e-9;

/**
 * Takes the outer products of a batch of interleaved vectors from the lower triangle. Only the `live` rows are not zero.
 * Two rows at once share their loads. One entry of each pair falls above the diagonal.
 */
function subtractOuterProducts(normal: Float64Array, size: number, batch: Float64Array, live: Int32Array): void {
  for (let j = live.length - 1; j >= 0; j -= 2) {
    const upper = live[j > 0 ? j - 1 : 0];
    const lower = live[j];
    const p = lower * BATCH;
    const q = upper * BATCH;
    // prettier-ignore
    const a0 = batch[p], a1 = batch[p + 1], a2 = batch[p + 2], a3 = batch[p + 3],
      a4 = batch[p + 4], a5 = batch[p + 5], a6 = batch[p + 6], a7 = batch[p + 7],
      b0 = batch[q], b1 = batch[q + 1], b2 = batch[q + 2], b3 = batch[q + 3],
      b4 = batch[q + 4], b5 = batch[q + 5], b6 = batch[q + 6], b7 = batch[q + 7];
    for (let k = 0; k <= j; k++) {
      const column = live[k];
      const r = column * BATCH;
      // prettier-ignore
      const c0 = batch[r], c1 = batch[r + 1], c2 = batch[r + 2], c3 = batch[r + 3],
        c4 = batch[r + 4], c5 = batch[r + 5], c6 = batch[r + 6], c7 = batch[r + 7];
      normal[lower * size + column] -= a0 * c0 + a1 * c1 + a2 * c2 + a3 * c3 + a4 * c4 + a5 * c5 + a6 * c6 + a7 * c7;
      if (j === 0) break;
      normal[upper * size + column] -= b0 * c0 + b1 * c1 + b2 * c2 + b3 * c3 + b4 * c4 + b5 * c5 + b6 * c6 + b7 * c7;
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
  /** For each column, the size below which its ties are dropped. */
  private readonly faded: Float64Array;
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
    this.faded = new Float64Array(size).fill(LEAST_TIE);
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
    const { early, late, carried, faded, batch, equations, open, batched } = this;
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
      const size = Math.abs(whole);
      if (FADED_SHARE * size > faded[k]) faded[k] = FADED_SHARE * size;
      const tie = size > faded[k] ? whole : 0;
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
