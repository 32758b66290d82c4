// The matrix of one pass's normal equations, in the terms of `termLayout`, with the scintillation's nodes eliminated.
import { BASES, blockFactors, spreadBases } from './blocks';
import { type BandModel, OWN, type PassModel, termLayout } from './model';
import { NodeTies } from './node-ties';
import { feedsOf, type Prediction } from './predict';
import { nodePosition } from './scintillation';
import type { Weighting } from './weighting';

/** A sample's derivatives: the bases, four coefficients of A, four of B, its channel's sin ε, and its channel's gain. */
const ROW_LENGTH = 14;

class Curvature {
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
  private readonly halfSpread = new Float64Array(BASES * OWN.gains);
  private readonly row = new Float64Array(ROW_LENGTH);
  private readonly terms = new Int32Array(ROW_LENGTH);

  constructor(
    model: BandModel,
    pass: PassModel,
    private readonly prediction: Prediction,
    weighting: Weighting,
    private readonly normal: Float64Array,
  ) {
    this.layout = termLayout(model, pass);
    const { size } = this.layout;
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
    spreadBases(earlyBases, 0, factors, early, 0);
    spreadBases(lateBases, 0, factors, late, 0);
    for (let base = 0; base < BASES; base++) earlyBases[base] = lateBases[base] = 0;
  }

  /** Adds a block's products of the bases with each other and with the later terms, and clears them. */
  private spreadProducts(factors: Float64Array): void {
    const { normal, products } = this;
    const { size } = this.layout;
    // The bases' products with each other are spread along the rows, and then down the columns.
    const { halfSpread } = this;
    halfSpread.fill(0);
    for (let base = 0; base < BASES; base++) spreadBases(products, BASES * base, factors, halfSpread, base * OWN.gains);
    for (let term = 0; term < OWN.gains; term++) {
      for (let base = 0; base < BASES; base++) products[base] = halfSpread[base * OWN.gains + term];
      spreadBases(products, 0, factors, normal, term * size);
    }
    for (let term = OWN.gains, at = BASES * term; term < size; term++, at += BASES) {
      if (products[at] === 0 && products[at + 1] === 0) continue;
      spreadBases(products, at, factors, normal, term * size);
    }
    products.fill(0);
  }
}

/** Only the lower triangle holds it. */
export function writeCurvature(
  model: BandModel,
  pass: PassModel,
  prediction: Prediction,
  weighting: Weighting,
  blockLength: number,
  normal: Float64Array,
): void {
  const { tau } = pass.data;
  const curvature = new Curvature(model, pass, prediction, weighting, normal.fill(0));
  const factorsOf = blockFactors(model, pass);
  for (let from = 0; from < tau.length; from += blockLength) {
    const to = Math.min(tau.length, from + blockLength);
    curvature.addBlock(from, to, factorsOf(from, to));
  }
  curvature.ties.closeUpTo(pass.noise.nodes);
}
