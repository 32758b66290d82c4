import type { AntennaModel } from '@driftbeam/beam-model';
import type { Geometry, PassColumns, StageContext, SupportPoint } from '@driftbeam/core';
import type { FirstSolution } from './first-solution';
import type { HeadingFinder, PassSurvey } from './pass-survey';

export interface LawChoice {
  method: 'three-point' | 'least-squares';
  support_points?: SupportPoint[];
}

/** Gives a number that the channels of one band share. */
export type BandOf = (frequencyMhz: number) => number;

/** How transits are sought and combined for one kind of antenna. */
export interface TransitSearch {
  geometry: Geometry;
  antenna: AntennaModel;
  headingOf: HeadingFinder;
  /** What each channel of a pass shows. `asDrift` gives that by one Gaussian along the heading. */
  survey(name: string, source: string, columns: PassColumns, asDrift: () => PassSurvey): PassSurvey;
  bandsOf(passes: readonly PassSurvey[]): BandOf;
  /** How far from its nominal place a peak may lie, given the option search_deg. */
  reachDeg(searchDeg: number): number;
  /** So many channels on one line confirm each other, however weak each is. */
  confirmingChannels: number;
  /** A reason to reject a pass whose main beam was found. */
  objectionTo(pass: PassSurvey): string | undefined;
  /** Whether a pass keeps the peaks that another source's pass claims too. */
  outranks(pass: PassSurvey, rival: PassSurvey): boolean;
  /** Makes the further fits that `solve` will want, and that need only this pass. */
  fitAhead(pass: PassSurvey): void;
  solve(passes: readonly PassSurvey[], bandOf: BandOf, choice: LawChoice, warn: StageContext['warn']): FirstSolution;
}
