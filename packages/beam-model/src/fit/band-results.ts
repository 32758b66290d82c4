// What a fitted band says of the antenna.
import { type Band, DEG_PER_RAD } from '@driftbeam/core';
import { type BudgetEntry, fittedBudget, totalSigma } from '../budget/budget';
import type { ShapeEstimate } from '../figures/measure';
import { sourceWidth } from '../terms/source-differences';
import { temperature, UNKNOWN_DEG_PER_KELVIN } from '../terms/temperature';
import type { Term } from '../terms/term';
import { turn } from '../terms/turn';
import { widthLaw } from '../terms/width-law';
import type { FittedBand } from './fit-band';

/** A coefficient counts as measured once the data have halved what was known of it. */
const MAX_DEG_PER_KELVIN_SIGMA = UNKNOWN_DEG_PER_KELVIN / 2;

function budgetOf({ model, errors }: FittedBand, term: Term, unit = 1): BudgetEntry[] {
  const slot = model.slotOf(term);
  return slot ? fittedBudget(errors, (change) => unit * change[slot.first]) : [];
}

/** Empty for a figure that is held or has no value. */
export function budgetsOf(fitted: FittedBand): Record<'turn_deg' | 'deg_per_kelvin', BudgetEntry[]> {
  const perKelvin = budgetOf(fitted, temperature);
  return {
    turn_deg: fitted.model.assumptions.turnIsFree ? budgetOf(fitted, turn, DEG_PER_RAD) : [],
    deg_per_kelvin: totalSigma(perKelvin) < MAX_DEG_PER_KELVIN_SIGMA ? perKelvin : [],
  };
}

export function solutionOf(fitted: FittedBand): Band {
  const { model } = fitted;
  const { turn_deg, deg_per_kelvin } = budgetsOf(fitted);
  const stretches = model.slots.flatMap(({ term, first }) => (term === sourceWidth ? model.shared[first] : []));
  const [exponent = 0, bend = 0] = model.valuesOf(widthLaw);
  return {
    ...model.band,
    method: 'joint',
    doubt: Math.max(model.band.doubt || 0, fitted.doubts.share),
    turn_deg: model.antenna.turnDeg + (turn_deg.length > 0 ? model.valuesOf(turn)[0] * DEG_PER_RAD : 0),
    turn_sigma_deg: totalSigma(turn_deg) || NaN,
    turn_reason: fitted.turnReason,
    width_exponent: 1 + exponent,
    width_bend: bend,
    source_width_scatter: Math.hypot(...stretches) / Math.sqrt(Math.max(1, stretches.length - 1)),
    reference_c: model.slotOf(temperature) ? model.referenceC : NaN,
    deg_per_kelvin: deg_per_kelvin.length > 0 ? model.valuesOf(temperature)[0] : NaN,
    deg_per_kelvin_sigma: totalSigma(deg_per_kelvin) || NaN,
  };
}

/** The shape with its peak at 1, and what it was divided by. */
export function shapeOf({ model, errors }: FittedBand): ShapeEstimate & { peak: number } {
  const fitted = model.shape();
  const { shape, scales } = fitted.normalised();
  const first = model.slotOf(widthLaw)?.first ?? NaN;
  const ofShape = (change: Float64Array): Float64Array =>
    Float64Array.of(...scales.map((scale, k) => scale * change[k]), change[first] ?? 0, change[first + 1] ?? 0);
  return {
    shape,
    errors: errors.map((source) => ({ ...source, changes: source.changes.map(ofShape) })),
    peak: fitted.peak(),
  };
}
