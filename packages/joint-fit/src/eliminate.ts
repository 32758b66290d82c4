// From a pass's equations in its terms to equations in parameters, with its own parameters eliminated.
import { AXES } from '@driftbeam/core';
import { addPriors, factorInPlace, type Prior, solveLower, solveUpper } from '@driftbeam/numerics';
import type { Run } from './blur';
import { type BandModel, OWN, type PassModel, termLayout } from './model';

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

function along({ first, weights }: Run, vector: Float64Array): number {
  let total = 0;
  for (let k = 0; k < weights.length; k++) total += weights[k] * vector[first + k];
  return total;
}

function times(normal: Float64Array, size: number, { first, weights }: Run): Float64Array {
  if (weights.length === 1 && weights[0] === 1) return normal.subarray(first * size, (first + 1) * size);
  const product = new Float64Array(size);
  for (let k = 0; k < weights.length; k++) {
    const weight = weights[k];
    for (let j = 0, at = (first + k) * size; j < size; j++, at++) product[j] += weight * normal[at];
  }
  return product;
}

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/** What a pass's residuals ask for. */
export interface Pull {
  /** Adds what they ask of the other parameters, once the pass's own have answered. */
  addTo(gradient: Float64Array): void;
  /** The step of the pass's own parameters that goes with a step of the others. */
  ownStep(others: Float64Array): Float64Array;
  /** The squared length, in sigmas, of the step that they would take alone. */
  ownDistance: number;
}

export interface Elimination {
  /** Adds the pass's curvature in the other parameters to their equations (lower triangle). */
  addTo(normal: Float64Array): void;
  /** `gradient` is in the terms, and `values` are the pass's own parameters. */
  pull(gradient: Float64Array, values: Float64Array): Pull;
  /** The variance of an own parameter, with the first `free` of the others moving by their error modes. */
  variance(index: number, modes: readonly Float64Array[], free?: number): number;
}

/** Undefined if the pass does not fix its own parameters. */
export function eliminate(
  normal: Float64Array,
  own: readonly Run[],
  others: readonly Run[],
  priors: readonly Prior[],
): Elimination | undefined {
  const size = Math.sqrt(normal.length);
  const factor = new Float64Array(own.length * own.length);
  own.forEach((column, j) => {
    const product = times(normal, size, column);
    for (let k = 0; k <= j; k++) factor[j * own.length + k] = along(own[k], product);
  });
  addPriors(priors, new Float64Array(own.length), new Float64Array(own.length), factor);
  if (!factorInPlace(factor, own.length)) return undefined;
  const reduced = new Float64Array((others.length * (others.length + 1)) / 2);
  const ties: Float64Array[] = [];
  let at = 0;
  for (const column of others) {
    const product = times(normal, size, column);
    const tie = new Float64Array(own.length);
    for (let k = 0; k < own.length; k++) tie[k] = along(own[k], product);
    ties.push(solveLower(factor, tie));
    for (let k = 0; k < ties.length; k++) reduced[at++] = along(others[k], product) - dot(tie, ties[k]);
  }
  return {
    addTo(otherNormal) {
      for (let j = 0, from = 0; j < others.length; j++)
        for (let k = 0; k <= j; k++) otherNormal[j * others.length + k] += reduced[from++];
    },
    pull(gradient, values) {
      const pull = Float64Array.from(own, (column) => along(column, gradient));
      addPriors(priors, values, pull);
      solveLower(factor, pull);
      return {
        ownDistance: dot(pull, pull),
        addTo: (otherGradient) =>
          others.forEach((column, j) => (otherGradient[j] += along(column, gradient) - dot(ties[j], pull))),
        ownStep(step) {
          const rest = pull.slice();
          for (let j = 0; j < ties.length; j++) for (let k = 0; k < rest.length; k++) rest[k] -= ties[j][k] * step[j];
          return solveUpper(factor, rest);
        },
      };
    },
    variance(index, modes, free = others.length) {
      const unit = new Float64Array(own.length);
      unit[index] = 1;
      solveLower(factor, unit);
      const sensitivity = Float64Array.from(ties.slice(0, free), (tie) => dot(tie, unit));
      return modes.reduce((total, mode) => total + dot(sensitivity, mode) ** 2, dot(unit, unit));
    },
  };
}
