// One pass's normal equations, in the terms of `termLayout`, with the scintillation's nodes eliminated.
import { type BandModel, OWN, type PassModel, termLayout } from './model';
import type { Weighting } from './noise';
import type { Prediction } from './predict';
import { nodePosition } from './scintillation';

const { floor, sqrt } = Math;

export interface PassEquations {
  /** Symmetric, with both triangles filled. */
  normal: Float64Array;
  gradient: Float64Array;
}

export function gradientOf(
  model: BandModel,
  pass: PassModel,
  prediction: Prediction,
  { weight, cleaned }: Weighting,
): Float64Array {
  const { slopes, stride, scanTerm, crossTerm } = prediction;
  const { scan: dense, sines, gains, size } = termLayout(model, pass);
  const { channel } = pass.data;
  const gradient = new Float64Array(size);
  for (let i = 0, at = 0; i < channel.length; i++, at += stride) {
    const pull = weight[i] * cleaned[i];
    gradient[gains + channel[i]] += pull * slopes[at + stride - 1];
    const onBeam = scanTerm[i] >= 0;
    for (let k = 0, end = onBeam ? dense : OWN.amplitude; k < end; k++) gradient[k] += pull * slopes[at + k];
    if (!onBeam) continue;
    gradient[sines + channel[i]] += pull * slopes[at + stride - 2];
    for (let k = 0; k < 4; k++) {
      gradient[scanTerm[i] + k] += pull * slopes[at + dense + k];
      gradient[crossTerm[i] + k] += pull * slopes[at + dense + 4 + k];
    }
  }
  return gradient.map((value) => value / pass.noise.inflation);
}

/** Takes the outer products of four vectors, which lie end to end, from the lower triangle. */
function subtractOuterProducts(normal: Float64Array, size: number, vectors: Float64Array): void {
  for (let j = 0; j < size; j++) {
    const [a, b, c, d] = [vectors[j], vectors[size + j], vectors[2 * size + j], vectors[3 * size + j]];
    if (a === 0 && b === 0 && c === 0 && d === 0) continue;
    for (let k = 0, at = j * size; k <= j; k++, at++) {
      normal[at] -= a * vectors[k] + b * vectors[size + k] + c * vectors[2 * size + k] + d * vectors[3 * size + k];
    }
  }
}

export function normalOf(
  model: BandModel,
  pass: PassModel,
  prediction: Prediction,
  { weight, equations }: Weighting,
): Float64Array {
  const { signal, slopes, stride, scanTerm, crossTerm } = prediction;
  const { scan: dense, sines, gains, size } = termLayout(model, pass);
  const { channel, tau } = pass.data;
  const { nodes, links, pivots } = equations;
  const normal = new Float64Array(size * size);
  const terms = new Int32Array(stride).map((_, k) => k);

  // Samples come in order of time, so only two nodes at once are still gathering their ties to the terms.
  let [early, late] = [new Float64Array(size), new Float64Array(size)];
  const eliminated = new Float64Array(size);
  const batch = new Float64Array(4 * size);
  let node = 0;
  const closeNode = (): void => {
    const scale = 1 / sqrt(pivots[node]);
    for (let k = 0, at = (node % 4) * size; k < size; k++, at++) {
      const tie = early[k] - links[node] * eliminated[k];
      // Ties fade along the chain. Cutting them off keeps clear of subnormal numbers, which are very slow.
      eliminated[k] = tie > 1e-30 || tie < -1e-30 ? tie : 0;
      batch[at] = eliminated[k] * scale;
    }
    if (node % 4 === 3 || node === nodes - 1)
      subtractOuterProducts(normal, size, batch.fill(0, ((node % 4) + 1) * size));
    [early, late] = [late, early.fill(0)];
    node++;
  };

  for (let i = 0, at = 0; i < tau.length; i++, at += stride) {
    const gain = gains + channel[i];
    if (scanTerm[i] < 0) {
      const byGain = weight[i] * slopes[at + stride - 1];
      normal[gain * size + gain] += byGain * slopes[at + stride - 1];
      for (let j = 0; j < OWN.amplitude; j++) {
        normal[gain * size + j] += byGain * slopes[at + j];
        for (let k = 0; k <= j; k++) normal[j * size + k] += weight[i] * slopes[at + j] * slopes[at + k];
      }
      continue;
    }
    const position = nodePosition(tau[i], nodes);
    while (node < floor(position)) closeNode();
    const toLate = signal[i] * (position - node);
    const toEarly = signal[i] - toLate;
    for (let k = 0; k < 4; k++) {
      terms[dense + k] = scanTerm[i] + k;
      terms[dense + 4 + k] = crossTerm[i] + k;
    }
    terms[stride - 2] = sines + channel[i];
    terms[stride - 1] = gain;
    for (let j = 0; j < stride; j++) {
      const weighted = weight[i] * slopes[at + j];
      const row = terms[j] * size;
      for (let k = 0; k <= j; k++) normal[row + terms[k]] += weighted * slopes[at + k];
      early[terms[j]] += weighted * toEarly;
      late[terms[j]] += weighted * toLate;
    }
  }
  while (node < nodes) closeNode();

  for (let j = 0; j < size; j++) {
    for (let k = 0; k <= j; k++) normal[k * size + j] = normal[j * size + k] /= pass.noise.inflation;
  }
  return normal;
}
