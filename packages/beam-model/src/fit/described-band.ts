import { AXES, type Axis, type Band, type Geometry } from '@driftbeam/core';
import { modelOf } from '../antennas/kinds';
import { SEES_GALAXY_DEG } from '../antennas/pointed';

/** Descriptions are seldom further off than this. */
const HIDDEN_RATIO = 1.3;

/**
 * Under a structured sky, a peak that is much wider than a wide beam should be is likely the Galaxy, with the source on its
 * flank. This gives the band with the beam as described, to start from; or undefined if the peak is not so.
 */
export function describedBand(geometry: Geometry, band: Band): Band | undefined {
  const { nominal_beam, reference_frequency_mhz = band.band_mhz } = geometry;
  if (!nominal_beam || !modelOf(geometry).mayBeRound) return undefined;
  const axes = AXES.filter((axis) => band[`${axis}_form`] !== 'unmeasured');
  const widthDeg = (axis: Axis): number =>
    (nominal_beam[`${axis}_width_deg`] * reference_frequency_mhz) / band.band_mhz;
  const isHidden = (axis: Axis): boolean =>
    widthDeg(axis) > SEES_GALAXY_DEG && band[`rough_${axis}_width_deg`] > HIDDEN_RATIO * widthDeg(axis);
  if (!axes.some(isHidden)) return undefined;
  const described = { ...band };
  for (const axis of axes)
    [described[`rough_${axis}_width_deg`], described[`${axis}_centre_deg`]] = [widthDeg(axis), 0];
  return described;
}
