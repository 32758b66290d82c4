// The matrix of one pass's normal equations, in the terms of `termLayout`, with the scintillation's nodes eliminated.
import { BASES, blockFactors, LINK_BASE, LINK_TERM } from './blocks';
import { type BandModel, OWN, type PassModel, termLayout } from './model';
import { NodeTies } from './node-ties';
import { feedsOf, type Prediction } from './predict';
import { nodePosition } from './scintillation';
import type { Weighting } from './weighting';

/** A sample's derivatives: the bases, four coefficients of A, four of B, its channel's sin ε, and its channel's gain. */
const ROW_LENGTH = 14;

let reused = new Float64Array();

class Curvature {
  readonly normal: Float64Array;
  readonly ties: NodeTies;
  private readonly layout: ReturnType<typeof termLayout>;
  private readonly nodes: number;
  private readonly tau: Float32Array;
  private readonly channel: Int32Array;
  private readonly weight: Float64Array;
  private readonly gains: Float64Array;
  private readonly feeds: Float64Array;
  /** Each term's products with the bases over the current block. The first four rows stand for the bases themselves. */
  private readonly products: Float64Array;
  /** The bases' ties to the two open nodes, since they were last spread over the own terms. */
  private readonly earlyBases = new Float64Array(BASES);
  private readonly lateBases = new Float64Array(BASES);
  private readonly row = new Float64Array(ROW_LENGTH);
  private readonly terms = new Int32Array(ROW_LENGTH);

  constructor(
    model: BandModel,
    pass: PassModel,
    private readonly prediction: Prediction,
    weighting: Weighting,
  ) {
    this.layout = termLayout(model, pass);
    const { size } = this.layout;
    if (reused.length < size * size) reused = new Float64Array(size * size);
    this.normal = reused.subarray(0, size * size).fill(0);
    this.products = new Float64Array(BASES * size);
    this.ties = new NodeTies(this.normal, size, weighting.equations);
    this.channel = pass.data.channel;
    this.weight = weighting.weight;
    this.tau = pass.data.tau;
    this.nodes = pass.noise.nodes;
    this.gains = pass.own.subarray(OWN.gains);
    this.feeds = feedsOf(model, pass);
  }

  addBlock(from: number, to: number, factors: Float64Array): void {
    const { ties, tau, nodes } = this;
    for (let i = from; i < to; i++) {
      const node = nodePosition(tau[i], nodes) | 0;
      if (node > ties.open) {
        this.spreadTies(factors);
        ties.closeUpTo(node);
      }
      this.addSample(i);
    }
    this.spreadTies(factors);
    this.spreadProducts(factors);
  }

  /** Adds a sample that lies between the two open nodes. */
  private addSample(i: number): void {
    const { normal, products, row, terms, layout, earlyBases, lateBases } = this;
    const { early, late, open } = this.ties;
    const { signal, total, scan, cross } = this.prediction;
    const c = this.channel[i];
    const weight = this.weight[i];
    const toLate = signal[i] * (nodePosition(this.tau[i], this.nodes) - open);
    const toEarly = signal[i] - toLate;
    const a = layout.scan + scan.first[i];
    const b = layout.cross + cross.first[i];
    for (let k = 0; k < 4; k++) {
      row[4 + k] = scan.value[i] * scan.basis[4 * i + k];
      row[8 + k] = cross.value[i] * cross.basis[4 * i + k];
      terms[4 + k] = a + k;
      terms[8 + k] = b + k;
    }
    const base0 = (row[0] = this.gains[c]);
    const base1 = (row[1] = signal[i]);
    const base2 = (row[2] = scan.slope[i]);
    const base3 = (row[3] = cross.slope[i]);
    const bySine = (row[12] = base2 * this.feeds[c]);
    const byGain = (row[13] = total[i] / base0);
    const sine = (terms[12] = layout.sines + c);
    const gain = (terms[13] = layout.gains + c);
    const { size } = layout;
    for (let j = 0; j < ROW_LENGTH; j++) {
      const weighted = weight * row[j];
      const term = j < BASES ? j : terms[j];
      const at = BASES * term;
      products[at] += weighted * base0;
      products[at + 1] += weighted * base1;
      products[at + 2] += weighted * base2;
      products[at + 3] += weighted * base3;
      if (j < BASES) {
        earlyBases[j] += weighted * toEarly;
        lateBases[j] += weighted * toLate;
        continue;
      }
      early[term] += weighted * toEarly;
      late[term] += weighted * toLate;
      // Whole runs of four are quicker than a triangle. What falls above the diagonal is overwritten in the end.
      const withA = term * size + a;
      normal[withA] += weighted * row[4];
      normal[withA + 1] += weighted * row[5];
      normal[withA + 2] += weighted * row[6];
      normal[withA + 3] += weighted * row[7];
      if (j < 8) continue;
      const withB = term * size + b;
      normal[withB] += weighted * row[8];
      normal[withB + 1] += weighted * row[9];
      normal[withB + 2] += weighted * row[10];
      normal[withB + 3] += weighted * row[11];
    }
    normal[sine * size + sine] += weight * bySine * bySine;
    normal[gain * size + sine] += weight * byGain * bySine;
    normal[gain * size + gain] += weight * byGain * byGain;
  }

  private spreadTies(factors: Float64Array): void {
    const { earlyBases, lateBases } = this;
    const { early, late } = this.ties;
    for (let link = 0; link < factors.length; link++) {
      early[LINK_TERM[link]] += factors[link] * earlyBases[LINK_BASE[link]];
      late[LINK_TERM[link]] += factors[link] * lateBases[LINK_BASE[link]];
    }
    for (let base = 0; base < BASES; base++) earlyBases[base] = lateBases[base] = 0;
  }

  /** Adds a block's products of the bases with each other and with the later terms, and clears them. */
  private spreadProducts(factors: Float64Array): void {
    const { normal, products } = this;
    const { size } = this.layout;
    const links = factors.length;
    for (let link = 0; link < links; link++) {
      const row = LINK_TERM[link] * size;
      const at = BASES * LINK_BASE[link];
      for (let other = 0; other < links && LINK_TERM[other] <= LINK_TERM[link]; other++)
        normal[row + LINK_TERM[other]] += factors[link] * factors[other] * products[at + LINK_BASE[other]];
    }
    for (let term = OWN.gains, at = BASES * term; term < size; term++, at += BASES) {
      if (products[at] === 0 && products[at + 1] === 0) continue;
      for (let link = 0, row = term * size; link < links; link++)
        normal[row + LINK_TERM[link]] += factors[link] * products[at + LINK_BASE[link]];
    }
    products.fill(0);
  }
}

/** Only the lower triangle holds it, until the next call. */
export function curvatureOf(
  model: BandModel,
  pass: PassModel,
  prediction: Prediction,
  weighting: Weighting,
  blockLength: number,
): Float64Array {
  const { tau } = pass.data;
  const curvature = new Curvature(model, pass, prediction, weighting);
  const factorsOf = blockFactors(model, pass);
  for (let from = 0; from < tau.length; from += blockLength) {
    const to = Math.min(tau.length, from + blockLength);
    curvature.addBlock(from, to, factorsOf(from, to));
  }
  curvature.ties.closeUpTo(pass.noise.nodes);
  return curvature.normal;
}
