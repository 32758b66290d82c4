// The beam as a product of two profiles, A(u) B(v): a line array in a horn.
import { AXES, type Axis, OTHER_AXIS } from '@driftbeam/core';
import { placedAt, type Prior } from '@driftbeam/solver';
import type { BeamShape, Cut, ProfileForm, ShapeAssumptions, SmoothedShape, StoredShape, Track } from '../beam-shape';
import { type Curve, findLobes, type Lobes } from '../lobes';
import { coverageOf } from './coverage';
import { curveOf, gaussianProfile, type Profile } from './profile';
import { placeGauge, profilePriors, scaleGauge, sidelobesOf } from './profile-priors';
import { smoothedProduct } from './smoothed-product';

/** Below this logarithm, -17 dB, a profile has reached its first null. */
const FAINT_LOG = -4;
/** An assumed profile keeps to what apertures usually do, and not merely to what they can: a quarter of the bounds. */
const ASSUMED_TIGHTENING = 0.25;
const INTEGRAL_STEPS = 200;

function integrate({ at, low, high }: Curve, weightAt: (x: number) => number): number {
  const stride = (high - low) / INTEGRAL_STEPS;
  let total = 0;
  for (let x = low + stride / 2; x < high; x += stride) total += at(x) * weightAt(x) || 0;
  return total * stride;
}

export class Separable implements BeamShape {
  readonly coefficients: Float64Array;
  private readonly first: Record<Axis, number>;
  private readonly curves: Partial<Record<Axis, Curve>> = {};
  private readonly lobes: Partial<Record<Axis, Lobes>> = {};

  constructor(private readonly profiles: Record<Axis, Profile>) {
    this.first = { scan: 0, cross: profiles.scan.coefficients.length };
    this.coefficients = new Float64Array(this.first.cross + profiles.cross.coefficients.length);
    for (const axis of AXES) this.coefficients.set(profiles[axis].coefficients, this.first[axis]);
  }

  withCoefficients(coefficients: Float64Array): Separable {
    const [scan, cross] = AXES.map((axis): Profile => {
      const [profile, first] = [this.profiles[axis], this.first[axis]];
      return { ...profile, coefficients: coefficients.slice(first, first + profile.coefficients.length) };
    });
    const changed = new Separable({ scan, cross });
    // A figure's slopes are found by moving one coefficient at a time, which leaves one profile as it was read.
    for (const axis of AXES) {
      if (changed.profiles[axis].coefficients.some((value, k) => value !== this.profiles[axis].coefficients[k]))
        continue;
      changed.curves[axis] = this.curves[axis];
      changed.lobes[axis] = this.lobes[axis];
    }
    return changed;
  }

  stored(): StoredShape {
    return AXES.flatMap((axis) => {
      const { form, start, step, coefficients, ...range } = this.profiles[axis];
      const measured = { measured_from: range.measuredFrom, measured_to: range.measuredTo };
      const supported = { supported_from: range.supportedFrom, supported_to: range.supportedTo };
      return Array.from(coefficients, (coefficient) => ({
        axis,
        form,
        start,
        step,
        ...measured,
        coefficient,
        ...supported,
      }));
    });
  }

  private curve(axis: Axis): Curve {
    return (this.curves[axis] ??= curveOf(this.profiles[axis]));
  }

  private lobesOf(axis: Axis): Lobes {
    return (this.lobes[axis] ??= findLobes(this.curve(axis)));
  }

  private height(axis: Axis): number {
    return this.lobesOf(axis).peak || 1;
  }

  private reachesAlong(axis: Axis, offset: number): boolean {
    return offset >= this.profiles[axis].measuredFrom && offset <= this.profiles[axis].measuredTo;
  }

  at(u: number, v: number): number {
    return this.curve('scan').at(u) * this.curve('cross').at(v);
  }

  reaches(u: number, v: number): boolean {
    return this.reachesAlong('scan', u) && this.reachesAlong('cross', v);
  }

  cut(axis: Axis): Cut {
    const other = OTHER_AXIS[axis];
    const [across, height] = [this.curve(other), this.height(other)];
    return {
      form: this.profiles[axis].form,
      at: this.curve(axis).at,
      lobes: this.lobesOf(axis),
      reaches: (offset) => this.reachesAlong(axis, offset),
      shareAt: axis === 'scan' ? (_u, v) => across.at(v) / height : (u) => across.at(u) / height,
    };
  }

