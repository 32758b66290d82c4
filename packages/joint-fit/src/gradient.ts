// The right-hand side of one pass's normal equations, in the terms of `termLayout`.
import { BASES, blockFactors, spreadBases } from './blocks';
import { type BandModel, OWN, type PassModel, termLayout } from './model';
import { feedsOf, type Prediction } from './predict';
import type { Trace } from './trace';
import type { Weighting } from './weighting';

function addProfile(gradient: Float64Array, { first, basis, value }: Trace, { weight, cleaned }: Weighting): void {
  for (let i = 0, at = 0; i < cleaned.length; i++, at += 4) {
    const pull = weight[i] * cleaned[i] * value[i];
    const k = first[i];
    gradient[k] += pull * basis[at];
    gradient[k + 1] += pull * basis[at + 1];
    gradient[k + 2] += pull * basis[at + 2];
    gradient[k + 3] += pull * basis[at + 3];
  }
}

/** Sums the pulls of a block by the four bases. */
function sumBases(
  from: number,
  to: number,
  channel: Int32Array,
  gains: Float64Array,
  { weight, cleaned, signal, scan, cross }: Prediction,
  bases: Float64Array,
): void {
  let background = 0;
  let source = 0;
  let scanShift = 0;
  let crossShift = 0;
  for (let i = from; i < to; i++) {
    const pull = weight[i] * cleaned[i];
    background += pull * gains[channel[i]];
    source += pull * signal[i];
    scanShift += pull * scan.slope[i];
    crossShift += pull * cross.slope[i];
  }
  bases[0] = background;
  bases[1] = source;
  bases[2] = scanShift;
  bases[3] = crossShift;
}

function addByChannel(
  sums: Float64Array,
  channel: Int32Array,
  slope: Float64Array,
  { weight, cleaned }: Weighting,
): void {
  for (let i = 0; i < channel.length; i++) sums[channel[i]] += weight[i] * cleaned[i] * slope[i];
}

export function gradientOf(
  model: BandModel,
  pass: PassModel,
  prediction: Prediction,
  weighting: Weighting,
  blockLength: number,
): Float64Array {
  const { total, scan, cross } = prediction;
  const terms = termLayout(model, pass);
  const { channel } = pass.data;
  const gradient = new Float64Array(terms.size);
  const gains = pass.own.subarray(OWN.gains);
  const factorsOf = blockFactors(model, pass);
  const bases = new Float64Array(BASES);
  for (let from = 0; from < channel.length; from += blockLength) {
    const to = Math.min(channel.length, from + blockLength);
    sumBases(from, to, channel, gains, prediction, bases);
    spreadBases(bases, 0, factorsOf(from, to), gradient, 0);
  }
  addProfile(gradient.subarray(terms.scan), scan, weighting);
  addProfile(gradient.subarray(terms.cross), cross, weighting);
  addByChannel(gradient.subarray(terms.sines), channel, scan.slope, weighting);
  addByChannel(gradient.subarray(terms.gains), channel, total, weighting);
  feedsOf(model, pass).forEach((feed, c) => {
    gradient[terms.sines + c] *= feed;
    gradient[terms.gains + c] /= gains[c];
  });
  return gradient;
}
