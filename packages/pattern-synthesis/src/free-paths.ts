// A source's path through a pointed beam, thinned for drawing. It may turn anywhere, leave the map, or move in steps.
import { AXES } from '@driftbeam/core';
import { groupBy, maxBy, median } from '@driftbeam/numerics';
import type { Grid } from './measured-map';
import type { Section } from './sections';

/** About a pixel of the map. */
const TOLERANCE_WIDTHS = 0.015;
/** A stretch no longer than this is one pointing, through which the source drifts a little. */
const POINT_WIDTHS = 0.08;
/** Nothing was measured along a step of this many widths, or of this many usual steps, so no line is drawn there. */
const JUMP_WIDTHS = 0.25;
const JUMP_STEPS = 10;

/** A u and a v. */
type Place = [scan: number, cross: number];

export interface Path {
  pass: string;
  places: Place[];
}

const distance = (a: Place, b: Place): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** From the segment and not its line, since a path may go back along itself. */
function distanceFromSegment(place: Place, from: Place, to: Place): number {
  const [du, dv] = [to[0] - from[0], to[1] - from[1]];
  const along = ((place[0] - from[0]) * du + (place[1] - from[1]) * dv) / (du * du + dv * dv) || 0;
  const share = Math.max(0, Math.min(along, 1));
  return distance(place, [from[0] + share * du, from[1] + share * dv]);
}

/** The algorithm of Douglas and Peucker, which keeps every corner. */
function simplified(places: readonly Place[], tolerance: number): Place[] {
  const kept = [0];
  const ends = [places.length - 1];
  while (ends.length > 0) {
    const [from, to] = [kept[kept.length - 1], ends[ends.length - 1]];
    let [furthest, most] = [-1, tolerance];
    for (let i = from + 1; i < to; i++) {
      const off = distanceFromSegment(places[i], places[from], places[to]);
      if (off > most) [furthest, most] = [i, off];
    }
    if (furthest >= 0) ends.push(furthest);
    else kept.push(...ends.splice(-1));
  }
  return kept.map((i) => places[i]);
}

/** The unbroken stretches of a section that lie on the grid. */
function stretchesOf({ offsets }: Section, grid: Grid, width: number): Place[][] {
  const places = Array.from(offsets.scan, (u, i): Place => [u, offsets.cross[i]]);
  const steps = places.slice(1).map((place, i) => distance(place, places[i]));
  const jump = Math.min(JUMP_WIDTHS * width, Math.max(JUMP_STEPS * median(steps), POINT_WIDTHS * width));
  const stretches: Place[][] = [];
  let joined = false;
  places.forEach((place, i) => {
    const inside = AXES.every((axis) => Math.abs(offsets[axis][i]) <= -grid[axis].start);
    if (inside && joined && steps[i - 1] <= jump) stretches[stretches.length - 1].push(place);
    else if (inside) stretches.push([place]);
    joined = inside;
  });
  return stretches;
}

/** Each stretch of each pass, by its corners. A pointing of a stepped scan is a stretch with one place. */
export function freePaths(sections: readonly Section[], grid: Grid): Path[] {
  const width = Math.min(grid.scan.width, grid.cross.width);
  return [...groupBy(sections, ({ pass }) => pass)].flatMap(([pass, channels]) => {
    // The channels of a pass share one path on the sky.
    const longest = maxBy(channels, ({ response }) => response.length);
    return stretchesOf(longest, grid, width).map((places) => {
      const middle = places[Math.floor(places.length / 2)];
      const still = places.every((place) => distance(place, middle) <= (POINT_WIDTHS * width) / 2);
      return { pass, places: still ? [middle] : simplified(places, TOLERANCE_WIDTHS * width) };
    });
  });
}
