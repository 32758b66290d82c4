// The error budget: what the error bars hold beyond the fit's own covariance, because no term carries it.
import type { Axis, Band } from '@driftbeam/core';

export type BeamFigure =
  | `${Axis}_width_deg`
  | `${Axis}_offset_deg`
  | `first_sidelobe_${'low' | 'high'}_db`
  | 'directivity_dbi'
  | `${'major' | 'minor'}_width_deg`
  | 'position_angle_deg'
  | 'throw_deg';

/** The law's allowances are angles at broadside, and grow as 1 / cos of the scan angle. The SEFD's is a share of it. */
export type BudgetedFigure = BeamFigure | 'scan_deg' | 'sefd';

/** What the size of an allowance may depend on. */
export interface Circumstances {
  band: Band;
  widthsDeg: Record<Axis, number>;
  /** Whether the profile along an axis is held to a Gaussian. */
  gaussian: Record<Axis, boolean>;
  round: boolean;
  /** The first sidelobes' levels, as shares of the peak. */
  sidelobes: Record<'low' | 'high', number>;
  /** Of the smallest source that was used. */
  sourceSizeDeg: number;
}

export interface Allowance {
  cause: string;
  /** Where its size comes from. */
  origin: string;
  /** Set if another observation of the same sources has another error. */
  changes?: true;
  /** Its standard uncertainty in each figure that it touches. */
  sigmas(circumstances: Circumstances): Partial<Record<BudgetedFigure, number>>;
}

/** The error in decibels of a solid angle whose widths are off by these shares. */
export const solidAngleErrorDb = (...shares: number[]): number =>
  Math.hypot(...shares.map((share) => 10 * Math.log10(1 + share)));
