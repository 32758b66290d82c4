import {
  azelToLocal,
  FLAG,
  formatUtc,
  InputError,
  type PointedGeometry,
  type Vector3,
  type SkyPath,
} from '@driftbeam/core';
import { findApproaches, MAX_SKY_RATE_RAD_S, type Window } from './approaches';
import { driftsAndScans, type Leg, LONGEST_DROPOUT_S } from './legs';
import { type PassFinder, chord, chordOfDeg, minuteStamp, type FoundPass, type Samples } from './pass-finder';

const { abs, max } = Math;

const LEAST_SEARCH_DEG = 5;
const SEARCH_WIDTHS = 1.5;
const WINDOW_WIDTHS = 8;
const WINDOW_WITHOUT_WIDTH_DEG = 40;
/** The rows of a scan share a gain and a background, so even those far from a narrow beam are kept. */
const LEAST_SCAN_WINDOW_DEG = 20;

export type PointedOutline = Pick<PointedGeometry, 'kind' | 'site' | 'refractivity' | 'pointing'> & {
  /** The larger of the two widths, if either is known. */
  widthDeg?: number;
};

/** As chords from the boresight: how near a source must come, and how far its samples are kept. */
interface Reach {
  search: number;
  window: number;
}

function withConstantPointing(boresight: Vector3, samples: Samples, reach: Reach): PassFinder {
  const window: Window = {
    distance: (local) => chord(local, boresight),
    maxDistance: reach.window,
    holds: (local) => chord(local, boresight) <= reach.window,
  };
  return {
    passesOf: (path) =>
      findApproaches(path, samples.time_unix_s, window)
        .filter(({ centreUnixS }) => window.distance(path.at(centreUnixS)) <= reach.search)
        .map(({ centreUnixS, rows }) => ({ stamp: minuteStamp(centreUnixS), rows, assumedFeed: 1 })),
    directionAt: () => boresight,
  };
}

function withRecordedPointing(
  rows: Int32Array,
  directionAt: PassFinder['directionAt'],
  samples: Samples,
  reach: Reach,
  widthDeg?: number,
): PassFinder {
  const { time_unix_s: times, flag } = samples;
  const onScan = rows.filter((row) => !(flag[row] & FLAG.off_scan));
  const { drifts, scans } = driftsAndScans(onScan, samples, directionAt, widthDeg);
  const scanWindow = max(reach.window, chordOfDeg(LEAST_SCAN_WINDOW_DEG));

  /** Each stay of the source in the window that brings it within the search distance. */
  function passesIn({ rows, moves }: Leg, path: SkyPath): FoundPass[] {
    const passes: FoundPass[] = [];
    for (let end = 0; end < rows.length;) {
      const first = end;
      let [nearest, nearestRow, distance] = [Infinity, 0, 0];
      for (; end < rows.length; end++) {
        distance = chord(path.at(times[rows[end]]), directionAt(rows[end]));
        if (!(distance <= reach.window)) break;
        if (distance < nearest) [nearest, nearestRow] = [distance, rows[end]];
      }
      if (nearest <= reach.search) {
        passes.push({ stamp: formatUtc(times[nearestRow]), rows: rows.subarray(first, end), assumedFeed: 1 });
      }
      // The source stays outside until the sky and the antenna together have moved by the distance to spare.
      for (let spare = distance - reach.window; spare > 0 && ++end < rows.length;) {
        spare -= moves[end] + MAX_SKY_RATE_RAD_S * abs(times[rows[end]] - times[rows[end - 1]]);
      }
      if (Number.isNaN(distance)) end++;
    }
    return passes;
  }

  /** A scan is one pass, however often it leaves the source, unless it stays away for long. */
  function passesOfScan(scan: number[], path: SkyPath): FoundPass[] {
    const distanceAt = (row: number): number => chord(path.at(times[row]), directionAt(row));
    const visits: { first: number; last: number; nearest: number; nearestRow: number }[] = [];
    for (const row of scan) {
      const distance = distanceAt(row);
      if (!(distance <= scanWindow)) continue;
      const visit = visits.at(-1);
      if (!visit || times[row] - times[visit.last] > LONGEST_DROPOUT_S) {
        visits.push({ first: row, last: row, nearest: distance, nearestRow: row });
        continue;
      }
      visit.last = row;
      if (distance < visit.nearest) [visit.nearest, visit.nearestRow] = [distance, row];
    }
    return visits
      .filter(({ nearest }) => nearest <= reach.search)
      .map(({ first, last, nearestRow }) => ({
        stamp: formatUtc(times[nearestRow]),
        rows: rows.subarray(rows.indexOf(first), rows.indexOf(last) + 1).filter((row) => distanceAt(row) <= scanWindow),
        assumedFeed: 1,
      }));
  }

  return {
    passesOf: (path) => [
      ...drifts.flatMap((drift) => passesIn(drift, path)),
      ...scans.flatMap((scan) => passesOfScan(scan, path)),
    ],
    directionAt,
  };
}

export function pointedPasses(
  antenna: PointedOutline,
  samples: Samples,
  recording: string,
  searchDeg?: number,
): PassFinder {
  const { pointing, widthDeg } = antenna;
  const search = chordOfDeg(searchDeg ?? max(LEAST_SEARCH_DEG, SEARCH_WIDTHS * (widthDeg ?? 0)));
  const window = max(search, chordOfDeg(widthDeg ? WINDOW_WIDTHS * widthDeg : WINDOW_WITHOUT_WIDTH_DEG));
  const constant = pointing && azelToLocal(pointing.azimuth_deg, pointing.elevation_deg);
  const { pointing_azimuth_deg: azimuth, pointing_elevation_deg: elevation, time_unix_s: times } = samples;
  if (azimuth && elevation) {
    const isRecorded = (row: number): boolean => Number.isFinite(azimuth[row] + elevation[row]);
    if (times.some((_, row) => isRecorded(row))) {
      const rows = new Int32Array(times.length).map((_, row) => row).filter((row) => constant ?? isRecorded(row));
      const directionAt = (row: number): Vector3 =>
        constant && !isRecorded(row) ? constant : azelToLocal(azimuth[row], elevation[row]);
      return { ...withRecordedPointing(rows, directionAt, samples, { search, window }, widthDeg), widthDeg };
    }
  }
  if (constant) return { ...withConstantPointing(constant, samples, { search, window }), widthDeg };
  throw new InputError('neither the recording nor the antenna says where the antenna pointed', {
    file: recording,
    remedy:
      'Add the columns azimuth_deg and elevation_deg to the recording, or "pointing: { azimuth_deg, elevation_deg }" to the antenna.',
  });
}
