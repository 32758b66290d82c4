import type { Antenna } from '@driftbeam/core';
import type { PointedOutline } from './pointed-beam';
import type { ScannedOutline } from './scanned-beam';

/** For a frequency-scanned antenna that states no widths. They err on the side of keeping samples. */
const FALLBACK_CROSS_WIDTH_DEG = 15;
const FALLBACK_SCAN_WIDTH_DEG = 5;

/** What the search for passes needs to know of an antenna. */
export type Outline = Pick<Antenna, 'site' | 'refractivity'> & (ScannedOutline | PointedOutline);

export function outlineOf(antenna: Antenna): Outline {
  const { site, refractivity, nominal_beam, ratings } = antenna;
  const scanDeg = nominal_beam?.scan_width_deg ?? ratings.max_scan_width_deg;
  const crossDeg = nominal_beam?.cross_width_deg ?? ratings.max_cross_width_deg;
  if (antenna.kind === 'pointed') {
    const widthDeg = Math.max(scanDeg ?? 0, crossDeg ?? 0) || undefined;
    return { kind: antenna.kind, site, refractivity, pointing: antenna.pointing, widthDeg };
  }
  const { kind, turn_deg, tilt_deg, reversible, scan_law } = antenna;
  return {
    kind,
    site,
    refractivity,
    turn_deg,
    tilt_deg,
    reversible,
    scan_law,
    scanWidthDeg: scanDeg ?? FALLBACK_SCAN_WIDTH_DEG,
    crossWidthDeg: crossDeg ?? FALLBACK_CROSS_WIDTH_DEG,
  };
}
