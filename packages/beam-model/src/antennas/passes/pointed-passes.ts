import { azelToLocal, formatUtc, InputError, type PointedGeometry, type Vector3, type SkyPath } from '@driftbeam/core';
import { quantile } from '@driftbeam/numerics';
import { findApproaches, MAX_SKY_RATE_RAD_S, type Window } from './approaches';
import { type PassFinder, chord, chordOfDeg, minuteStamp, type FoundPass, type Samples } from './pass-finder';

const { abs, max } = Math;

const LEAST_SEARCH_DEG = 5;
const SEARCH_WIDTHS = 1.5;
const WINDOW_WIDTHS = 8;
const WINDOW_WITHOUT_WIDTH_DEG = 40;
/** A step in time or pointing this many times the usual one starts a new drift. */
const BREAK_STEPS = 20;
/** A fast sampler that stalls for a few seconds is still in the same drift. */
const LEAST_GAP_S = 10;
/** Encoders flicker, so a smaller step in pointing is no jump, however still the antenna otherwise stands. */
const LEAST_JUMP_DEG = 0.1;
const STILL_DEG = 0.005;
const LONGEST_DROPOUT_S = 1800;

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

/** A stretch of a recording with no gap in time and no jump in pointing. */
interface Drift {
  rows: Int32Array;
  /** The distance that the boresight moved to reach each row. */
  moves: Float64Array;
}

/** The time and the boresight's distance from each row's predecessor. */
function steps(
  rows: Int32Array,
  timesUnixS: Float64Array,
  directionAt: PassFinder['directionAt'],
): [Float64Array, Float64Array] {
  const waits = new Float64Array(rows.length);
  const moves = new Float64Array(rows.length);
  let before = directionAt(rows[0]);
  for (let i = 1; i < rows.length; i++) {
    const direction = directionAt(rows[i]);
    waits[i] = abs(timesUnixS[rows[i]] - timesUnixS[rows[i - 1]]);
    moves[i] = chord(direction, before);
    before = direction;
  }
  return [waits, moves];
}

function splitDrifts(rows: Int32Array, samples: Samples, directionAt: PassFinder['directionAt']): Drift[] {
  const { time_unix_s, frequency_mhz } = samples;
  const [waits, moves] = steps(rows, time_unix_s, directionAt);
  // The usual step is that of one channel: a receiver may read all its channels in a burst, and then rest.
  const oneChannel = rows.filter((row) => frequency_mhz[row] === frequency_mhz[rows[rows.length >> 1]]);
  const [usualWaits, usualMoves] =
    oneChannel.length < rows.length ? steps(oneChannel, time_unix_s, directionAt) : [waits, moves];
  const pauses = usualWaits.filter((wait) => wait > 0);
  const gapS = max(BREAK_STEPS * (quantile(pauses, 0.5) || Infinity), LEAST_GAP_S);
  const jump = max(BREAK_STEPS * (quantile(usualMoves, 0.5) || 0), chordOfDeg(LEAST_JUMP_DEG));
  // A dropout in the recording of an antenna that has not moved ends no drift.
  const stoodStill = (i: number): boolean => moves[i] <= chordOfDeg(STILL_DEG) && waits[i] <= LONGEST_DROPOUT_S;
  const drifts: Drift[] = [];
  for (let first = 0, end = 1; first < rows.length; first = end++) {
    while (end < rows.length && moves[end] <= jump && (waits[end] <= gapS || stoodStill(end))) end++;
    drifts.push({ rows: rows.subarray(first, end), moves: moves.subarray(first, end) });
  }
  return drifts;
}

function withRecordedPointing(
  rows: Int32Array,
  directionAt: PassFinder['directionAt'],
  samples: Samples,
  reach: Reach,
): PassFinder {
  const times = samples.time_unix_s;
  const drifts = splitDrifts(rows, samples, directionAt);

  /** Each stay of the source in the window that brings it within the search distance. */
  function passesIn({ rows, moves }: Drift, path: SkyPath): FoundPass[] {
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

  return { passesOf: (path) => drifts.flatMap((drift) => passesIn(drift, path)), directionAt };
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
      return withRecordedPointing(rows, directionAt, samples, { search, window });
    }
  }
  if (constant) return withConstantPointing(constant, samples, { search, window });
  throw new InputError('neither the recording nor the antenna says where the antenna pointed', {
    file: recording,
    remedy:
      'Add the columns azimuth_deg and elevation_deg to the recording, or "pointing: { azimuth_deg, elevation_deg }" to the antenna.',
  });
}
