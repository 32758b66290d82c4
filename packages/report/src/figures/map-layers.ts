// What the maps of the pattern are made of.
import { type Columns, type PATTERN, takeRows } from '@driftbeam/core';
import { contours as contourTracer } from 'd3-contour';
import { type ColourBar, type Key, type Layers, SAMPLE, type Shape } from '../plot/plot';
import { px, rectangle } from '../plot/svg-elements';
import { RAMP, STEP_DB, toDb } from './decibels';
import type { Frame } from './frame';

export type Grid = Columns<typeof PATTERN>;

export const gridOfBand = (pattern: Grid, bandMhz: number): Grid =>
  pattern.band_mhz.every((own) => own === bandMhz)
    ? pattern
    : takeRows(
        pattern,
        Array.from(pattern.band_mhz.keys()).filter((row) => pattern.band_mhz[row] === bandMhz),
      );

// So far below every level that contours stop at the last measured node, and nothing is drawn beyond it.
const UNMEASURED_DB = -1e6;
/** Plain, so that it cannot be taken for the source's paths, and of no colour that a ramp has. */
const NO_DATA_COLOUR = '#dedede';
const VEIL_OPACITY = 0.62;

/** A grey ground under the whole map. It shows wherever no contour covers it. */
export const ground = ({ width, height }: Frame, label: string): Layers => ({
  inside: true,
  marks: [{ path: rectangle(0, 0, width, height), fill: NO_DATA_COLOUR }],
  keys: [{ label, sample: [{ path: SAMPLE.area, fill: NO_DATA_COLOUR }] }],
});

/** The outline of the area above each threshold. The grid fills the frame. */
function outlines(frame: Frame, values: number[], columns: number, thresholds: readonly number[]): string[] {
  const rows = values.length / columns;
  const tracer = contourTracer().size([columns, rows]);
  // The tracer puts node i at i + 0.5, and the frame runs from the first node to the last.
  const share = (at: number, count: number): number => Math.max(0, Math.min((at - 0.5) / (count - 1), 1));
  const pixel = (point: number[]): string =>
    `${px(frame.width * share(point[0], columns))},${px(frame.height * (1 - share(point[1], rows)))}`;
  return thresholds.map((threshold) =>
    tracer
      .contour(values, threshold)
      .coordinates.flat()
      .map((ring) => `M${ring.map(pixel).join('L')}Z`)
      .join(''),
  );
}

/** Steps of `STEP_DB` up to the peak, one for each colour. The lowest takes in a value that equals its level. */
export function levelLayers(frame: Frame, valuesDb: number[], columns: number, title: string, colours = RAMP): Layers {
  const lowestDb = -STEP_DB * colours.length;
  const levelsDb = colours.map((_, i) => (i === 0 ? lowestDb - 0.01 : lowestDb + i * STEP_DB));
  const ticks: ColourBar['ticks'] = [];
  for (let i = 0; i <= colours.length; i += 2)
    ticks.push([i / colours.length, String(lowestDb + i * STEP_DB).replace('-', '−')]);
  return {
    inside: true,
    marks: outlines(frame, valuesDb, columns, levelsDb).map((path, i) => ({ path, fill: colours[i] })),
    bars: [{ title, colours, ticks }],
  };
}

export function contours(frame: Frame, powers: Float64Array, columns: number): Layers {
  const valuesDb = Array.from(powers, (power) => (Number.isNaN(power) ? UNMEASURED_DB : toDb(power)));
  return levelLayers(frame, valuesDb, columns, 'Power (dB)');
}

/** Pales the fitted map wherever the measured one is empty. */
export function veil(frame: Frame, { measured, fitted }: Grid, columns: number): Layers {
  if (!measured.some((power, i) => Number.isNaN(power) && !Number.isNaN(fitted[i]))) return { marks: [], inside: true };
  const empty = Array.from(measured, (power) => Number(Number.isNaN(power)));
  const over = (path: string): Shape => ({ path, fill: NO_DATA_COLOUR, opacity: VEIL_OPACITY });
  const key: Key = { label: 'Fit, with no data', sample: [{ path: SAMPLE.area, fill: RAMP[2] }, over(SAMPLE.area)] };
  return { inside: true, marks: outlines(frame, empty, columns, [0.5]).map(over), keys: [key] };
}

/** The legend's entry for white marks on a map. */
export const keyOnMap = (label: string, mark: Shape): Key => ({
  label,
  sample: [{ path: 'M-9,-6H9V6H-9Z', fill: RAMP[3] }, mark],
});
