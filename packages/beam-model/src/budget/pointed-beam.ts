// The allowances of a pointed beam.
import type { Allowance } from './allowance';

const driftForm: Allowance = {
  cause: 'a free profile that trades against the background and the gain',
  origin: 'The scatter of widths over simulated drifts of a dish: 1.5 %',
  sigmas: ({ widthsDeg, gaussian, round }) => ({
    scan_width_deg: round || gaussian.scan ? 0 : 0.015 * widthsDeg.scan,
    cross_width_deg: round || gaussian.cross ? 0 : 0.015 * widthsDeg.cross,
  }),
};

const missedCentre: Allowance = {
  cause: 'a path that may have missed the centre',
  origin:
    "A quarter of a width off, a tapered disc's main lobe is 0.8 % narrower, and its sidelobes are 0.7 dB higher. If it is 10 % oval, its peak can lie 2 % of a width aside. How far off the path was is judged by the pointing error along it",
  sigmas({ band, widthsDeg, round }) {
    const share = Number(round && [band.scan_form, band.cross_form].includes('unmeasured'));
    const alongWidths = Math.hypot(
      band.scan_centre_deg / widthsDeg.scan || 0,
      band.cross_centre_deg / widthsDeg.cross || 0,
    );
    const aside = share * Math.min(0.014, Math.hypot(0.003, 0.14 * alongWidths));
    return {
      scan_width_deg: share * 0.006 * widthsDeg.scan,
      cross_width_deg: share * 0.006 * widthsDeg.cross,
      scan_offset_deg: aside * widthsDeg.scan,
      cross_offset_deg: aside * widthsDeg.cross,
      first_sidelobe_low_db: share * 0.5,
      first_sidelobe_high_db: share * 0.5,
    };
  },
};

const roundForm: Allowance = {
  cause: 'what the weights leave of interference and of a drifting gain',
  origin: 'The scatter of widths over simulated dishes with rough receivers, beyond their error bars: 0.5 %',
  sigmas: ({ widthsDeg, round }) =>
    round ? { scan_width_deg: 0.005 * widthsDeg.scan, cross_width_deg: 0.005 * widthsDeg.cross } : {},
};

export const DRIFT_ALLOWANCES = [driftForm, roundForm, missedCentre];
