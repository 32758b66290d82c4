// All that differs between kinds of antenna. Code elsewhere asks these questions, and not which kind it has.
import type { Antenna, Axes, Axis, Band, Geometry, LAW, Row, ScanLawDescription } from '@driftbeam/core';
import type { Allowance } from '../budget/allowance';
import type { BeamAxis, Direction } from './beam-axis';
import type { PassFinder, Samples } from './passes/pass-finder';
import type { SkyFrame } from './sky-frame';

export interface Pointing {
  azimuth_deg: number;
  elevation_deg: number;
}

/** An antenna's frame and the place of its beams. */
export interface AntennaModel {
  /** The nominal array azimuth, or NaN if the antenna has none; and its tilt. */
  turnDeg: number;
  tiltDeg: number;
  turnSigmaDeg: number;
  refractivity: number;
  /** Whether it can be fed from its other end. */
  reversible: boolean;
  /** The law by which frequency steers the beam, if it does. The law then carries the beam's place in scan. */
  law?: ScanLawDescription;
  /** Where the description puts the beam, for the forward feed. */
  nominalScanDeg(frequencyMhz: number): number;
  beamAxis(band: Band, kStr: readonly number[], frequencyMhz: number, feed?: number): BeamAxis;
  /** Gives the direction of angles in the nominal frame, as the antenna sees it in this band. */
  directionFinder(band: Band): (crossDeg: number, scanDeg: number) => Direction;
  /** Gives the index of the band whose data fix the beam at a frequency, or -1. */
  bandFinder(bands: readonly Band[], law: readonly Row<typeof LAW>[]): (frequencyMhz: number) => number;
  /** How far beyond a band's channels, as a ratio of frequencies, its pattern may be scaled. */
  maxScaling: number;

  /** The axis along which a pass crosses the beam, from the widths that it travels along each. */
  driftAxis(travel: Record<Axis, number>): Axis;
  /** How many widths from the beam a pass's samples are of use. */
  reachWidths: number;
  /**
   * Whether one pass shows the beam's place on both axes. If not, only the heights of several passes trace the beam
   * across their drift, and a shift that way cannot be told from a change of height.
   */
  passShowsBothAxes: boolean;
  /** Whether the beam is taken for a dish's, unless its widths say otherwise. */
  mayBeRound: boolean;
  /** The cross width to assume where the transits trace none, if the fit cannot do without one. */
  assumedCrossWidthDeg?: number;
  /** How the sky lies in its frame, if that is the same in every pass. */
  fixedFrame?: SkyFrame;
  /** The axes whose width need not scale with wavelength, and the priors of the two terms by which it may differ. */
  widthLaw: { axes: readonly Axis[]; sigmas: readonly [exponent: number, bend: number] };
  /** What the form of this kind's beam adds to the error bars. */
  allowances: readonly Allowance[];
  /** Why an axis may be unmeasured. */
  unmeasuredReason: string;
}

/** A stage's cache key holds the part of a description that it picks, so each job has a part of its own. */
export interface AntennaKind<Whole extends Antenna, Part extends Geometry, Mounting, Outline> {
  mountingOf(antenna: Whole): Mounting;
  /** Undefined if they depend on a pointing, and neither the caller nor the description has one. */
  axesOf(mounting: Mounting, pointing?: Pointing): Axes | undefined;
  outlineOf(antenna: Whole): Outline;
  passFinder(outline: Outline, samples: Samples, recording: string, searchDeg?: number): PassFinder;
  modelOf(geometry: Part): AntennaModel;
}

/** The widths that a description gives, or else the largest that its specifications allow. */
export const statedWidthDeg = ({ nominal_beam, ratings }: Antenna, axis: Axis): number | undefined =>
  nominal_beam?.[`${axis}_width_deg`] ?? ratings[`max_${axis}_width_deg`];
