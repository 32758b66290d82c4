// Runs every test of the fit, warns of what fails, and says how much the figures must allow for it.
import { AXES, type Axis, OTHER_AXIS, type StageContext } from '@driftbeam/core';
import { extent, groupBy, sum } from '@driftbeam/numerics';
import type { ErrorSource } from '../budget/budget';
import type { BandModel } from '../fit/band-model';
import { driftAxisOf, type PassEstimate } from '../fit/pass-estimate';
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

function residualsOf(model: BandModel, p: number): PassResiduals {
  const { u, v, residual, signal, height } = model.predict(p);
  const [shape, axis, { length }] = [model.shape(), driftAxisOf(model, p), model.passes[p].data.tau];
  const peak = shape.peak();
  const inWidths = (own: Axis): Float64Array => {
    const { peakAt, halfBelow, halfAbove } = shape.cut(own).lobes;
    const [middle, width] = [peakAt || 0, Math.max(halfAbove - halfBelow || 0, model.widths[own] / 2) || Infinity];
    return (own === 'scan' ? u : v).slice(0, length).map((offset) => (offset - middle) / width);
  };
  const overPeak = (values: Float64Array): Float64Array =>
    values.slice(0, length).map((value, i) => value / height[i] / peak);
  return {
    along: inWidths(axis),
    across: inWidths(OTHER_AXIS[axis]),
    residual: overPeak(residual),
    response: overPeak(signal),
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
  const passes = model.passes.map(({ data }, p) => {
    const residuals = residualsOf(model, p);
    const failed = PASS_TESTS.flatMap((test) => test(model, p, residuals, label(data.name)) ?? []);
    if (failed.length > 0) warn('poor-fit', `${failed.map(({ words }) => words).join('. ')}. ${ADVICE}`);
    return failed.sort((a, b) => b.doubt - a.doubt).at(0);
  });
  const traced = AXES.filter((axis) => model.passes.some((_, p) => driftAxisOf(model, p) === axis));
  const odd = traced.flatMap((axis) => oddShape(model.shape(), axis, errors) ?? []);
  for (const { words } of odd) warn('poor-fit', `${words}. ${ADVICE}`);
  const pooled = pooledDoubt(
    model,
    estimates,
    passes.map((misfit) => misfit?.doubt ?? 0),
  );
  return { passes, share: Math.max(pooled, ...odd.map(({ doubt }) => doubt)) };
}
