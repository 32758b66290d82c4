// The allowances of a pointed beam.
import type { Allowance } from './allowance';

const driftForm: Allowance = {
  cause: 'a free profile that trades against the background and the gain',
  origin: 'The scatter of widths over simulated drifts of a dish: 1.5 %',
  sigmas: ({ widthsDeg, gaussian }) => ({
    scan_width_deg: gaussian.scan ? 0 : 0.015 * widthsDeg.scan,
    cross_width_deg: gaussian.cross ? 0 : 0.015 * widthsDeg.cross,
  }),
};

export const DRIFT_ALLOWANCES = [driftForm];
