// When a source crosses a beam that stands still, and where it goes meanwhile.
import { DAY_S } from '../time';
import { type Axes, DEG_PER_RAD, localToAntenna, type Vector3 } from './frames';
import type { SkyPath } from './sky-path';

const SEARCH_STEP_S = 600;
const TRACK_STEP_S = 20;

/** The unit vector at given angles from an antenna's axes: the inverse of `localToAntenna`. */
export function antennaToLocal(crossDeg: number, scanDeg: number, [x, y, z]: Axes): Vector3 {
  const [cross, scan] = [crossDeg / DEG_PER_RAD, scanDeg / DEG_PER_RAD];
  const part = (i: number): number =>
    Math.cos(scan) * (Math.sin(cross) * x[i] + Math.cos(cross) * z[i]) - Math.sin(scan) * y[i];
  return [part(0), part(1), part(2)];
}

export function localToAzel([east, north, up]: Vector3): { azimuth_deg: number; elevation_deg: number } {
  return {
    azimuth_deg: (Math.atan2(east, north) * DEG_PER_RAD + 360) % 360,
    elevation_deg: Math.atan2(up, Math.hypot(east, north)) * DEG_PER_RAD,
  };
}

/** The first time within a day and a step at which the source, above the horizon, passes westward through cross = 0. */
export function nextTransit(path: SkyPath, axes: Axes, fromUnixS: number): number | undefined {
  const crossAt = (timeUnixS: number): number => localToAntenna(path.at(timeUnixS), axes).crossDeg;
  for (let start = fromUnixS; start <= fromUnixS + DAY_S; start += SEARCH_STEP_S) {
    let [early, late] = [start, start + SEARCH_STEP_S];
    const [before, after] = [crossAt(early), crossAt(late)];
    if (!(before >= 0 && after < 0 && before - after < 180)) continue;
    while (late - early > 0.001) {
      const middle = (early + late) / 2;
      if (crossAt(middle) >= 0) early = middle;
      else late = middle;
    }
    if (path.at(early)[2] > 0) return early;
  }
  return undefined;
}

export interface Stretch {
  startUnixS: number;
  endUnixS: number;
  lowScanDeg: number;
  highScanDeg: number;
}

/** The part of a source's track around a transit that has |cross| up to a limit: six hours each way at most. */
export function stretchAround(path: SkyPath, axes: Axes, transitUnixS: number, crossLimitDeg: number): Stretch {
  const scansDeg = [localToAntenna(path.at(transitUnixS), axes).scanDeg];
  const [startUnixS, endUnixS] = [-TRACK_STEP_S, TRACK_STEP_S].map((stepS) => {
    let offsetS = 0;
    for (; Math.abs(offsetS) < DAY_S / 4; offsetS += stepS) {
      const local = path.at(transitUnixS + offsetS + stepS);
      const { crossDeg, scanDeg } = localToAntenna(local, axes);
      if (Math.abs(crossDeg) > crossLimitDeg || local[2] <= 0) break;
      scansDeg.push(scanDeg);
    }
    return transitUnixS + offsetS;
  });
  return { startUnixS, endUnixS, lowScanDeg: Math.min(...scansDeg), highScanDeg: Math.max(...scansDeg) };
}
