// From a pass's equations in its terms to equations in parameters, with its own parameters eliminated.
import { AXES } from '@driftbeam/core';
import { addPriors, factorInPlace, type Prior, solveLower, solveUpper } from '@driftbeam/numerics';
import type { Run } from './blur';
import { type BandModel, OWN, type PassModel, termLayout } from './model';
import type { PassEquations } from './pass-equations';

const single = (first: number): Run => ({ first, weights: [1] });

/** How each of the pass's own parameters moves the terms. */
export function ownColumns(model: BandModel, pass: PassModel): Run[] {
  const { gains } = termLayout(model, pass);
  return Array.from(pass.own, (_, k) => single(k < OWN.gains ? k : gains + k - OWN.gains));
}

/** How each shared parameter moves the terms. */
export function sharedColumns(model: BandModel, pass: PassModel): Run[] {
  const { layout } = model;
  const terms = termLayout(model, pass);
  const lawSlopes = pass.data.channels.map((channel) => model.law?.slopesAt(channel.frequencyMhz) ?? []);
  return [
    single(OWN.turn),
    ...Array.from({ length: layout.scan - layout.law }, (_, k) => ({
      first: terms.sines,
      weights: lawSlopes.map((slopes) => slopes[k]),
    })),
    ...AXES.flatMap((axis) =>
      pass.blur[axis].columns.map(({ first, weights }) => ({ first: terms[axis] + first, weights })),
    ),
    ...Array.from({ length: layout.size - layout.sources }, (_, k) => ({
      first: OWN.amplitude,
      weights: layout.sources + k === pass.sourceAt ? [1] : [],
    })),
  ];
}

export function along({ first, weights }: Run, vector: Float64Array): number {
  let total = 0;
  for (let k = 0; k < weights.length; k++) total += weights[k] * vector[first + k];
  return total;
}

function times(normal: Float64Array, size: number, { first, weights }: Run): Float64Array {
  if (weights.length === 1 && weights[0] === 1) return normal.subarray(first * size, (first + 1) * size);
  const product = new Float64Array(size);
  weights.forEach((weight, k) => {
    for (let j = 0, at = (first + k) * size; j < size; j++, at++) product[j] += weight * normal[at];
  });
  return product;
}

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

export interface Elimination {
  /** Adds what the pass says of the other parameters to their equations (lower triangle). */
  addTo(normal: Float64Array, gradient: Float64Array): void;
  /** The step of the pass's own parameters that goes with a step of the others. */
  ownStep(others: Float64Array): Float64Array;
  /** The squared length, in sigmas, of the step that they would take alone. */
  ownDistance: number;
  /** The variance of one of them, with the others fixed or else free within their error modes. */
  variance(index: number, modes?: readonly Float64Array[]): number;
}

/** Undefined if the pass does not fix its own parameters. */
export function eliminate(
  { normal, gradient }: PassEquations,
  own: readonly Run[],
  others: readonly Run[],
  priors: readonly Prior[],
  values: Float64Array,
): Elimination | undefined {
  const size = gradient.length;
  const factor = new Float64Array(own.length * own.length);
  own.forEach((column, j) => {
    const product = times(normal, size, column);
    for (let k = 0; k <= j; k++) factor[j * own.length + k] = along(own[k], product);
  });
  const pull = Float64Array.from(own, (column) => along(column, gradient));
  addPriors(priors, values, pull, factor);
  if (!factorInPlace(factor, own.length)) return undefined;
  solveLower(factor, pull);
  const products = others.map((column) => times(normal, size, column));
  const ties = products.map((product) => {
    const tie = new Float64Array(own.length);
    for (let k = 0; k < own.length; k++) tie[k] = along(own[k], product);
    return solveLower(factor, tie);
  });
  return {
    ownDistance: dot(pull, pull),
    addTo(otherNormal, otherGradient) {
      others.forEach((column, j) => {
        otherGradient[j] += along(column, gradient) - dot(ties[j], pull);
        for (let k = 0; k <= j; k++)
          otherNormal[j * others.length + k] += along(others[k], products[j]) - dot(ties[j], ties[k]);
      });
    },
    ownStep(step) {
      const rest = pull.slice();
      ties.forEach((tie, j) => {
        for (let k = 0; k < rest.length; k++) rest[k] -= tie[k] * step[j];
      });
      return solveUpper(factor, rest);
    },
    variance(index, modes = []) {
      const unit = new Float64Array(own.length);
      unit[index] = 1;
      solveLower(factor, unit);
      const sensitivity = Float64Array.from(ties, (tie) => dot(tie, unit));
      return modes.reduce((total, mode) => total + dot(sensitivity, mode) ** 2, dot(unit, unit));
    },
  };
}
