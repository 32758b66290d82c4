// One pass's normal equations, in the terms of `termLayout`, with the scintillation's nodes eliminated.
//
// A pass's own parameters all act through four base derivatives, times factors that change only slowly with time.
// Holding those factors over short blocks of samples makes a row 14 numbers long instead of 25. The model itself stays
// exact, so the solution is unbiased, and the curvature is off by under 1 %.
import { cosDeg } from '@driftbeam/core';
import { type BandModel, OWN, type PassModel, termLayout } from './model';
import type { Weighting } from './weighting';
import { BASE, BASES, legendreTerms, type Prediction, STRIDE } from './predict';
import { nodePosition } from './scintillation';

const { ceil, floor, min, sqrt } = Math;

/** With one channel the background and the beam are nearly alike, and coarse steps would seem to tell them apart. */
const BLOCKS_IN_A_PASS = { staggered: 256, otherwise: 4096 };

export interface PassEquations {
  /** Symmetric, with both triangles filled. */
  normal: Float64Array;
  gradient: Float64Array;
}

const blockLength = ({ data }: PassModel): number =>
  ceil(data.tau.length / BLOCKS_IN_A_PASS[data.staggered ? 'staggered' : 'otherwise']);

/** The own terms in order, each with the base that it acts through. The turn acts through two. */
const LINKS = [
  ...Array.from({ length: OWN.amplitude }, (_, k) => [OWN.background + k, BASE.background]),
  ...[0, 1, 2, 3].map((k) => [OWN.amplitude + k, BASE.source]),
  [OWN.scanShift, BASE.scanShift],
  [OWN.crossShift, BASE.crossShift],
  [OWN.turn, BASE.scanShift],
  [OWN.turn, BASE.crossShift],
];
const LINK_TERM = Int32Array.from(LINKS, ([term]) => term);
const LINK_BASE = Int32Array.from(LINKS, ([, base]) => base);

/** Writes the factor of each link in the middle of a block. */
function blockFactors(
  { antenna, shared }: BandModel,
  { data, own }: PassModel,
  from: number,
  to: number,
  factors: Float64Array,
): void {
  const [first, last] = [from, to - 1];
  legendreTerms((data.tau[first] + data.tau[last]) / 2, factors);
  factors.copyWithin(OWN.drift, 0, 3);
  factors[OWN.amplitude] = factors[OWN.scanShift] = factors[OWN.crossShift] = 1;
  const [x, y] = [(data.x[first] + data.x[last]) / 2, (data.y[first] + data.y[last]) / 2];
  const turn = shared[0] + own[OWN.turn];
  factors[OWN.turn] = -(x + y * turn);
  factors[OWN.turn + 1] = (x * turn - y) * (antenna.kind === 'pointed' ? 1 : cosDeg(antenna.tilt_deg));
}

/** Adds sums by base to the own terms, and clears them. */
function spreadBases(bases: Float64Array, factors: Float64Array, terms: Float64Array): void {
  for (let link = 0; link < LINK_TERM.length; link++) terms[LINK_TERM[link]] += factors[link] * bases[LINK_BASE[link]];
  bases[0] = bases[1] = bases[2] = bases[3] = 0;
}

export function gradientOf(
  model: BandModel,
  pass: PassModel,
  prediction: Prediction,
  { weight, cleaned }: Weighting,
): Float64Array {
  const { slopes, scanTerm, crossTerm } = prediction;
  const { sines, gains, size } = termLayout(model, pass);
  const { channel } = pass.data;
  const [gradient, bases, factors] = [size, BASES, LINKS.length].map((length) => new Float64Array(length));
  for (let from = 0, length = blockLength(pass); from < channel.length; from += length) {
    const to = min(channel.length, from + length);
    for (let i = from, at = from * STRIDE; i < to; i++, at += STRIDE) {
      const pull = weight[i] * cleaned[i];
      const a = scanTerm[i];
      const b = crossTerm[i];
      for (let k = 0; k < 4; k++) {
        bases[k] += pull * slopes[at + k];
        gradient[a + k] += pull * slopes[at + 4 + k];
        gradient[b + k] += pull * slopes[at + 8 + k];
      }
      gradient[sines + channel[i]] += pull * slopes[at + 12];
      gradient[gains + channel[i]] += pull * slopes[at + 13];
    }
    blockFactors(model, pass, from, to, factors);
    spreadBases(bases, factors, gradient);
  }
  return gradient.map((value) => value / pass.noise.inflation);
}

