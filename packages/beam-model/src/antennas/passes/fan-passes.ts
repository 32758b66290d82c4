import {
  antennaToLocal,
  type Axes,
  cosDeg,
  localToAntenna,
  nominalKStr,
  scanAngleDeg,
  scannedAxes,
  type ScannedGeometry,
  sinDeg,
  type Vector3,
  type SkyPath,
} from '@driftbeam/core';
import { findApproaches, type Window } from './approaches';
import { type PassFinder, minuteStamp, type FoundPass, type Samples } from './pass-finder';

const { abs, max, min, sqrt } = Math;

/** A nominal law can be wrong by several beam widths. */
const DEFAULT_SEARCH_DEG = 4;
const WINDOW_CROSS_WIDTHS = 1.6;
const KEPT_SCAN_WIDTHS = 8;
const SWEEP_STEP_S = 60;

export type ScannedOutline = Pick<
  ScannedGeometry,
  'kind' | 'site' | 'refractivity' | 'turn_deg' | 'tilt_deg' | 'reversible' | 'scan_law'
> & {
  scanWidthDeg: number;
  crossWidthDeg: number;
};

/** Lowest and highest scan angle. Empty when low is above high. */
type Range = readonly [low: number, high: number];

const isNear = (angleDeg: number, range: Range, marginDeg: number): boolean =>
  angleDeg >= range[0] - marginDeg && angleDeg <= range[1] + marginDeg;

/** The sky above the horizon with |cross| up to a limit. */
function crossWindow([x, , z]: Axes, limitDeg: number): Window {
  const cosLimit = cosDeg(min(limitDeg, 180));
  const along = (local: Vector3, axis: Vector3): number => local[0] * axis[0] + local[1] * axis[1] + local[2] * axis[2];
  return {
    distance: (local) => abs(along(local, x)),
    maxDistance: sinDeg(min(limitDeg, 90)),
    holds(local) {
      const sideways = along(local, x);
      const ahead = along(local, z);
      return local[2] > 0 && ahead >= cosLimit * sqrt(sideways * sideways + ahead * ahead);
    },
  };
}

/** The scan angles that a source takes in a window during one approach, whether or not they were recorded. */
function sweep(path: SkyPath, centreUnixS: number, axes: Axes, window: Window): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const step of [-SWEEP_STEP_S, SWEEP_STEP_S]) {
    for (let offset = 0, reached = 0; abs(offset) <= 43_200; offset += step) {
      const local = path.at(centreUnixS + offset);
      const distance = window.distance(local);
      // A distance that falls again belongs to the next approach.
      if (distance > window.maxDistance || distance < reached) break;
      reached = distance;
      if (!window.holds(local)) continue;
      const { scanDeg } = localToAntenna(local, axes);
      [low, high] = [min(low, scanDeg), max(high, scanDeg)];
    }
  }
  return [low, high];
}

function nominalAngles({ scan_law }: ScannedOutline, frequenciesMhz: Float64Array): Float64Array {
  const kStr = nominalKStr(scan_law);
  const known = new Map<number, number>();
  const anglesDeg = new Float64Array(frequenciesMhz.length);
  for (let row = 0; row < anglesDeg.length; row++) {
    let angleDeg = known.get(frequenciesMhz[row]);
    if (angleDeg === undefined)
      known.set(frequenciesMhz[row], (angleDeg = scanAngleDeg(scan_law, kStr, frequenciesMhz[row])));
    anglesDeg[row] = angleDeg;
  }
  return anglesDeg;
}

export function fanPasses(antenna: ScannedOutline, samples: Samples, searchDeg = DEFAULT_SEARCH_DEG): PassFinder {
  const axes = scannedAxes(antenna.turn_deg, antenna.tilt_deg);
  const mainLobe = crossWindow(axes, antenna.crossWidthDeg);
  const window = crossWindow(axes, WINDOW_CROSS_WIDTHS * antenna.crossWidthDeg);
  const keptDeg = searchDeg + KEPT_SCAN_WIDTHS * antenna.scanWidthDeg;
  const forwardDeg = nominalAngles(antenna, samples.frequency_mhz);
  const channelDeg = (row: number, assumedFeed: number): number => (samples.feed[row] || assumedFeed) * forwardDeg[row];
  const feeds = antenna.reversible ? ([1, -1] as const) : ([1] as const);

  return {
    passesOf: (path) =>
      findApproaches(path, samples.time_unix_s, window).flatMap(({ centreUnixS, rows }): FoundPass[] => {
        const crossed = sweep(path, centreUnixS, axes, mainLobe);
        const assumedFeed = feeds.find((feed) => rows.some((row) => isNear(channelDeg(row, feed), crossed, searchDeg)));
        if (!assumedFeed) return [];
        const swept = sweep(path, centreUnixS, axes, window);
        let count = 0;
        for (const row of rows) if (isNear(channelDeg(row, assumedFeed), swept, keptDeg)) rows[count++] = row;
        return [{ stamp: minuteStamp(centreUnixS), rows: rows.subarray(0, count), assumedFeed }];
      }),
    directionAt: (row) => antennaToLocal(0, channelDeg(row, 1), axes),
  };
}
