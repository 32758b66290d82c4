// The paper's interpolation: along each section to the rows of a grid, then between the sections within each row.
// It works in (u, v), where a fan beam is straight, and assumes nothing about the beam's shape.
import type { Axis } from '@driftbeam/core';
import { groupBy, median, runningMedian, sum } from '@driftbeam/numerics';
import type { Section } from './sections';
import { OTHER_AXIS } from './view';

const { abs, ceil, floor, max, min, round } = Math;

/** Nothing is interpolated across more than this many beam widths: between sections, and along one. */
const MAX_GAP_BETWEEN = 0.65;
const MAX_GAP_ALONG = 0.4;

/** Even steps in u or v. */
export interface Ticks {
  start: number;
  step: number;
  count: number;
  /** The beam's width in the same unit. */
  width: number;
}

export type Grid = Record<Axis, Ticks>;

export const ticksOf = ({ start, step, count }: Ticks): number[] =>
  Array.from({ length: count }, (_, i) => start + i * step);

interface Point {
  along: number;
  across: number;
  value: number;
}

/** The section in grid units, with samples that are closer than a row merged, and lone spikes removed. */
function thin(section: Section, grid: Grid, axis: Axis): Point[] {
  const other = OTHER_AXIS[axis];
  const [along, across] = [section.offsets[axis], section.offsets[other]];
  const values = runningMedian(section.response, 1);
  const points: Point[] = [];
  for (let from = 0, to = 1; to <= values.length; to++) {
    const near =
      to < values.length &&
      abs(along[to] - along[from]) < grid[axis].step &&
      abs(across[to] - across[from]) < grid[other].step;
    if (near) continue;
    const mean = (series: ArrayLike<number> & { subarray(from: number, to: number): ArrayLike<number> }): number =>
      sum(series.subarray(from, to)) / (to - from);
    points.push({
      along: (mean(along) - grid[axis].start) / grid[axis].step,
      across: (mean(across) - grid[other].start) / grid[other].step,
      value: mean(values),
    });
    from = to;
  }
  return points;
}

function fillRow(crossings: readonly Point[], ticks: Ticks): Float64Array {
  const row = new Float64Array(ticks.count).fill(NaN);
  const merged = [...groupBy(crossings, (point) => round(point.across)).values()]
    .map((cell) => ({ at: median(cell.map((point) => point.across)), value: median(cell.map((point) => point.value)) }))
    .sort((a, b) => a.at - b.at);
  for (const { at, value } of merged) row[round(at)] = value;
  for (let k = 1; k < merged.length; k++) {
    const [a, b] = [merged[k - 1], merged[k]];
    if ((b.at - a.at) * ticks.step > MAX_GAP_BETWEEN * ticks.width) continue;
    for (let i = max(0, ceil(a.at)); i <= min(ticks.count - 1, b.at); i++)
      row[i] = a.value + ((b.value - a.value) * (i - a.at)) / (b.at - a.at);
  }
  return row;
}

/** The axis along which the sections travel further, in beam widths. */
export function driftAxis(sections: readonly Section[], grid: Grid): Axis {
  const travel = (axis: Axis): number =>
    sum(sections.map(({ offsets }) => abs((offsets[axis].at(-1) ?? 0) - offsets[axis][0]))) / grid[axis].width;
  return travel('scan') > travel('cross') ? 'scan' : 'cross';
}

/** Gives the measured response at any (u, v), or NaN where no section covers it. */
export function interpolateSections(
  sections: readonly Section[],
  grid: Grid,
  axis: Axis,
): (offsets: Record<Axis, number>) => number {
  const other = OTHER_AXIS[axis];
  const crossings = Array.from({ length: grid[axis].count }, (): Point[] => []);
  for (const section of sections) {
    const points = thin(section, grid, axis);
    for (let k = 1; k < points.length; k++) {
      const [a, b] = [points[k - 1], points[k]];
      if (a.along === b.along || abs(b.along - a.along) * grid[axis].step > MAX_GAP_ALONG * grid[axis].width) continue;
      for (
        let along = max(0, ceil(min(a.along, b.along)));
        along <= min(crossings.length - 1, max(a.along, b.along));
        along++
      ) {
        const share = (along - a.along) / (b.along - a.along);
        crossings[along].push({
          along,
          across: a.across + share * (b.across - a.across),
          value: a.value + share * (b.value - a.value),
        });
      }
    }
  }
  const rows = crossings.map((points) => fillRow(points, grid[other]));
  return (offsets) => {
    const [x, y] = [axis, other].map((name) => (offsets[name] - grid[name].start) / grid[name].step);
    const at = (i: number, j: number): number => rows[i]?.[j] ?? NaN;
    const nearest = at(round(x), round(y));
    if (Number.isNaN(nearest)) return NaN;
    const [i, j] = [floor(x), floor(y)];
    const blend = (row: number): number => at(row, j) * (j + 1 - y) + at(row, j + 1) * (y - j);
    const bilinear = blend(i) * (i + 1 - x) + blend(i + 1) * (x - i);
    return Number.isNaN(bilinear) ? nearest : bilinear;
  };
}
