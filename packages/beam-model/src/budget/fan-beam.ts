// The allowances of a fan beam that is steered by frequency.
import { type Allowance, solidAngleErrorDb } from './allowance';

const fanForm: Allowance = {
  cause: 'a fan beam that is not quite a product of two profiles',
  origin: 'What is left of the cross width in simulated seasons, however many passes they have: 0.1 %',
  sigmas: ({ widthsDeg, gaussian }) =>
    gaussian.cross ? {} : { cross_width_deg: 0.001 * widthsDeg.cross, directivity_dbi: solidAngleErrorDb(0.001) },
};

const spectralTilt: Allowance = {
  cause: 'the spectra of the source and the background',
  origin:
    'The two flanks are seen at different frequencies. At Irkutsk, spectral indices that differ by 2 move the centre by 0.25 % of the width',
  sigmas: ({ widthsDeg }) => ({ cross_offset_deg: 0.0025 * widthsDeg.cross }),
};

const assumedWidePlane: Allowance = {
  cause: "an assumed wide plane's pattern",
  origin:
    'Its slope drags each peak: by 7 % of the scan width in simulations of the Irkutsk radar with 1 to 3 channels',
  sigmas: ({ band, widthsDeg }) => (band.cross_form === 'unmeasured' ? { scan_deg: 0.07 * widthsDeg.scan } : {}),
};

/** As a share of the peak. */
const FAR_SIDELOBES = 7e-4;

const farSidelobes: Allowance = {
  cause: 'far sidelobes that pass for background',
  origin: "A uniform line's average 0.065 / x² at x widths, and few samples lie beyond ten",
  sigmas: ({ sidelobes }) => ({
    first_sidelobe_low_db: 10 * Math.log10(1 + FAR_SIDELOBES / sidelobes.low),
    first_sidelobe_high_db: 10 * Math.log10(1 + FAR_SIDELOBES / sidelobes.high),
  }),
};

const changingMainLobe: Allowance = {
  cause: 'a main lobe whose form changes along the band',
  origin: "The sources share one form, so each one's width is off by about as much as they disagree",
  sigmas: ({ band, widthsDeg }) => ({ scan_width_deg: (band.source_width_scatter || 0) * widthsDeg.scan }),
};

export const FAN_ALLOWANCES = [fanForm, changingMainLobe, farSidelobes, spectralTilt, assumedWidePlane];
