// Tells a map's coordinates by where its bright plane lies.
import { cosDeg, sinDeg } from '@driftbeam/core';
import type { Coordinates } from './options';
import { interpolator, type RingMap } from './rings';
import { chained, FROM_J2000, inverse, throughRotation } from './rotations';

/** B1950 lies too near J2000 to be told from it. */
const CANDIDATES: Coordinates[] = ['galactic', 'j2000', 'ecliptic'];
const PLANE_LATITUDES_DEG = [-2, 0, 2];
const FLANK_DEG = 10;
const FEWEST_POINTS = 60;
/** The 408 MHz survey, at 1° or at 10°, scores 0.98 in its own coordinates and at most 0.33 in the others. */
const CLEAR_SHARE = 0.75;

/** The share of the Galactic plane that is brighter than the sky on both sides of it, were these the coordinates. */
function ridgeShare(map: RingMap, coordinates: Coordinates): number {
  const valueAt = throughRotation(interpolator(map), chained(inverse(FROM_J2000.galactic), FROM_J2000[coordinates]));
  const along = (latDeg: number): number[] =>
    Array.from({ length: 360 }, (_, lonDeg) =>
      valueAt(cosDeg(latDeg) * cosDeg(lonDeg), cosDeg(latDeg) * sinDeg(lonDeg), sinDeg(latDeg)),
    );
  const [south, north] = [along(-FLANK_DEG), along(FLANK_DEG)];
  const heights = PLANE_LATITUDES_DEG.flatMap((latDeg) =>
    along(latDeg).map((value, i) => value - Math.max(south[i], north[i])),
  ).filter((height) => !Number.isNaN(height));
  return heights.length < FEWEST_POINTS ? 0 : heights.filter((height) => height > 0).length / heights.length;
}

/** Absent unless exactly one system puts a bright ridge along the Galactic plane. */
export function coordinatesByPlane(map: RingMap): Coordinates | undefined {
  const fitting = CANDIDATES.filter((coordinates) => ridgeShare(map, coordinates) >= CLEAR_SHARE);
  return fitting.length === 1 ? fitting[0] : undefined;
}
