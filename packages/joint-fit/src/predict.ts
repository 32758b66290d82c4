// The model of every sample of a pass, with its analytic derivatives.
import { BACKGROUND_DEGREE, cosDeg, sinDeg } from '@driftbeam/core';
import { addPolynomials } from '@driftbeam/numerics';
import { applyBlur } from './blur';
import { type BandModel, OWN, type PassModel } from './model';
import { newTrace, type Trace, traceProfile } from './trace';

const { cos, exp, sin } = Math;

/** The arrays may be longer than the pass, and the next prediction overwrites them. */
export interface Prediction {
  /** The whole model, and the source's part of it. */
  total: Float64Array;
  signal: Float64Array;
  residual: Float64Array;
  /** A and B. Each `value` has become the model's derivative by that value, and each `slope` that by the pass's shift. */
  scan: Trace;
  cross: Trace;
  /** Spare, for `weigh`. */
  weight: Float64Array;
  cleaned: Float64Array;
}

let reused: Prediction | undefined;

function workspace(count: number): Prediction {
  if (!reused || reused.total.length < count) {
    const [total, signal, residual, weight, cleaned] = Array.from({ length: 5 }, () => new Float64Array(count));
    reused = { total, signal, residual, scan: newTrace(count), cross: newTrace(count), weight, cleaned };
  }
  return reused;
}

/** Writes the background's Legendre polynomials at tau, from degree 1. */
export function legendreTerms(tau: number, terms: Float64Array): void {
  terms[0] = tau;
  for (let n = 1; n < BACKGROUND_DEGREE; n++)
    terms[n] = ((2 * n + 1) * tau * terms[n - 1] - n * (n > 1 ? terms[n - 2] : 1)) / (n + 1);
}

/** The background as a polynomial in tau, the constant first. */
export function backgroundOf({ own }: PassModel): number[] {
  let [lower, legendre] = [[1], [1, 0]];
  let total = [1];
  for (let n = 1; n <= BACKGROUND_DEGREE; n++) {
    total = addPolynomials(
      total,
      legendre.map((c) => c * own[OWN.background + n - 1]),
    );
    const raised = [...legendre, 0].map((c) => (c * (2 * n + 1)) / (n + 1));
    [lower, legendre] = [
      legendre,
      addPolynomials(
        raised,
        lower.map((c) => (-c * n) / (n + 1)),
      ),
    ];
  }
  return total.reverse();
}

/** What turns each channel's directions into u and v. */
interface ChannelAxes {
  sines: Float64Array;
  scales: Float64Array;
  feeds: Float64Array;
}

export const feedsOf = ({ law }: BandModel, { data }: PassModel): Float64Array =>
  new Float64Array(data.channels.map((c) => (law ? c.feed : 1)));

function channelAxes(model: BandModel, pass: PassModel): ChannelAxes {
  const { band, law, layout, shared } = model;
  const { channels } = pass.data;
  const terms = shared.subarray(layout.law);
  return {
    sines: new Float64Array(channels.map((c) => law?.sineAt(c.frequencyMhz, terms) ?? sinDeg(band.scan_centre_deg))),
    scales: new Float64Array(channels.map((c) => c.frequencyMhz / band.band_mhz)),
    feeds: feedsOf(model, pass),
  };
}

function writeOffsets(
  { antenna, band, layout, shared }: BandModel,
  { data: { channel, x, y, z }, own, sourceIndex }: PassModel,
  { sines, scales, feeds }: ChannelAxes,
  u: Float64Array,
  v: Float64Array,
): void {
  const tiltDeg = antenna.kind === 'pointed' ? 0 : antenna.tilt_deg;
  const sinTilt = sinDeg(tiltDeg);
  const cosTilt = cosDeg(tiltDeg);
  const sinTurn = sin(shared[0] + own[OWN.turn]);
  const cosTurn = cos(shared[0] + own[OWN.turn]);
  const scanShift = own[OWN.scanShift];
  const crossCentre = sinDeg(band.cross_centre_deg) + own[OWN.crossShift] + shared[layout.crossShifts + sourceIndex];
  for (let i = 0; i < channel.length; i++) {
    const c = channel[i];
    u[i] = (feeds[c] * (x[i] * sinTurn - y[i] * cosTurn - scanShift) - sines[c]) * scales[c];
    v[i] = ((x[i] * cosTurn + y[i] * sinTurn) * cosTilt + z[i] * sinTilt - crossCentre) * scales[c];
  }
}

function writePowers(
  { data: { channel, tau, power }, own }: PassModel,
  { scales, feeds }: ChannelAxes,
  polynomial: Float64Array,
  amplitude: number,
  { total, signal, residual, scan, cross }: Prediction,
): void {
  const { value: valueA, slope: slopeA } = scan;
  const { value: valueB, slope: slopeB } = cross;
  const gains = own.subarray(OWN.gains);
  const drift1 = own[OWN.drift];
  const drift2 = own[OWN.drift + 1];
  const drift3 = own[OWN.drift + 2];
  for (let i = 0; i < tau.length; i++) {
    const c = channel[i];
    const t = tau[i];
    let background = 0;
    for (let k = polynomial.length - 1; k >= 0; k--) background = background * t + polynomial[k];
    const drift = 1 + drift1 * t + drift2 * (1.5 * t * t - 0.5) + drift3 * t * (2.5 * t * t - 1.5);
    const strength = gains[c] * amplitude * drift;
    const byA = strength * valueB[i];
    const byB = strength * valueA[i];
    const source = byA * valueA[i];
    const all = gains[c] * background + source;
    signal[i] = source;
    total[i] = all;
    residual[i] = power[i] - all;
    valueA[i] = byA;
    valueB[i] = byB;
    slopeA[i] *= -byA * scales[c] * feeds[c];
    slopeB[i] *= -byB * scales[c];
  }
}

export function predict(model: BandModel, pass: PassModel): Prediction {
  const { bells, layout, shared } = model;
  const count = pass.data.tau.length;
  const out = workspace(count);
  const axes = channelAxes(model, pass);
  writeOffsets(model, pass, axes, out.scan.value, out.cross.value);
  const scan = applyBlur(bells.scan, shared.subarray(layout.scan), pass.blur.scan);
  const stretch = 1 + shared[layout.stretches + pass.sourceIndex];
  traceProfile({ ...scan, start: scan.start * stretch, step: scan.step * stretch }, count, out.scan);
  traceProfile(applyBlur(bells.cross, shared.subarray(layout.cross), pass.blur.cross), count, out.cross);
  const amplitude = exp(shared[layout.sources + pass.sourceIndex] + pass.own[OWN.amplitude]);
  writePowers(pass, axes, new Float64Array(backgroundOf(pass)), amplitude, out);
  return out;
}