  peak(): number {
    return this.height('scan') * this.height('cross');
  }

  integral(weightAt: (v: number) => number): number {
    return (integrate(this.curve('scan'), () => 1) * integrate(this.curve('cross'), weightAt)) / this.peak();
  }

  normalised(): { shape: BeamShape; scales: number[] } {
    const parts = AXES.flatMap((axis) => {
      const [{ form, coefficients }, height] = [this.profiles[axis], this.height(axis)];
      return Array.from(coefficients, (c) =>
        form === 'spline' ? [c / height, 1 / height] : [c - Math.log(height), 1],
      );
    });
    return {
      shape: this.withCoefficients(Float64Array.from(parts, ([c]) => c)),
      scales: parts.map(([, scale]) => scale),
    };
  }

  smoothedBy(size: Record<Axis, number>, seenWidth: Record<Axis, number>): SmoothedShape {
    return smoothedProduct(this.profiles, size, seenWidth);
  }

  priors({ peakAtZero, faintFarOut, assumed, amplitudeIsFree }: ShapeAssumptions): Prior[] {
    const measured = AXES.filter((axis) => this.profiles[axis].form !== 'unmeasured');
    // With no amplitude beside it, one profile must be left to carry the height.
    const gauged = amplitudeIsFree ? measured : measured.slice(1);
    return AXES.flatMap((axis) => {
      const profile = this.profiles[axis];
      const tightening = assumed.includes(axis) ? ASSUMED_TIGHTENING : 1;
      return placedAt(this.first[axis], [
        ...profilePriors(profile, faintFarOut).map((prior) => ({ ...prior, sigma: prior.sigma * tightening })),
        ...(gauged.includes(axis) ? [scaleGauge(profile)] : []),
        ...(axis === 'scan' && peakAtZero ? [placeGauge(profile)] : []),
      ]);
    });
  }

  sidelobes(): { index: number; level: number }[] {
    return sidelobesOf(this.profiles.scan);
  }

  faint(): { all: number[]; beyondNull: number[] } {
    const sides = AXES.filter((axis) => this.profiles[axis].form === 'log-spline').flatMap((axis) => {
      const { start, step, coefficients } = this.profiles[axis];
      const indices = Array.from(coefficients, (_, k) => this.first[axis] + k);
      const middle = Math.round(1 - start / step);
      return [indices.slice(0, middle).reverse(), indices.slice(middle)].map((outwards) => {
        const first = outwards.findIndex((index) => this.coefficients[index] < FAINT_LOG);
        return first < 0 ? [] : outwards.slice(first);
      });
    });
    return { all: sides.flat(), beyondNull: sides.flatMap((side) => side.slice(1)) };
  }

  trustedChange(index: number): number {
    const { form } = this.profiles[index < this.first.cross ? 'scan' : 'cross'];
    return form === 'spline' ? 1 : 1 + Math.abs(this.coefficients[index]);
  }
}

export function startingSeparable(
  forms: Record<Axis, ProfileForm>,
  widths: Record<Axis, number>,
  tracks: readonly Track[],
): Separable {
  const reachOf = (axis: Axis): number => (forms[axis] === 'unmeasured' ? Infinity : widths[axis]);
  const lobe = { scan: reachOf('scan'), cross: reachOf('cross') };
  const [scan, cross] = AXES.map((axis) => gaussianProfile(forms[axis], widths[axis], coverageOf(axis, lobe, tracks)));
  return new Separable({ scan, cross });
}

export function separableOfStored(stored: StoredShape): Separable {
  const [scan, cross] = AXES.map((axis): Profile => {
    const rows = stored.filter((row) => row.axis === axis);
    const [{ form, start, step, measured_from, measured_to, supported_from, supported_to }] = rows;
    return {
      form: form as ProfileForm,
      start,
      step,
      coefficients: Float64Array.from(rows, (row) => row.coefficient),
      measuredFrom: measured_from,
      measuredTo: measured_to,
      supportedFrom: supported_from ?? measured_from,
      supportedTo: supported_to ?? measured_to,
    };
  });
  return new Separable({ scan, cross });
}
