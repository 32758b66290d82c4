// A fitted band as rows of the stage's tables.
import {
  asinDeg,
  AXES,
  backgroundColumns,
  type Band,
  DEG_PER_RAD,
  type LEVELS,
  type PASS_FITS,
  type Row,
  type Shape,
  type SHAPE_MODES,
} from '@driftbeam/core';
import { findLobes, robustSigma, sigmaOf } from '@driftbeam/numerics';
import type { Estimate } from './agreement';
import type { FittedBand } from './fit-band';
import { type BandModel, OWN, type PassModel } from './model';
import { backgroundOf, predict } from './predict';
import { notConverged } from './not-converged';

/** The catalogue's flux scale is good to about this share. */
const FLUX_ERROR = 0.05;

export function solutionRow({ model, modes, turnReason }: FittedBand): Band {
  const { antenna, band, shared, turnIsFree } = model;
  const nominalDeg = antenna.kind === 'pointed' ? NaN : antenna.turn_deg;
  return {
    ...band,
    method: 'joint',
    turn_deg: nominalDeg + (turnIsFree ? shared[0] * DEG_PER_RAD : 0),
    turn_sigma_deg: turnIsFree ? sigmaOf(modes, (mode) => mode[0]) * DEG_PER_RAD : NaN,
    turn_reason: turnReason,
  };
}

export interface NormalisedShape {
  shape: Shape;
  modes: Row<typeof SHAPE_MODES>[];
  /** What A B was divided by. */
  peak: number;
}

/** The fit holds each profile to 1 at 0, which need not be its peak. */
export function normalisedShape({ model, modes }: FittedBand): NormalisedShape {
  const { bells, layout, shared, band } = model;
  const scales: number[] = [];
  let peak = 1;
  const [scan, cross] = AXES.map((axis) => {
    const profile = {
      ...bells[axis],
      coefficients: shared.slice(layout[axis], layout[axis] + bells[axis].coefficients.length),
    };
    const height = band[`${axis}_form`] === 'unmeasured' ? 1 : findLobes(profile).peak;
    if (!(height > 0)) throw notConverged(`the ${axis} profile has no peak`);
    peak *= height;
    const linear = profile.form === 'spline';
    scales.push(...profile.coefficients.map(() => (linear ? 1 / height : 1)));
    return { ...profile, coefficients: profile.coefficients.map((c) => (linear ? c / height : c - Math.log(height))) };
  });
  const rows = modes.flatMap((changes, mode) =>
    scales.map((scale, k) => ({ band_mhz: band.band_mhz, mode, change: scale * changes[layout.scan + k] })),
  );
  return { shape: { scan, cross }, modes: rows, peak };
}

const peakExcessOf = (model: BandModel, pass: PassModel, peak: number): number =>
  Math.exp(model.shared[model.layout.sources + pass.sourceIndex] + pass.own[OWN.amplitude]) * peak;

export function levelRows(model: BandModel, pass: PassModel, peak: number): Row<typeof LEVELS>[] {
  const { data, own } = pass;
  const background = backgroundOf(pass);
  return data.channels.map(({ frequencyMhz, feed, level }, c) => {
    const gain = level * own[OWN.gains + c];
    return {
      pass: data.name,
      band_mhz: model.band.band_mhz,
      frequency_mhz: frequencyMhz,
      feed,
      centre_unix_s: data.centreUnixS,
      half_span_s: data.halfSpanS,
      ...backgroundColumns(background.map((coefficient) => gain * coefficient)),
      peak_power: gain * peakExcessOf(model, pass, peak),
    };
  });
}

/** The residuals as shares of the background, until the next prediction. */
function relativeResiduals(model: BandModel, pass: PassModel): Float64Array {
  const { residual, total, signal } = predict(model, pass);
  const shares = residual.subarray(0, pass.data.tau.length);
  for (let i = 0; i < shares.length; i++) shares[i] /= total[i] - signal[i];
  return shares;
}

export function passFit(
  fitted: FittedBand,
  index: number,
  before: Row<typeof PASS_FITS>,
  peak: number,
  fluxJy: number,
): Row<typeof PASS_FITS> {
  const { model, modes, eliminations, opinions } = fitted;
  const pass = model.passes[index];
  const { data, noise } = pass;
  const { scan, cross, width } = opinions[index];
  const excess = peakExcessOf(model, pass, peak) / backgroundOf(pass)[0];
  // With the source's level fixed, the pass's own amplitude carries the whole error of their sum.
  const excessError = Math.sqrt(eliminations[index].variance(OWN.amplitude, modes, model.layout.sources));
  const inDeg = ({ value, sigma }: Estimate, cosine: number): number[] => [
    asinDeg(value) / cosine,
    asinDeg(sigma) / cosine,
  ];
  const [scan_offset_deg, scan_offset_sigma_deg] = inDeg(scan, Math.sqrt(1 - data.y[data.y.length >> 1] ** 2));
  const [cross_offset_deg, cross_offset_sigma_deg] = inDeg(cross, 1);
  // A drift that may have missed the centre by an unknown amount gives no sensitivity.
  const sefdJy = AXES.some((axis) => model.band[`${axis}_form`] === 'unmeasured') ? NaN : fluxJy / excess;
  return {
    ...before,
    samples_used: data.tau.length,
    peak_excess: excess,
    residual_rms: robustSigma(relativeResiduals(model, { ...pass, data: pass.sketch })),
    scintillation: noise.measured ? Math.hypot(noise.sigma, noise.flicker) : NaN,
    sefd_jy: sefdJy,
    sefd_sigma_jy: sefdJy * Math.hypot(excessError, FLUX_ERROR),
    scan_offset_deg,
    scan_offset_sigma_deg,
    cross_offset_deg,
    cross_offset_sigma_deg,
    width_ratio: 1 + width.value,
    width_ratio_sigma: width.sigma,
  };
}
