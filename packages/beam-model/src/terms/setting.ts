// What a term may know of the fit that it is part of.
import type { Axis, Band } from '@driftbeam/core';
import type { AntennaModel } from '../antennas/antenna-kind';
import type { LawSeries } from '../antennas/law-series';
import type { Noise } from '../observations/noise';
import type { Observations } from '../observations/observations';
import type { BeamShape, SourceSize } from '../shapes/beam-shape';
import type { SkyGrid } from '../sky/sky-grid';

export interface FitSource {
  name: string;
  /** Its half-power width, as a direction cosine. */
  size: number;
  /** What it adds at the beam's peak, over the background (the Y-factor less 1), by the transits alone. */
  peakExcess: number;
  /** J2000; NaN if it has no fixed place. */
  raDeg: number;
  decDeg: number;
  /** As a direction cosine. */
  centroidSigma: number;
  /** How many surveys its passes are set against, and the grid of the sky that they do not show, if that has structure. */
  surveys: number;
  skyGrid?: SkyGrid;
}

export interface Pass {
  data: Observations;
  subsample: Observations;
  /** Its place among the sources. */
  source: number;
  peakExcess: number;
  /** The source's size in u and in v. */
  sourceSize: SourceSize;
  ut1SigmaS: number;
  /** Where the fit starts to look for this pass's beam in u, if that is well away from the first law. */
  startShift?: number;
  noise: Noise;
  /** Set for a pass that disagrees with the others about where the beam is. It then only tells the beam's shape. */
  outlier: boolean;
}

/** What the course of the fit decides, and the priors follow. */
export interface Assumptions {
  turnIsFree: boolean;
  /** How far the turn may be from the described one, whether or not it is fitted. */
  turnSigmaDeg: number;
  /** How fast temperatures that were not recorded may move the beam. */
  thermalDegPerHour: number;
  /** Whether each source may see the beam a little stretched and shifted. */
  sourcesMayDiffer: boolean;
  /** The scatter of the passes' shifts, as a direction cosine. */
  shiftSigma: number;
  /** The scatter of the logarithm of a pass's amplitude about its source's. */
  amplitudeSigma: number;
}

export interface Setting {
  antenna: AntennaModel;
  band: Band;
  /** The series of the antenna's law, if it has one, and the law that the transits gave. */
  law?: LawSeries;
  kStr: readonly number[];
  /** The temperature at which the law holds; NaN if no pass has one. */
  referenceC: number;
  /** Rough half-power widths in u and v. */
  widths: Record<Axis, number>;
  startingShape: BeamShape;
  sources: readonly FitSource[];
  passes: readonly Pass[];
  assumptions: Assumptions;
}
