import type { Beam } from '../calibration/types';

/** How the figures of one band are named and labelled. */
export interface BandView {
  beam: Beam;
  /** Ends the name of each figure. */
  suffix: string;
  /** What the pattern's angles are counted from. */
  origin: 'beam axis' | 'boresight';
  /** Whether frequency steers the beam, which is then a fan. Otherwise it is roughly round, and any path may cross it. */
  hasLaw: boolean;
}

export const angleTitle = (axis: 'scan' | 'cross', origin: BandView['origin']): string =>
  `${axis === 'scan' ? 'Scan' : 'Cross'} angle from the ${origin} (°)`;
