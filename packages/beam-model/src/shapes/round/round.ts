// The beam of a dish: an oval main lobe at any angle, with coma and ring sidelobes. layout.ts has the equations.
import { AXES, type Axis } from '@driftbeam/core';
import { extent, FOUR_LN2 } from '@driftbeam/numerics';
import type { Prior } from '@driftbeam/solver';
import type { BeamShape, Cut, ShapeAssumptions, SmoothedShape, SourceSize, StoredShape, Track } from '../beam-shape';
import { findLobes } from '../lobes';
import { discProfiles } from './disc-patterns';
import { COEFFICIENT_COUNT, GEOMETRY, KNOT_STEP, LAST_RADIUS, PROFILE, SPLINES } from './layout';
import { Lobe } from './lobe';
import { roundPriors } from './round-priors';
import { smoothedRound } from './smoothed-round';
import { sourcePoints } from './source-points';

const { exp, hypot, max, min } = Math;

export const ROUND_FORM = 'round';
const INTEGRAL_STEP = 0.2;
/** A quarter of a width is about as far as the flank stays near its tangent. */
const TRUSTED_WIDTHS = 0.25;
/** An encoder's last digit must not put a path's own line out of reach. In rough widths. */
const REACH_MARGIN = 0.02;

/** All of the shape but its coefficients. */
interface Frame {
  /** The rough widths, in u and v. */
  units: Record<Axis, number>;
  /** The lowest and the highest u and v of the data, and their greatest radius in rough widths. */
  measured: Record<Axis, readonly [number, number]>;
  radius: number;
  /** The axes that no path traces, and how many widths the paths lie apart along them. */
  assumed: readonly Axis[];
  spread: number;
}

export class Round implements BeamShape {
  private readonly lobe: Lobe;
  private readonly cuts: Partial<Record<Axis, Cut>> = {};

  constructor(
    private readonly frame: Frame,
    readonly coefficients: Float64Array,
  ) {
    this.lobe = new Lobe(coefficients);
  }

  withCoefficients(coefficients: Float64Array): Round {
    return new Round(this.frame, coefficients.slice(0, COEFFICIENT_COUNT));
  }

  stored(): StoredShape {
    const { units, measured, radius, assumed, spread } = this.frame;
    return Array.from(this.coefficients, (coefficient, index) => {
      const axis = index < GEOMETRY.second ? AXES[Number(index >= GEOMETRY.centre.cross)] : undefined;
      const spline = SPLINES.findLast(({ first }) => first <= index);
      const [from, to] = axis ? measured[axis] : [0, radius];
      return {
        axis: axis ?? spline?.name ?? 'both',
        form: axis && assumed.includes(axis) ? 'unmeasured' : ROUND_FORM,
        start: spline ? spline.firstKnot * KNOT_STEP : spread,
        step: axis ? units[axis] : KNOT_STEP,
        measured_from: from,
        measured_to: to,
        coefficient,
        supported_from: from,
        supported_to: to,
      };
    });
  }

  private inUnits(part: 'centre' | 'throw'): Record<Axis, number> {
    const [scan, cross] = AXES.map((axis) => this.coefficients[GEOMETRY[part][axis]] * this.frame.units[axis]);
    return { scan, cross };
  }

  centre(): Record<Axis, number> {
    return this.inUnits('centre');
  }

  secondBeam(): Record<Axis, number> | undefined {
    return this.coefficients[GEOMETRY.second] === 0 ? undefined : this.inUnits('throw');
  }

  /** Of a switched pair, this is the first beam alone. */
  at(u: number, v: number): number {
    const { units, radius } = this.frame;
    const p = u / units.scan - this.coefficients[GEOMETRY.centre.scan];
    const q = v / units.cross - this.coefficients[GEOMETRY.centre.cross];
    const out = hypot(p, q);
    if (out <= radius) return this.lobe.at(p, q);
    return this.lobe.at((p * radius) / out, (q * radius) / out) * exp(FOUR_LN2 * (radius * radius - out * out));
  }

  private reachesAlong(axis: Axis, offset: number): boolean {
    const [[from, to], margin] = [this.frame.measured[axis], REACH_MARGIN * this.frame.units[axis]];
    return offset >= from - margin && offset <= to + margin;
  }

  reaches(u: number, v: number): boolean {
    return this.reachesAlong('scan', u) && this.reachesAlong('cross', v);
  }