/** Takes the outer products of four vectors from the lower triangle. The vectors are interleaved. */
function subtractOuterProducts(normal: Float64Array, size: number, vectors: Float64Array): void {
  for (let j = 0; j < size; j++) {
    const a = vectors[4 * j];
    const b = vectors[4 * j + 1];
    const c = vectors[4 * j + 2];
    const d = vectors[4 * j + 3];
    if (a === 0 && b === 0 && c === 0 && d === 0) continue;
    for (let k = 0, at = j * size, end = 4 * j; k <= end; k += 4, at++) {
      normal[at] -= a * vectors[k] + b * vectors[k + 1] + c * vectors[k + 2] + d * vectors[k + 3];
    }
  }
}

/** Adds a block's products of the bases with each other and with the later terms, and clears them. */
function spreadBlock(normal: Float64Array, size: number, products: Float64Array, factors: Float64Array): void {
  for (let link = 0; link < LINK_TERM.length; link++) {
    const [term, base, factor] = [LINK_TERM[link], LINK_BASE[link], factors[link]];
    for (let other = 0; other < LINK_TERM.length && LINK_TERM[other] <= term; other++) {
      normal[term * size + LINK_TERM[other]] += factor * factors[other] * products[BASES * base + LINK_BASE[other]];
    }
    for (let later = OWN.gains; later < size; later++)
      normal[later * size + term] += factor * products[BASES * later + base];
  }
  products.fill(0);
}

export function normalOf(
  model: BandModel,
  pass: PassModel,
  prediction: Prediction,
  { weight, equations }: Weighting,
): Float64Array {
  const { signal, slopes, scanTerm, crossTerm } = prediction;
  const { sines, gains, size } = termLayout(model, pass);
  const { channel, tau } = pass.data;
  const { nodes, links, pivots } = equations;
  const normal = new Float64Array(size * size);
  const factors = new Float64Array(LINKS.length);
  // Each term's products with the bases over the current block. The first four rows stand for the bases themselves.
  const products = new Float64Array(BASES * size);
  const terms = new Int32Array(STRIDE).map((_, k) => k);

  // Samples come in order of time, so only two nodes at once are still gathering their ties to the terms.
  const [early, late, eliminated] = [size, size, size].map((length) => new Float64Array(length));
  const [earlyBases, lateBases] = [BASES, BASES].map((length) => new Float64Array(length));
  const batch = new Float64Array(4 * size);
  const spreadTies = (): void => {
    spreadBases(earlyBases, factors, early);
    spreadBases(lateBases, factors, late);
  };
  const closeNode = (node: number): void => {
    spreadTies();
    const [scale, link, slot] = [1 / sqrt(pivots[node]), links[node], node % 4];
    for (let k = 0; k < size; k++) {
      const tie = early[k] - link * eliminated[k];
      // Ties fade along the chain. Cutting them off keeps clear of subnormal numbers, which are very slow.
      eliminated[k] = tie > 1e-30 || tie < -1e-30 ? tie : 0;
      batch[4 * k + slot] = eliminated[k] * scale;
      early[k] = late[k];
      late[k] = 0;
    }
    if (slot < 3 && node < nodes - 1) return;
    subtractOuterProducts(normal, size, batch);
    batch.fill(0);
  };

  let node = 0;
  for (let from = 0, length = blockLength(pass); from < tau.length; from += length) {
    const to = min(tau.length, from + length);
    blockFactors(model, pass, from, to, factors);
    for (let i = from, at = from * STRIDE; i < to; i++, at += STRIDE) {
      const position = nodePosition(tau[i], nodes);
      while (node < floor(position)) closeNode(node++);
      const toLate = signal[i] * (position - node);
      const toEarly = signal[i] - toLate;
      for (let k = 0; k < 4; k++) {
        terms[4 + k] = scanTerm[i] + k;
        terms[8 + k] = crossTerm[i] + k;
      }
      terms[12] = sines + channel[i];
      terms[13] = gains + channel[i];
      const base0 = slopes[at];
      const base1 = slopes[at + 1];
      const base2 = slopes[at + 2];
      const base3 = slopes[at + 3];
      for (let j = 0; j < STRIDE; j++) {
        const weighted = weight[i] * slopes[at + j];
        const term = terms[j];
        products[BASES * term] += weighted * base0;
        products[BASES * term + 1] += weighted * base1;
        products[BASES * term + 2] += weighted * base2;
        products[BASES * term + 3] += weighted * base3;
        if (j < BASES) {
          earlyBases[j] += weighted * toEarly;
          lateBases[j] += weighted * toLate;
          continue;
        }
        for (let k = BASES, row = term * size; k <= j; k++) normal[row + terms[k]] += weighted * slopes[at + k];
        early[term] += weighted * toEarly;
        late[term] += weighted * toLate;
      }
    }
    spreadTies();
    spreadBlock(normal, size, products, factors);
  }
  while (node < nodes) closeNode(node++);

  for (let j = 0; j < size; j++) {
    for (let k = 0; k <= j; k++) normal[k * size + j] = normal[j * size + k] /= pass.noise.inflation;
  }
  return normal;
}
