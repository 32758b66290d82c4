// A beam as a function of (u, v), the direction cosines from its axis at the reference frequency. The fit, the pattern,
// `response` and the report all evaluate a beam through this interface.
import type { Axis, Row, SHAPE } from '@driftbeam/core';
import type { Block, Prior, Run } from '@driftbeam/solver';
import type { Curve, Lobes } from './lobes';

/**
 * What the data can carry along an axis. `spline` follows any profile, sidelobes included. `log-spline` is a spline of
 * the logarithm, for one smooth lobe. `gaussian` is a log-spline held to a parabola. `unmeasured` is 1 everywhere.
 */
export type ProfileForm = 'spline' | 'log-spline' | 'gaussian' | 'unmeasured';

/** A source wider than this share of the width that it shows is wider than the beam, which then cannot be recovered. */
export const MAX_SOURCE_SHARE = 0.75;

/** The u and the v of some samples. */
export type Track = Record<Axis, ArrayLike<number>>;

/** A source's half-power width in u and v. That of a uniform disc is the one of the Gaussian with its second moment. */
export type SourceSize = Record<Axis, number> & { isDisc?: boolean };

export type StoredShape = Omit<Row<typeof SHAPE>, 'band_mhz'>[];

/** The beam along one axis through its peak. */
export interface Cut {
  form: ProfileForm;
  /** In any unit: `lobes.peak` is the peak. */
  at: Curve['at'];
  lobes: Lobes;
  /** Whether the data reach this far along the axis. */
  reaches(offset: number): boolean;
  /** The share of the cut's value that a sample sees which lies off it, at this u and v. */
  shareAt(u: number, v: number): number;
}

/** The arrays may be longer than asked, and the next trace overwrites them. The caller may change them. */
export interface Trace {
  value: Float64Array;
  byU: Float64Array;
  byV: Float64Array;
  /** The derivatives by the local values. No two share a `slope`, and each lists its columns. */
  blocks: Block[];
}

/** The beam as a source of some size sees it. It depends on local values, which are linear in the coefficients. */
export interface SmoothedShape {
  localCount: number;
  /** What each coefficient adds to the local values. */
  columns: readonly Run[];
  trace(local: Float64Array, u: Float64Array, v: Float64Array, count: number): Trace;
}

export interface ShapeAssumptions {
  /** Whether an amplitude multiplies the shape, so that its own scale must be fixed. */
  amplitudeIsFree: boolean;
  /** Whether something else carries the beam's place in scan, so that the peak must stay at u = 0. */
  peakAtZero: boolean;
  /** Whether nothing but its faintness tells the foot of the beam from the background. */
  faintFarOut: boolean;
  /** The axes that the fit needs, and that the data do not trace. */
  assumed: readonly Axis[];
}

export interface BeamShape {
  readonly coefficients: Float64Array;
  withCoefficients(coefficients: Float64Array): BeamShape;
  stored(): StoredShape;

  /** Beyond the region that data support, the value never rises. */
  at(u: number, v: number): number;
  /** Whether any sample lay this far out. */
  reaches(u: number, v: number): boolean;
  cut(axis: Axis): Cut;
  /** The value at the peak. A shape with no peak counts as 1. */
  peak(): number;
  /** Only a round beam has these: its centre, and where the second beam of a switched pair lies from there. */
  centre?(): Record<Axis, number>;
  secondBeam?(): Record<Axis, number> | undefined;
  /** The integral over u and v of the beam, 1 at its peak, times a weight that depends on v. */
  integral(weightAt: (v: number) => number): number;
  /** The same beam with its peak at 1, and how much each coefficient's changes are scaled by that. */
  normalised(): { shape: BeamShape; scales: number[] };

  /** `size` is the source's half-power width, and `seenWidth` that of the beam with the source in it. */
  smoothedBy(size: SourceSize, seenWidth: Record<Axis, number>): SmoothedShape;
  /** For a shape that is still at its start. They include the gauge conditions. */
  priors(assumptions: ShapeAssumptions): Prior[];
  /** The coefficients of the narrow plane's sidelobes, each with the level that a uniform aperture has there. */
  sidelobes(): { index: number; level: number }[];
  /** The coefficients that can only creep towards a null, and those of them that lie beyond it. */
  faint(): { all: number[]; beyondNull: number[] };
  /** The largest change of a coefficient for which the shape stays near enough to linear. */
  trustedChange(index: number): number;
}
