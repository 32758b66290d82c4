// The allowances of every antenna.
import { AXES } from '@driftbeam/core';
import { type Allowance, solidAngleErrorDb } from './allowance';

/** Catalogue sizes are working values, and published sizes of these sources differ by about this share. */
export const SOURCE_SIZE_ERROR = 0.2;

const sourceSize: Allowance = {
  cause: "the source's size",
  origin: 'Widths add in quadrature, so a share e of the size s moves a width w by e s² / w',
  sigmas: ({ widthsDeg, sourceSizeDeg }) => ({
    scan_width_deg: (SOURCE_SIZE_ERROR * sourceSizeDeg ** 2) / widthsDeg.scan,
    cross_width_deg: (SOURCE_SIZE_ERROR * sourceSizeDeg ** 2) / widthsDeg.cross,
  }),
};

const gaussianForm: Allowance = {
  cause: 'a Gaussian in place of the main lobe',
  origin: "A Gaussian fitted to a tapered aperture's main lobe is off by about 2 % of the width",
  sigmas({ widthsDeg, gaussian }) {
    const [scan, cross] = AXES.map((axis) => (gaussian[axis] ? 0.02 : 0));
    return {
      scan_width_deg: scan * widthsDeg.scan,
      cross_width_deg: cross * widthsDeg.cross,
      directivity_dbi: solidAngleErrorDb(scan, cross),
    };
  },
};

const splineResolution: Allowance = {
  cause: "the spline's resolution",
  origin:
    "Four knots a width follow a simulated aperture's sidelobes to 0.015 dB, and its peak to 0.025 % of the width",
  sigmas: ({ widthsDeg }) => ({
    first_sidelobe_low_db: 0.015,
    first_sidelobe_high_db: 0.015,
    scan_deg: 2.5e-4 * widthsDeg.scan,
  }),
};

const ephemeris: Allowance = {
  cause: 'the ephemeris',
  origin: 'Apparent places are within 0.5″ of those of ERFA',
  sigmas: () => ({ scan_deg: 0.5 / 3600 }),
};

const ionosphericRefraction: Allowance = {
  cause: "the ionosphere's mean refraction",
  origin: 'At 158 MHz, 10 TECU lift a source by 1″ at 14° from the zenith and by 3.4″ at 30°. It goes as 1 / f²',
  sigmas({ band }) {
    const angleDeg = (3 / 3600) * (158 / band.band_mhz) ** 2;
    return { scan_deg: angleDeg, scan_offset_deg: angleDeg, cross_offset_deg: angleDeg };
  },
};

const fluxScale: Allowance = {
  cause: 'the flux scale',
  origin: 'The scale of Perley and Butler (2017) is good to 3 to 5 %',
  sigmas: () => ({ sefd: 0.05 }),
};

export const FAILED_TEST_CAUSE = 'a failed test of the fit';

const failedTest: Allowance = {
  cause: FAILED_TEST_CAUSE,
  origin:
    'A misfit of a share m of the peak, on one flank, moves the half-power point there by 0.7 m widths. It may lie on a sidelobe as well',
  changes: true,
  sigmas({ band, widthsDeg, sidelobes }) {
    const doubt = band.doubt || 0;
    const [scanDeg, crossDeg] = AXES.map((axis) => doubt * widthsDeg[axis] || 0);
    const [low, high] = [sidelobes.low, sidelobes.high].map((level) => 10 * Math.log10(1 + doubt / 2 / level) || 0);
    return {
      scan_width_deg: scanDeg,
      cross_width_deg: crossDeg,
      scan_offset_deg: scanDeg / 2,
      cross_offset_deg: crossDeg / 2,
      scan_deg: scanDeg / 2,
      first_sidelobe_low_db: low,
      first_sidelobe_high_db: high,
      directivity_dbi: solidAngleErrorDb(doubt, doubt),
      sefd: doubt,
    };
  },
};

export const COMMON_ALLOWANCES = [
  sourceSize,
  gaussianForm,
  splineResolution,
  ephemeris,
  ionosphericRefraction,
  fluxScale,
  failedTest,
];
