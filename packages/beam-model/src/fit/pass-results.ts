// What a fitted band says of one pass.
import {
  asinDeg,
  AXES,
  backgroundColumns,
  type LEVELS,
  type PASS_FITS,
  type READINGS,
  type Columns,
  constantLabel,
  type Row,
} from '@driftbeam/core';
import { robustSigma } from '@driftbeam/numerics';
import type { Estimate } from '@driftbeam/solver';
import { allowedBudget, roughCircumstances, totalSigma } from '../budget/budget';
import { middleDirection, type Observations } from '../observations/observations';
import { passAmplitude, sourceLevel } from '../terms/amplitude';
import { background, backgroundPolynomial } from '../terms/background';
import { channelGain } from '../terms/channel-gain';
import type { BandModel } from './band-model';
import type { FittedBand } from './fit-band';

/** A pass that lies this many widths off would show as a ghost in the measured map. */
const SMEARING_WIDTHS = 0.1;

/** `peak` is the shape's value at its peak, which the fit does not hold to 1. */
const peakExcessOf = (model: BandModel, p: number, peak: number): number =>
  Math.exp(model.valuesOf(sourceLevel, p)[0] + model.valuesOf(passAmplitude, p)[0]) * peak;

export function levelsOf(model: BandModel, p: number, peak: number): Row<typeof LEVELS>[] {
  const { data } = model.passes[p];
  const [polynomial, gains] = [backgroundPolynomial(model.valuesOf(background, p)), model.valuesOf(channelGain, p)];
  const excess = peakExcessOf(model, p, peak);
  return data.channels.map(({ frequencyMhz, feed, level }, c) => {
    const gain = level * Math.exp(gains[c] ?? 0);
    return {
      pass: data.name,
      band_mhz: model.band.band_mhz,
      frequency_mhz: frequencyMhz,
      feed,
      centre_unix_s: data.centreUnixS,
      half_span_s: data.halfSpanS,
      ...backgroundColumns(polynomial.map((coefficient) => gain * coefficient)),
      peak_power: gain * excess * (model.band.polarity || 1),
    };
  });
}

/** One channel after another, each in order of time. */
function rowsByChannel({ channel, channels }: Observations): number[] {
  const rows = channels.map((): number[] => []);
  channel.forEach((c, i) => rows[c].push(i));
  return rows.flat();
}

/** Undefined for a pass that its levels describe: one of a product of two profiles, on a smooth sky, with fixed channels, that sees the beam where the law has it. */
export function readingsOf(
  { model, estimates }: FittedBand,
  p: number,
  peak: number,
): Columns<typeof READINGS> | undefined {
  const { data } = model.passes[p];
  const displaced = Math.abs(estimates[p].scan.value) > SMEARING_WIDTHS * model.widths.scan;
  if (!(model.startingShape.centre || data.skyU || data.tracking || (data.temperatureC && model.law) || displaced))
    return undefined;
  const { u, v, residual, signal, height } = model.predict(p);
  const rows = rowsByChannel(data);
  const { length } = rows;
  const readings = {
    pass: constantLabel(data.name, length),
    band_mhz: new Float64Array(length).fill(model.band.band_mhz),
    time_unix_s: new Float64Array(length),
    frequency_mhz: new Float64Array(length),
    feed: new Int8Array(length),
    u: new Float32Array(length),
    v: new Float32Array(length),
    response: new Float32Array(length),
  };
  rows.forEach((i, at) => {
    const { frequencyMhz, feed } = data.channels[data.channel[i]];
    readings.time_unix_s[at] = data.centreUnixS + data.tau[i] * data.halfSpanS;
    readings.frequency_mhz[at] = frequencyMhz;
    readings.feed[at] = feed;
    readings.u[at] = u[i];
    readings.v[at] = v[i];
    readings.response[at] = (residual[i] + signal[i]) / (height[i] * peak);
  });
  return readings;
}

/** As a share of the background. */
function residualScatter(model: BandModel, p: number): number {
  const { subsample } = model.passes[p];
  const { residual, total, signal } = model.predict(p, subsample);
  const shares = residual.subarray(0, subsample.tau.length);
  for (let i = 0; i < shares.length; i++) shares[i] /= total[i] - signal[i];
  return robustSigma(shares);
}

export function passResultOf(
  fitted: FittedBand,
  p: number,
  peak: number,
  fluxJy: number,
): Partial<Row<typeof PASS_FITS>> {
  const { model, covariance, eliminations, estimates } = fitted;
  const { antenna, band } = model;
  const { data, noise } = model.passes[p];
  const { scan, cross, width } = estimates[p];
  const excess = peakExcessOf(model, p, peak) / backgroundPolynomial(model.valuesOf(background, p))[0];
  const [own, shared] = [passAmplitude, sourceLevel].map((term) => model.slotOf(term, p)?.first ?? NaN);
  const excessError = Math.sqrt(eliminations[p].variance(own, covariance, shared));
  const inDeg = ({ value, sigma }: Estimate, cosine: number): number[] => [
    asinDeg(value) / cosine,
    asinDeg(sigma) / cosine,
  ];
  const [scan_offset_deg, scan_offset_sigma_deg] = inDeg(scan, Math.sqrt(1 - middleDirection(data)[1] ** 2));
  const [cross_offset_deg, cross_offset_sigma_deg] = inDeg(cross, 1);
  // A drift that may have missed the centre by an unknown amount gives no sensitivity.
  // Nor does a switched pair, whose background is a difference.
  const sefdJy =
    AXES.some((axis) => band[`${axis}_form`] === 'unmeasured') || model.startingShape.secondBeam?.()
      ? NaN
      : fluxJy / excess;
  const misfit = fitted.doubts.passes[p];
  const [from, to] = misfit?.spanUnixS ?? [data.centreUnixS - data.halfSpanS, data.centreUnixS + data.halfSpanS];
  return {
    samples_used: data.tau.length,
    peak_excess: excess,
    residual_rms: residualScatter(model, p),
    scintillation: noise.measured ? Math.hypot(noise.sigma, noise.flicker) : NaN,
    sefd_jy: sefdJy,
    sefd_sigma_jy:
      sefdJy *
      Math.hypot(
        excessError,
        totalSigma(
          allowedBudget(
            antenna,
            'sefd',
            roughCircumstances({ ...band, doubt: Math.max(band.doubt || 0, misfit?.doubt ?? 0) }),
          ),
        ),
      ),
    scan_offset_deg,
    scan_offset_sigma_deg,
    cross_offset_deg,
    cross_offset_sigma_deg,
    width_ratio: 1 + width.value,
    width_ratio_sigma: width.sigma,
    misfit_from_unix_s: misfit ? from : NaN,
    misfit_to_unix_s: misfit ? to : NaN,
  };
}
