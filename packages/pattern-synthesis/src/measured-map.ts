// The paper's interpolation: along each section to the rows of a grid, then between the sections within each row.
// It works in (u, v), where a fan beam is straight, and assumes nothing about the beam's shape.
import { type Axis, OTHER_AXIS } from '@driftbeam/core';
import { median, sum } from '@driftbeam/numerics';
import type { Section } from './sections';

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

/** Where the sections cross one row of the grid, by the cell that they cross it in. */
type Crossings = Map<number, { places: number[]; values: number[] }>;

/** The median of a value and its two neighbours, which removes a lone spike. */
function despiked(series: Float32Array, i: number): number {
  const last = series.length - 1;
  if (i === 0 || i === last) return (series[max(0, i - 1)] + series[min(last, i + 1)]) / 2;
  const low = min(series[i - 1], series[i + 1]);
  const high = max(series[i - 1], series[i + 1]);
  return max(low, min(high, series[i]));
}

function addCrossing(row: Crossings, place: number, value: number): void {
  const cell = round(place) | 0;
  const known = row.get(cell);
  if (!known) return void row.set(cell, { places: [place], values: [value] });
  known.places.push(place);
  known.values.push(value);
}

/** Follows a section in grid units, with samples that are closer than a row merged, and notes each row that it crosses. */
function addSection(rows: readonly Crossings[], { offsets, response }: Section, grid: Grid, axis: Axis): void {
  const other = OTHER_AXIS[axis];
  const [along, across, alongTicks, acrossTicks] = [offsets[axis], offsets[other], grid[axis], grid[other]];
  const longestStep = (MAX_GAP_ALONG * alongTicks.width) / alongTicks.step;
  let lastX = NaN;
  let lastY = NaN;
  let lastValue = NaN;
  for (let from = 0, to = 0; from < response.length; from = to) {
    let x = 0;
    let y = 0;
    let value = 0;
    do {
      x += along[to];
      y += across[to];
      value += despiked(response, to++);
    } while (
      to < response.length &&
      abs(along[to] - along[from]) < alongTicks.step &&
      abs(across[to] - across[from]) < acrossTicks.step
    );
    x = (x / (to - from) - alongTicks.start) / alongTicks.step;
    y = (y / (to - from) - acrossTicks.start) / acrossTicks.step;
    value /= to - from;
    if (x !== lastX && abs(x - lastX) <= longestStep) {
      for (let row = max(0, ceil(min(x, lastX))), end = min(rows.length - 1, max(x, lastX)); row <= end; row++) {
        const share = (row - lastX) / (x - lastX);
        addCrossing(rows[row], lastY + share * (y - lastY), lastValue + share * (value - lastValue));
      }
    }
    lastX = x;
    lastY = y;
    lastValue = value;
  }
}

function fillRow(crossings: Crossings, ticks: Ticks): Float64Array {
  const row = new Float64Array(ticks.count).fill(NaN);
  const merged = [...crossings.values()]
    .map(({ places, values }) => ({ at: median(places), value: median(values) }))
    .sort((a, b) => a.at - b.at);
  for (const { at, value } of merged) row[round(at)] = value;
  for (let k = 1; k < merged.length; k++) {
    const a = merged[k - 1];
    const b = merged[k];
    if ((b.at - a.at) * ticks.step > MAX_GAP_BETWEEN * ticks.width) continue;
    for (let i = max(0, ceil(a.at)); i <= min(ticks.count - 1, b.at); i++)
      row[i] = a.value + ((b.value - a.value) * (i - a.at)) / (b.at - a.at);
  }
  return row;
}

/** How many beam widths the sections travel along each axis. */
export function travelOf(sections: readonly Section[], grid: Grid): Record<Axis, number> {
  const travel = (axis: Axis): number =>
    sum(sections.map(({ offsets }) => abs((offsets[axis].at(-1) ?? 0) - offsets[axis][0]))) / grid[axis].width;
  return { scan: travel('scan'), cross: travel('cross') };
}

/** Gives the measured response at any (u, v), or NaN where no section covers it. */
export function interpolateSections(
  sections: readonly Section[],
  grid: Grid,
  axis: Axis,
): (offsets: Record<Axis, number>) => number {
  const other = OTHER_AXIS[axis];
  const crossings = Array.from({ length: grid[axis].count }, (): Crossings => new Map());
  for (const section of sections) addSection(crossings, section, grid, axis);
  const rows = crossings.map((row) => fillRow(row, grid[other]));
  const at = (i: number, j: number): number => rows[i]?.[j] ?? NaN;
  const blend = (i: number, j: number, y: number): number => at(i, j) * (j + 1 - y) + at(i, j + 1) * (y - j);
  const [along, across] = [grid[axis], grid[other]];
  return (offsets) => {
    const x = (offsets[axis] - along.start) / along.step;
    const y = (offsets[other] - across.start) / across.step;
    const nearest = at(round(x), round(y));
    if (Number.isNaN(nearest)) return NaN;
    const i = floor(x);
    const j = floor(y);
    const bilinear = blend(i, j, y) * (i + 1 - x) + blend(i + 1, j, y) * (x - i);
    return Number.isNaN(bilinear) ? nearest : bilinear;
  };
}