  private cutAlong(axis: Axis): Cut {
    const [centre, unit, [from, to]] = [this.centre(), this.frame.units[axis], this.frame.measured[axis]];
    const at = (x: number): number => (axis === 'scan' ? this.at(x, centre.cross) : this.at(centre.scan, x));
    const [low, high] = [centre[axis] - LAST_RADIUS * unit, centre[axis] + LAST_RADIUS * unit];
    // A path that misses the centre still shows the main lobe, but only one that crosses a sidelobe shows that.
    const [supportedFrom, supportedTo] = [min(from, centre[axis] - unit), max(to, centre[axis] + unit)];
    return {
      form: this.frame.assumed.includes(axis) ? 'unmeasured' : 'spline',
      at,
      lobes: findLobes({ at, low, high, stride: unit / 20, supportedFrom, supportedTo, showsSidelobes: true }),
      reaches: (offset) => this.reachesAlong(axis, offset),
      shareAt: (u, v) => (axis === 'scan' ? this.at(centre.scan, v) : this.at(u, centre.cross)),
    };
  }

  cut(axis: Axis): Cut {
    return (this.cuts[axis] ??= this.cutAlong(axis));
  }

  /** A gauge holds it there. */
  peak(): number {
    return 1;
  }

  integral(weightAt: (v: number) => number): number {
    const [centre, { units }, reach] = [this.centre(), this.frame, Math.ceil(LAST_RADIUS / INTEGRAL_STEP)];
    const [stepU, stepV] = AXES.map((axis) => INTEGRAL_STEP * units[axis]);
    let total = 0;
    for (let k = -reach; k <= reach; k++) {
      const v = centre.cross + k * stepV;
      for (let j = -reach; j <= reach; j++) total += this.at(centre.scan + j * stepU, v) * weightAt(v) || 0;
    }
    return total * stepU * stepV;
  }

  normalised(): { shape: BeamShape; scales: number[] } {
    return { shape: this, scales: Array.from(this.coefficients, () => 1) };
  }

  smoothedBy(size: SourceSize, seenWidth: Record<Axis, number>): SmoothedShape {
    const points = sourcePoints(size, min(seenWidth.scan, seenWidth.cross));
    return smoothedRound(this.frame.units, points, this.secondBeam() !== undefined);
  }

  priors({ assumed }: ShapeAssumptions): Prior[] {
    return roundPriors(this.coefficients, assumed, this.frame.spread);
  }

  sidelobes(): { index: number; level: number }[] {
    return [];
  }

  faint(): { all: number[]; beyondNull: number[] } {
    return { all: [], beyondNull: [] };
  }

  trustedChange(index: number): number {
    return index < GEOMETRY.count ? TRUSTED_WIDTHS : index < PROFILE.first ? Infinity : 1;
  }
}

/** A tapered disc's beam of these widths. Along an `assumed` axis it is centred on the first track. */
export function startingRound(
  units: Record<Axis, number>,
  tracks: readonly Track[],
  assumed: readonly Axis[],
  secondBeam?: Record<Axis, number>,
): Round {
  const coefficients = new Float64Array(COEFFICIENT_COUNT);
  coefficients.set(discProfiles().usual, PROFILE.first);
  const measured = { scan: [NaN, NaN] as readonly [number, number], cross: [NaN, NaN] as readonly [number, number] };
  for (const axis of AXES) {
    measured[axis] = extent(tracks.flatMap((track) => extent(track[axis])));
    if (secondBeam) coefficients[GEOMETRY.throw[axis]] = secondBeam[axis] / units[axis];
  }
  if (secondBeam) coefficients[GEOMETRY.second] = 1;
  const alongOf = (track: Track, i: number): number =>
    hypot(...AXES.map((axis) => (assumed.includes(axis) ? 0 : track[axis][i] / units[axis])));
  const radii = tracks.map((track) => Float64Array.from(track.scan, (_, i) => alongOf(track, i)));
  const radius = extent(radii.flatMap((own) => extent(own)))[1];
  let spread = 0;
  for (const axis of assumed) {
    const misses = tracks.map((track, p) => track[axis][radii[p].indexOf(extent(radii[p])[0])] / units[axis]);
    coefficients[GEOMETRY.centre[axis]] = misses[0];
    spread = max(...misses.map((miss) => Math.abs(miss - misses[0])));
  }
  return new Round({ units, measured, radius, assumed, spread }, coefficients);
}

export function roundOfStored(stored: StoredShape): Round {
  const [scan, cross] = AXES.map((axis) => stored[GEOMETRY.centre[axis]]);
  return new Round(
    {
      units: { scan: scan.step, cross: cross.step },
      measured: { scan: [scan.measured_from, scan.measured_to], cross: [cross.measured_from, cross.measured_to] },
      assumed: AXES.filter((axis) => stored[GEOMETRY.centre[axis]].form === 'unmeasured'),
      spread: scan.start,
      radius: stored[PROFILE.first].measured_to,
    },
    Float64Array.from(stored, (row) => row.coefficient),
  );
}
