// How the parameters move the terms of `termLayout`.
import { AXES, type Axis } from '@driftbeam/core';
import { applyBlur, type Run } from './blur';
import { type BandModel, OWN, type PassModel, termLayout } from './model';

/** A sparse matrix: column j has `weights[starts[j]]` up to `weights[starts[j + 1]]`, from row `firsts[j]` on. */
export interface SparseColumns {
  firsts: Int32Array;
  starts: Int32Array;
  weights: Float64Array;
}

export function packColumns(runs: readonly Run[]): SparseColumns {
  const starts = new Int32Array(runs.length + 1);
  runs.forEach(({ weights }, j) => (starts[j + 1] = starts[j] + weights.length));
  const packed = new Float64Array(starts[runs.length]);
  runs.forEach(({ weights }, j) => packed.set(weights, starts[j]));
  return { firsts: new Int32Array(runs.map(({ first }) => first)), starts, weights: packed };
}

/** Writes the products of a vector with the first `count` columns. */
export function project(
  { firsts, starts, weights }: SparseColumns,
  count: number,
  vector: Float64Array,
  into: Float64Array,
): void {
  for (let j = 0; j < count; j++) {
    let total = 0;
    for (let at = starts[j], end = starts[j + 1], row = firsts[j]; at < end; at++, row++)
      total += weights[at] * vector[row];
    into[j] = total;
  }
}

/** The term of each of the pass's own parameters. */
export function ownTerms(model: BandModel, pass: PassModel): Int32Array {
  const { gains } = termLayout(model, pass);
  return new Int32Array(pass.own.length).map((_, k) => (k < OWN.gains ? k : gains + k - OWN.gains));
}

/** How the coefficients change when the profile is stretched about 0. */
export function stretchColumn(model: BandModel, pass: PassModel, axis: Axis): Run {
  const {
    start,
    step,
    coefficients: c,
    form,
  } = applyBlur(model.bells[axis], model.shared.subarray(model.layout[axis]), pass.blur[axis]);
  const last = c.length - 1;
  const weights = Array.from(c, (_, i) => {
    const knots = start / step + i - 1;
    // A parabola's coefficients grow with the square of the stretch.
    if (form === 'gaussian') return -(c[0] - 2 * c[1] + c[2]) * knots * knots;
    if (i < 2 || i > last - 2) return 0;
    return (-knots * (8 * (c[i + 1] - c[i - 1]) - (c[i + 2] - c[i - 2]))) / 12;
  });
  return { first: termLayout(model, pass)[axis], weights };
}

/** A column for each shared parameter. */
export function sharedColumns(model: BandModel, pass: PassModel): SparseColumns {
  const { layout } = model;
  const terms = termLayout(model, pass);
  const lawSlopes = pass.data.channels.map((channel) => model.law?.slopesAt(channel.frequencyMhz) ?? []);
  const bySource = (column: Run): Run[] =>
    Array.from({ length: layout.stretches - layout.sources }, (_, k) =>
      k === pass.sourceIndex ? column : { first: 0, weights: [] },
    );
  return packColumns([
    { first: OWN.turn, weights: [1] },
    ...Array.from({ length: layout.scan - layout.law }, (_, k) => ({
      first: terms.sines,
      weights: lawSlopes.map((slopes) => slopes[k]),
    })),
    ...AXES.flatMap((axis) =>
      pass.blur[axis].columns.map(({ first, weights }) => ({ first: terms[axis] + first, weights })),
    ),
    ...bySource({ first: OWN.amplitude, weights: [1] }),
    ...bySource(stretchColumn(model, pass, 'scan')),
    ...bySource({ first: OWN.crossShift, weights: [1] }),
  ]);
}
