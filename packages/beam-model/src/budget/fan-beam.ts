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

export const FAN_ALLOWANCES = [fanForm, spectralTilt, assumedWidePlane];
