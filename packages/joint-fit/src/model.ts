// The parameters of one band's fit.
//
//   power = gain[channel] · (background(t) + amplitude · drift(t) · A(u) · B(v))
//
// Shared by all passes: the turn, the law, A, B, and a few numbers for each source. The rest belongs to one pass.
import { type Axis, BACKGROUND_DEGREE, type Band, type Geometry, type Shape } from '@driftbeam/core';
import type { Blur } from './blur';
import type { LawModel } from './law-model';
import type { Noise } from './noise';
import type { Observations } from './observations';

/** A pass's own parameters. Its channels' gains follow them. */
export const OWN = {
  /** Legendre terms in time, from degree 1; the constant one is 1, since the gains carry the level. */
  background: 0,
  /** Logarithm, added to the source's. */
  amplitude: BACKGROUND_DEGREE,
  /** Three Legendre terms of the source's power: a drift of the gain, or the source's spectrum. */
  drift: BACKGROUND_DEGREE + 1,
  /** Where this pass sees the beam, as direction cosines. */
  scanShift: BACKGROUND_DEGREE + 4,
  crossShift: BACKGROUND_DEGREE + 5,
  /** In radians, added to the shared one. A wrong clock looks like a turn and a shift. */
  turn: BACKGROUND_DEGREE + 6,
  gains: BACKGROUND_DEGREE + 7,
} as const;

/** Where each block starts among the shared parameters. The turn, in radians from the nominal one, is first. */
export interface SharedLayout {
  law: number;
  scan: number;
  cross: number;
  /** The next three blocks have one parameter for each source: its level, and how it sees the beam stretched in scan and shifted in cross. */
  sources: number;
  stretches: number;
  crossShifts: number;
  size: number;
}

export interface PassModel {
  data: Observations;
  sketch: Observations;
  source: string;
  /** The place of its source in each block of shared parameters that has one for each. */
  sourceIndex: number;
  blur: Record<Axis, Blur>;
  own: Float64Array;
  noise: Noise;
  /** Set for a pass that disagrees with the others about where the beam is. It then only tells the beam's shape. */
  adrift: boolean;
}

export interface BandModel {
  antenna: Geometry;
  band: Band;
  law?: LawModel;
  /** The knots of A and B, with the bells that they start from. */
  bells: Shape;
  /** The widths of those bells in u and v. */
  widths: Record<Axis, number>;
  layout: SharedLayout;
  shared: Float64Array;
  passes: PassModel[];
  /** The half-power width of each source, as a direction cosine. */
  sourceSizes: number[];
  turnIsFree: boolean;
  /** Whether the sources' stretches and cross shifts are fitted. */
  sourcesMayDiffer: boolean;
  /** The scatter of the passes' shifts, as a direction cosine. */
  shiftSigma: number;
  /** The scatter of the logarithm of a pass's amplitude about its source's. */
  amplitudeSigma: number;
}

/**
 * A pass's equations are first gathered by the quantities that its samples depend on: its own parameters up to the
 * gains, A and B as its source sees them, each channel's sin ε, and the gains. This gives where the later blocks start.
 */
export function termLayout({ layout }: BandModel, pass: PassModel): Record<Axis | 'sines' | 'gains' | 'size', number> {
  const channels = pass.data.channels.length;
  const sines = OWN.gains + layout.sources - layout.scan;
  return {
    scan: OWN.gains,
    cross: OWN.gains + layout.cross - layout.scan,
    sines,
    gains: sines + channels,
    size: sines + 2 * channels,
  };
}
