// An antenna that stands far from where it scans, and its way between the two.
import { extent, median, sum, whiteNoise } from '@driftbeam/numerics';
import { distanceDeg, type Path, sizeOf, type Stretch } from '../pointing/path';

const { floor, max, sqrt } = Math;

/** A parking place is this far from the scan, and this many of its usual steps. */
const LEAST_DISTANCE_DEG = 15;
const LEAST_DISTANCE_STEPS = 4;
/** The five points of the smallest cross. */
const LEAST_SCAN_STANDS = 5;
/** The read-out of a parked amateur rotator flickers among a few values, this far apart at most. */
const FLICKER_DEG = 1;
const FLICKER_VALUES = 4;
const BLOCKS = 8;
/** Eight means of noise span about 3 sigma. */
const FLAT_SIGMAS = 6;
/** Under this share of the scan's range, a change in power is the receiver's drift. */
const FLAT_SHARE = 0.02;

/** The stands, with those joined that only a flicker of the encoders divides. */
function joinFlickers(path: Path, stands: readonly Stretch[]): Stretch[] {
  const groups: Stretch[][] = [];
  for (const stand of stands) {
    const group = groups.at(-1);
    if (group && distanceDeg(path, group[0].first, stand.first) <= FLICKER_DEG) group.push(stand);
    else groups.push([stand]);
  }
  return groups.flatMap((group) => {
    const places = new Set(group.map(({ first }) => `${path.azimuthDeg[first]} ${path.elevationDeg[first]}`));
    return places.size <= FLICKER_VALUES ? { first: group[0].first, end: group[group.length - 1].end } : group;
  });
}

/** Whether no source drifted through the beam during a stand. */
function isFlat({ level }: Path, { first, end }: Stretch, range: number): boolean {
  const own = level.subarray(first, end).filter(Number.isFinite);
  const size = floor(own.length / BLOCKS);
  if (size === 0) return true;
  const means = Array.from({ length: BLOCKS }, (_, k) => sum(own.subarray(k * size, (k + 1) * size)) / size);
  const [low, high] = extent(means);
  return high - low <= max((FLAT_SIGMAS * whiteNoise(own)) / sqrt(size), FLAT_SHARE * range);
}

/** The instant at which a slew away from `start` ends: it gets no further, or slows to half its speed. */
function arrivalFrom(path: Path, start: number, direction: 1 | -1): number {
  let [at, fastestDeg] = [start, 0];
  for (let next = at + direction; next >= 0 && next < path.length; next += direction) {
    const stepDeg = distanceDeg(path, at, next);
    if (stepDeg < fastestDeg / 2 || distanceDeg(path, start, next) <= distanceDeg(path, start, at)) break;
    [at, fastestDeg] = [next, max(fastestDeg, stepDeg)];
  }
  return at;
}

/** Each parked stand of a recording that also scans. At its start or its end, that includes the slew. */
export function findParked(path: Path, stands: readonly Stretch[]): Stretch[] {
  if (stands.length <= LEAST_SCAN_STANDS) return [];
  const usualStepDeg = median(stands.slice(1).map(({ first }) => distanceDeg(path, first - 1, first)));
  const farDeg = max(LEAST_DISTANCE_DEG, LEAST_DISTANCE_STEPS * usualStepDeg);
  const [lowest, highest] = extent(path.level);
  const candidates = joinFlickers(path, stands).flatMap((stand) => {
    const [opens, closes] = [stand.first === 0, stand.end === path.length];
    const before = closes ? arrivalFrom(path, stand.first, -1) : stand.first - 1;
    const after = opens ? arrivalFrom(path, stand.end - 1, 1) : stand.end;
    const isFar =
      (opens || distanceDeg(path, stand.first, before) > farDeg) &&
      (closes || distanceDeg(path, stand.end - 1, after) > farDeg);
    return isFar && isFlat(path, stand, highest - lowest) ? [{ stand, first: before + 1, end: after }] : [];
  });
  const taken = new Uint8Array(path.length);
  for (const { first, end } of candidates) taken.fill(1, first, end);
  const scan = stands.filter(({ first }) => !taken[first]);
  if (scan.length < LEAST_SCAN_STANDS) return [];
  // The first line of a wide raster also leads far away, but the next one comes back.
  return candidates.filter(
    (candidate) =>
      sizeOf(candidate) - sizeOf(candidate.stand) < sum(scan.map(sizeOf)) &&
      scan.every(({ first }) => distanceDeg(path, candidate.stand.first, first) > farDeg),
  );
}
