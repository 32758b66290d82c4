// What a fitted band says of the antenna.
import { type Band, DEG_PER_RAD } from '@driftbeam/core';
import type { ShapeEstimate } from '../figures/measure';
import { turn } from '../terms/turn';
import { type FittedBand, turnSigmaDeg } from './fit-band';

export function solutionOf(fitted: FittedBand): Band {
  const { antenna, band, assumptions } = fitted.model;
  const { turnIsFree } = assumptions;
  return {
    ...band,
    method: 'joint',
    turn_deg: antenna.turnDeg + (turnIsFree ? fitted.model.valuesOf(turn)[0] * DEG_PER_RAD : 0),
    turn_sigma_deg: turnIsFree ? turnSigmaDeg(fitted.model, fitted) : NaN,
    turn_reason: fitted.turnReason,
  };
}

/** The shape with its peak at 1, and what it was divided by. */
export function shapeOf({ model, covariance }: FittedBand): ShapeEstimate & { peak: number } {
  const fitted = model.shape();
  const { shape, scales } = fitted.normalised();
  const scaled = covariance.map((change) => Float64Array.from(scales, (scale, k) => scale * change[k]));
  return { shape, covariance: scaled, peak: fitted.peak() };
}
