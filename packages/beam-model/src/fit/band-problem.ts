// A band's model as the solver sees it.
import { AXES } from '@driftbeam/core';
import { type Faint, type GroupEquations, type IterationFlags, localValues, type Problem } from '@driftbeam/solver';
import type { Quantity } from '../terms/term';
import type { BandModel, Linearised } from './band-model';
import { priorsOf } from './slots';

const { abs, max } = Math;

/** A quarter of a width, or a factor of e, is about as far as a beam's flank or an exponential stays near its tangent. */
const TRUST = { widths: 0.25, logarithm: 1 };

export const SHAPE_CAUSE = "what is assumed of the beam's shape";

/** Runs `model.linearise` on every pass, in any thread. */
export type Lineariser = (
  model: BandModel,
  flags: IterationFlags,
  equations: readonly GroupEquations[],
  iteration: number,
) => Promise<Linearised[]>;

export const onThisThread: Lineariser = async (model, flags, equations) =>
  equations.map((into, p) => model.linearise(p, flags, into));

function trustedMultiple(model: BandModel, shared: Float64Array, own: readonly Float64Array[], faint: Faint): number {
  const { widths } = model;
  const limits: Partial<Record<Quantity, number>> = {
    scan: TRUST.widths * widths.scan,
    cross: TRUST.widths * widths.cross,
    strength: TRUST.logarithm,
  };
  let excess = 0;
  model.layouts.forEach((layout, p) => {
    const change = localValues(layout, shared, own[p]);
    // The middle channel speaks for the pass.
    for (const { quantity, offset, count, basis } of layout.ranges)
      if (!basis) excess = max(excess, abs(change[offset + (count >> 1)]) / (limits[quantity] ?? Infinity));
  });
  const shape = model.shape();
  shape.coefficients.forEach((_, k) => {
    if (!faint.all.has(k)) excess = max(excess, abs(shared[k]) / shape.trustedChange(k));
  });
  return 1 / excess;
}

export function problemOf(model: BandModel, lineariser: Lineariser): Problem {
  const { band, law, passes, shared, slots, startingShape } = model;
  const staggered = passes.some(({ data }) => data.staggered);
  const shapePriors = startingShape
    .priors({
      amplitudeIsFree: true,
      // The law is the angle of the peak.
      peakAtZero: law !== undefined,
      faintFarOut: !staggered,
      assumed: AXES.filter((axis) => band[`${axis}_form`] === 'unmeasured'),
    })
    .map((prior) => ({ ...prior, cause: SHAPE_CAUSE }));
  return {
    shared,
    groups: model.layouts,
    hasSubsamples: passes.some(({ data, subsample }) => data !== subsample),
    // Without staggered channels, place, shape and background trade too closely. So do the gains with a sky or a filter.
    keepsNormalMatrix: staggered && !passes.some(({ data }) => data.skyU ?? data.tracking),
    ownPriors: (p) => model.ownPriors(p),
    sharedPriors: () => [...shapePriors, ...priorsOf(slots, shared)],
    priorChoices: () =>
      slots.flatMap(({ first, count, candidates }) => (candidates ? { first, count, candidates: candidates() } : [])),
    async linearise(flags, equations, iteration) {
      const results = await lineariser(model, flags, equations, iteration);
      results.forEach(({ noise }, p) => (passes[p].noise = noise));
      return results.map(({ sound }) => sound);
    },
    faint() {
      const { all, beyondNull } = model.shape().faint();
      return { all: new Set(all), held: beyondNull };
    },
    trustedMultiple: (step, own, faint) => trustedMultiple(model, step, own, faint),
  };
}
