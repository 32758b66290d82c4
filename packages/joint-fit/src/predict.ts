// The model of every sample of a pass, with its analytic derivatives.
import { BACKGROUND_DEGREE, cosDeg, sinDeg } from '@driftbeam/core';
import { addPolynomials, type Profile, splineBasis } from '@driftbeam/numerics';
import { applyBlur } from './blur';
import { type BandModel, OWN, type PassModel, termLayout } from './model';

const { cos, exp, min, sin } = Math;

/** The derivatives through which a pass's own parameters act: by the background's level, the source's, and the shifts. */
export const BASE = { background: 0, source: 1, scanShift: 2, crossShift: 3 } as const;
export const BASES = 4;
/** A sample's derivatives: the bases, four coefficients of A, four of B, its channel's sin ε, and its channel's gain. */
export const STRIDE = 14;

/** The arrays may be longer than the pass, and the next prediction overwrites them. */
export interface Prediction {
  /** The whole model, and the source's part of it. */
  total: Float64Array;
  signal: Float64Array;
  residual: Float64Array;
  slopes: Float64Array;
  /** The terms of the first coefficients of A and of B that each sample touches. */
  scanTerm: Int32Array;
  crossTerm: Int32Array;
  /** Spare, for `weigh`. */
  weight: Float64Array;
  cleaned: Float64Array;
}

let reused: Prediction | undefined;

function workspace(count: number): Prediction {
  if (!reused || reused.total.length < count) {
    const [total, signal, residual, weight, cleaned] = Array.from({ length: 5 }, () => new Float64Array(count));
    const [scanTerm, crossTerm] = [new Int32Array(count), new Int32Array(count)];
    reused = {
      total,
      signal,
      residual,
      slopes: new Float64Array(count * STRIDE),
      scanTerm,
      crossTerm,
      weight,
      cleaned,
    };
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
  const out = workspace(data.tau.length);
  const { total, signal, residual, slopes, scanTerm, crossTerm } = out;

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

  const polynomial = Float64Array.from(backgroundOf(pass));
  const [drift1, drift2, drift3] = own.subarray(OWN.drift);

  for (let i = 0, at = 0; i < tau.length; i++, at += STRIDE) {
    const c = channel[i];
    const gain = own[OWN.gains + c];
    const t = tau[i];
    let background = 0;
    for (let k = BACKGROUND_DEGREE; k >= 0; k--) background = background * t + polynomial[k];

    const along = x[i] * sinTurn - y[i] * cosTurn;
    const across = (x[i] * cosTurn + y[i] * sinTurn) * cosTilt + z[i] * sinTilt;
    const firstA = basisWithTail(a, (feeds[c] * (along - scanShift) - sines[c]) * scales[c], scanBasis);
    const firstB = firstA < 0 ? -1 : basisWithTail(b, (across - crossCentre) * scales[c], crossBasis);
    let source = 0;
    if (firstB < 0) {
      scanTerm[i] = terms.scan;
      crossTerm[i] = terms.cross;
      for (let k = 1; k < STRIDE - 1; k++) slopes[at + k] = 0;
    } else {
      scanTerm[i] = terms.scan + firstA;
      crossTerm[i] = terms.cross + firstB;
      const splineA = combine(scanBasis, 0, a.coefficients, firstA);
      const splineB = combine(crossBasis, 0, b.coefficients, firstB);
      const valueA = aIsLog ? exp(min(splineA, 5)) : splineA;
      const valueB = bIsLog ? exp(min(splineB, 5)) : splineB;
      const drift = 1 + drift1 * t + drift2 * (1.5 * t * t - 0.5) + drift3 * t * (2.5 * t * t - 1.5);
      const strength = gain * amplitude * drift;
      source = strength * valueA * valueB;
      const bySplineA = aIsLog ? source : strength * valueB;
      const bySplineB = bIsLog ? source : strength * valueA;
      const byU = bySplineA * combine(scanBasis, 4, a.coefficients, firstA) * scales[c];
      slopes[at + BASE.source] = source;
      slopes[at + BASE.scanShift] = -byU * feeds[c];
      slopes[at + BASE.crossShift] = -bySplineB * combine(crossBasis, 4, b.coefficients, firstB) * scales[c];
      for (let k = 0; k < 4; k++) {
        slopes[at + BASES + k] = bySplineA * scanBasis[k];
        slopes[at + BASES + 4 + k] = bySplineB * crossBasis[k];
      }
      slopes[at + STRIDE - 2] = -byU;
    }
    signal[i] = source;
    total[i] = gain * background + source;
    residual[i] = power[i] - total[i];
    slopes[at + BASE.background] = gain;
    slopes[at + STRIDE - 1] = total[i] / gain;
  }
  return out;
}
