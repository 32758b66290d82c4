// Holds a dish's result against its truth.
import { compare } from './judge.mjs';

const POSITION_ANGLE = 'Position angle (°)';
/** A rounder beam has no angle to speak of. */
const LEAST_OVALITY = 1.05;

/** Beams differ sixtyfold in size, so errors of angle are given as a share of the width. */
const angle = (name) => (beam, found) => {
  const point = compare(found?.[name], beam[name], name);
  const scale = 100 / Math.sqrt(beam.major_width_deg * beam.minor_width_deg);
  return [point.withheld ? point : { ...point, error: scale * point.error, sigma: scale * point.sigma }];
};

const REQUIRED_POINTS = {
  'Scan width (% of width)': angle('scan_width_deg'),
  'Cross width (% of width)': angle('cross_width_deg'),
  'Scan offset (% of width)': angle('scan_offset_deg'),
  'Cross offset (% of width)': angle('cross_offset_deg'),
  // A dish's result gives its sidelobes along the cross axis.
  'First sidelobes (dB)': (beam, found) =>
    ['low', 'high'].map((side) =>
      compare(found?.[`first_sidelobe_${side}_db`], beam[`cross_sidelobe_${side}_db`], `first_sidelobe_${side}_db`),
    ),
};

const POINTS = {
  ...REQUIRED_POINTS,
  'Major width (% of width)': angle('major_width_deg'),
  'Minor width (% of width)': angle('minor_width_deg'),
  [POSITION_ANGLE]: (beam, found) => {
    if (beam.major_width_deg < LEAST_OVALITY * beam.minor_width_deg) return [];
    const point = compare(found?.position_angle_deg, beam.position_angle_deg, 'position_angle_deg');
    return [point.withheld ? point : { ...point, error: point.error - 180 * Math.round(point.error / 180) }];
  },
};

export const FIGURES = Object.keys(POINTS);
export const REQUIRED = Object.keys(REQUIRED_POINTS);

/** For each figure, its points: an error and a sigma, or `withheld`. With no result, all are withheld. */
export const errorsOf = (truth, result) =>
  Object.fromEntries(FIGURES.map((figure) => [figure, POINTS[figure](truth.beam, result?.beam)]));
