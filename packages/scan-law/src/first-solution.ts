import type { Band, SupportPoint } from '@driftbeam/core';
import type { ChannelSurvey, PassSurvey } from './pass-survey';

/** One band of what the transits alone say about the antenna. */
export interface BandSolution {
  band: Omit<Band, 'method'>;
  holds(frequencyMhz: number): boolean;
  /** What the pass's source would add at the beam's peak, over the background; NaN if the pass is of no use here. */
  peakExcessOf(pass: PassSurvey): number;
  /** Where the channel's beam lies along the pass's heading, and how wide it is there. */
  beamOf(pass: PassSurvey, channel: ChannelSurvey): { centreDeg: number; widthDeg: number };
}

export interface FirstSolution {
  /** The main band first. */
  bands: BandSolution[];
  kStr: number[];
  supportPoints: SupportPoint[];
}
