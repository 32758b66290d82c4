// The model of every sample of a pass, with its analytic derivatives.
import { cosDeg, sinDeg } from '@driftbeam/core';
import { type Profile, splineBasis } from '@driftbeam/numerics';
import { applyBlur } from './blur';
import { type BandModel, OWN, type PassModel, termLayout } from './model';

const { cos, exp, min, sin } = Math;

/** After the terms that every sample depends on come four of A, four of B, the channel's sin ε and its gain. */
const SPARSE_SLOPES = 10;

/** The arrays may be longer than the pass, and the next prediction overwrites them. */
export interface Prediction {
  /** The whole model, and the source's part of it. */
  total: Float64Array;
  signal: Float64Array;
  residual: Float64Array;
  /** `stride` derivatives for each sample. Off the beam, only those of the background and the gain are written. */
  slopes: Float64Array;
  stride: number;
  /** The term of the first coefficient of A that each sample touches, or -1 off the beam; and that of B. */
  scanTerm: Int32Array;
  crossTerm: Int32Array;
}

let reused: Prediction | undefined;

function workspace(count: number, stride: number): Prediction {
  if (!reused || reused.total.length < count || reused.stride !== stride) {
    const [total, signal, residual] = Array.from({ length: 3 }, () => new Float64Array(count));
    reused = {
      total,
      signal,
      residual,
      slopes: new Float64Array(count * stride),
      stride,
      scanTerm: new Int32Array(count),
      crossTerm: new Int32Array(count),
    };
  }
  return reused;
}

/** n / (n + 1) of Bonnet's recurrence, from n = 1. */
const RECURRENCE = Float64Array.from({ length: OWN.amplitude }, (_, k) => (k + 1) / (k + 2));
const scanBasis = new Float64Array(8);
const crossBasis = new Float64Array(8);

const combine = (basis: Float64Array, from: number, c: Float64Array, first: number): number =>
  basis[from] * c[first] +
  basis[from + 1] * c[first + 1] +
  basis[from + 2] * c[first + 2] +
  basis[from + 3] * c[first + 3];

/**
 * Far sidelobes are too faint to follow one by one, but left out they would pass for background and lower the whole
 * pattern by their mean. So beyond the knots the mean of the outermost lobe goes on, falling as the distance squared.
 */
function basisWithTail(profile: Profile, x: number, basis: Float64Array): number {
  const inside = splineBasis(profile, x, basis);
  if (inside >= 0 || profile.form !== 'spline') return inside;
  const first = x < 0 ? 1 : profile.coefficients.length - 5;
  const ratio = (profile.start + (first + 0.5) * profile.step) / x;
  for (let k = 0; k < 4; k++) {
    basis[k] = 0.25 * ratio * ratio;
    basis[4 + k] = (-0.5 * ratio * ratio) / x;
  }
  return first;
}

export function predict(model: BandModel, pass: PassModel): Prediction {
  const { antenna, band, bells, law, layout, shared } = model;
  const { own, data } = pass;
  const terms = termLayout(model, pass);
  const dense = terms.scan;
  const out = workspace(data.tau.length, dense + SPARSE_SLOPES);
  const { total, signal, residual, slopes, stride, scanTerm, crossTerm } = out;

  const a = applyBlur(bells.scan, shared.subarray(layout.scan), pass.blur.scan);
  const b = applyBlur(bells.cross, shared.subarray(layout.cross), pass.blur.cross);
  const [aIsLog, bIsLog] = [a.form !== 'spline', b.form !== 'spline'];
  const sines = Float64Array.from(
    data.channels,
    (c) => law?.sineAt(c.frequencyMhz, shared.subarray(layout.law)) ?? sinDeg(band.scan_centre_deg),
  );
  const scales = Float64Array.from(data.channels, (c) => c.frequencyMhz / band.band_mhz);
  const feeds = Float64Array.from(data.channels, (c) => (law ? c.feed : 1));
  const tiltDeg = antenna.kind === 'pointed' ? 0 : antenna.tilt_deg;
  const [sinTilt, cosTilt] = [sinDeg(tiltDeg), cosDeg(tiltDeg)];
  const [sinTurn, cosTurn] = [sin(shared[0] + own[OWN.turn]), cos(shared[0] + own[OWN.turn])];
  const amplitude = exp(shared[pass.sourceAt] + own[OWN.amplitude]);
  const scanShift = own[OWN.scanShift];
  const crossCentre = sinDeg(band.cross_centre_deg) + own[OWN.crossShift];
  const { channel, tau, power, x, y, z } = data;

  for (let i = 0, at = 0; i < tau.length; i++, at += stride) {
    const c = channel[i];
    const gain = own[OWN.gains + c];
    const p1 = tau[i];
    const p2 = 1.5 * p1 * p1 - 0.5;
    const p3 = p1 * (2.5 * p1 * p1 - 1.5);
    let background = 1;
    for (let k = 0, lower = 1, legendre = p1; k < OWN.amplitude; k++) {
      background += own[k] * legendre;
      slopes[at + k] = gain * legendre;
      const higher = p1 * legendre + RECURRENCE[k] * (p1 * legendre - lower);
      lower = legendre;
      legendre = higher;
    }

    const turnedX = x[i] * cosTurn + y[i] * sinTurn;
    const along = x[i] * sinTurn - y[i] * cosTurn;
    const firstA = basisWithTail(a, (feeds[c] * (along - scanShift) - sines[c]) * scales[c], scanBasis);
    const firstB =
      firstA < 0 ? -1 : basisWithTail(b, (turnedX * cosTilt + z[i] * sinTilt - crossCentre) * scales[c], crossBasis);
    let source = 0;
    scanTerm[i] = firstB < 0 ? -1 : terms.scan + firstA;
    if (firstB >= 0) {
      crossTerm[i] = terms.cross + firstB;
      const splineA = combine(scanBasis, 0, a.coefficients, firstA);
      const splineB = combine(crossBasis, 0, b.coefficients, firstB);
      const valueA = aIsLog ? exp(min(splineA, 5)) : splineA;
      const valueB = bIsLog ? exp(min(splineB, 5)) : splineB;
      const strength = gain * amplitude * (1 + own[OWN.drift] * p1 + own[OWN.drift + 1] * p2 + own[OWN.drift + 2] * p3);
      source = strength * valueA * valueB;
      const bySplineA = aIsLog ? source : strength * valueB;
      const bySplineB = bIsLog ? source : strength * valueA;
      const byU = bySplineA * combine(scanBasis, 4, a.coefficients, firstA) * scales[c];
      const byV = bySplineB * combine(crossBasis, 4, b.coefficients, firstB) * scales[c];
      const undrifted = gain * amplitude * valueA * valueB;
      slopes[at + OWN.amplitude] = source;
      slopes[at + OWN.drift] = undrifted * p1;
      slopes[at + OWN.drift + 1] = undrifted * p2;
      slopes[at + OWN.drift + 2] = undrifted * p3;
      slopes[at + OWN.scanShift] = -byU * feeds[c];
      slopes[at + OWN.crossShift] = -byV;
      slopes[at + OWN.turn] = byU * feeds[c] * turnedX - byV * along * cosTilt;
      slopes[at + stride - 2] = -byU;
      for (let k = 0; k < 4; k++) {
        slopes[at + dense + k] = bySplineA * scanBasis[k];
        slopes[at + dense + 4 + k] = bySplineB * crossBasis[k];
      }
    }
    signal[i] = source;
    total[i] = gain * background + source;
    residual[i] = power[i] - total[i];
    slopes[at + stride - 1] = total[i] / gain;
  }
  return out;
}
