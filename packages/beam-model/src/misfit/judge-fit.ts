// Runs every test of the fit, warns of what fails, and says how much the figures must allow for it.
import { AXES, type Axis, OTHER_AXIS, type StageContext } from '@driftbeam/core';
import { extent, groupBy, sum } from '@driftbeam/numerics';
import type { ErrorSource } from '../budget/budget';
import type { BandModel } from '../fit/band-model';
import { driftAxisOf, type PassEstimate } from '../fit/pass-estimate';
import type { BeamShape } from '../shapes/beam-shape';
import { halves } from './halves';
import { hole } from './hole';
import type { Misfit, PassResiduals, PassTest } from './misfit';
import { oddShape } from './odd-shape';
import { smoothing } from './smoothing';
import { structure } from './structure';

const PASS_TESTS: PassTest[] = [structure, halves, smoothing, hole];
const ADVICE =
  'The error bars are widened for it. Look at the residuals for interference, a second source, or a fault of the receiver or the clock.';

export interface Doubts {
  /** The worst failed test of each pass. */
  passes: (Misfit | undefined)[];
  /** By what share of the width the band's figures may be off. */
  share: number;
}

function shiftedAndScaled(values: Float64Array, length: number, middle: number, width: number): Float64Array {
  const result = new Float64Array(length);
  for (let i = 0; i < length; i++) result[i] = (values[i] - middle) / width;
  return result;
}

function overHeight(values: Float64Array, length: number, height: Float64Array, peak: number): Float64Array {
  const result = new Float64Array(length);
  for (let i = 0; i < length; i++) result[i] = values[i] / height[i] / peak;
  return result;
}

function residualsOf(model: BandModel, shape: BeamShape, p: number): PassResiduals {
  const { u, v, residual, signal, height } = model.predict(p);
  const [axis, { length }] = [driftAxisOf(model, p), model.passes[p].data.tau];
  const peak = shape.peak();
  const inWidths = (own: Axis): Float64Array => {
    const { peakAt, halfBelow, halfAbove } = shape.cut(own).lobes;
    const [middle, width] = [peakAt || 0, Math.max(halfAbove - halfBelow || 0, model.widths[own] / 2) || Infinity];
    return shiftedAndScaled(own === 'scan' ? u : v, length, middle, width);
  };
  return {
    along: inWidths(axis),
    across: inWidths(OTHER_AXIS[axis]),
    residual: overHeight(residual, length, height, peak),
    response: overHeight(signal, length, height, peak),
  };
}

/** A pass counts by its share of what its source's passes know. The source that fares worst speaks for the band. */
function pooledDoubt(model: BandModel, estimates: readonly PassEstimate[], doubts: readonly number[]): number {
  const bySource = [...groupBy(doubts.keys(), (p) => model.passes[p].source).values()].map((own) => {
    const weights = own.map((p) => estimates[p].width.sigma ** -2 || 0);
    return Math.hypot(...own.map((p, k) => (doubts[p] * weights[k]) / sum(weights) || 0));
  });
  return extent(bySource)[1];
}

export function judgeFit(
  model: BandModel,
  estimates: readonly PassEstimate[],
  errors: readonly ErrorSource[],
  label: (pass: string) => string,
  warn: StageContext['warn'],
): Doubts {
  const shape = model.shape();
  const passes = model.passes.map(({ data }, p) => {
    const residuals = residualsOf(model, shape, p);
    const failed = PASS_TESTS.flatMap((test) => test(model, p, residuals, label(data.name)) ?? []);
    if (failed.length > 0) warn('poor-fit', `${failed.map(({ words }) => words).join('. ')}. ${ADVICE}`);
    return failed.sort((a, b) => b.doubt - a.doubt).at(0);
  });
  const traced = AXES.filter((axis) => model.passes.some((_, p) => driftAxisOf(model, p) === axis));
  const odd = traced.flatMap((axis) => oddShape(shape, axis, errors) ?? []);
  for (const { words } of odd) warn('poor-fit', `${words}. ${ADVICE}`);
  const pooled = pooledDoubt(
    model,
    estimates,
    passes.map((misfit) => misfit?.doubt ?? 0),
  );
  return { passes, share: Math.max(pooled, ...odd.map(({ doubt }) => doubt)) };
}
