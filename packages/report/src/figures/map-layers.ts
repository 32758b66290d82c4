// What the maps of the pattern are made of.
import type { Columns, PATTERN } from '@driftbeam/core';
import type { Mark } from 'vega';
import type { Layers } from './chart';
import { FLOOR_DB, RAMP, STEP_DB, toDb } from './decibels';
import type { Frame } from './frame';

export type Grid = Columns<typeof PATTERN>;

const LEVELS_DB = Array.from({ length: -FLOOR_DB / STEP_DB }, (_, i) => FLOOR_DB + i * STEP_DB);
// So far below every level that contours stop at the last measured node, and nothing is drawn beyond it.
const UNMEASURED_DB = -1e6;
const HATCH_PX = 8;
const HATCH_COLOUR = '#808080';
/** A line no wider than one dot of the PNG is several times quicker to draw. */
export const HAIRLINE_PX = 0.5;

/** Hatching under the whole map. It shows wherever no contour covers it. */
export function hatching({ width, height }: Frame): Layers {
  const strokes = Array.from({ length: Math.ceil((width + height) / HATCH_PX) }, (_, i) => {
    const sum = i * HATCH_PX;
    const [right, bottom] = [Math.min(sum, width), Math.min(sum, height)];
    return `M${right},${sum - right}L${sum - bottom},${bottom}`;
  });
  const stroke = { value: HATCH_COLOUR };
  return {
    inside: true,
    marks: [
      {
        type: 'path',
        encode: { enter: { path: { value: strokes.join('') }, stroke, strokeWidth: { value: HAIRLINE_PX } } },
      },
    ],
    scales: [
      {
        name: 'hatch',
        type: 'ordinal',
        domain: ['Not measured'],
        range: ['M-1,-1H1V1H-1ZM-1,0L0,-1M-1,1L1,-1M0,1L1,0'],
      },
    ],
    legends: [
      {
        shape: 'hatch',
        symbolSize: 220,
        symbolStrokeColor: HATCH_COLOUR,
        symbolStrokeWidth: 1,
        symbolFillColor: 'white',
      },
    ],
  };
}

/** The outline of the area above each threshold, and a mark that draws them. The grid fills the frame. */
export function isocontours(
  name: string,
  frame: Frame,
  values: readonly number[],
  columns: number,
  thresholds: number[],
): { data: Layers['data']; mark: Mark } {
  const rows = values.length / columns;
  // The contour tracer puts node i at i + 0.5, and the frame runs from the first node to the last.
  const [dx, dy] = [frame.width / (columns - 1), frame.height / (rows - 1)];
  return {
    data: [
      {
        name,
        values: [{ width: columns, height: rows, values }],
        transform: [
          {
            type: 'isocontour',
            thresholds,
            // Vega takes a pair here, though its types say otherwise.
            scale: [dx, -dy] as unknown as number,
            translate: [-dx / 2, frame.height + dy / 2],
          },
        ],
      },
    ],
    mark: { type: 'path', from: { data: name }, transform: [{ type: 'geopath', field: 'datum.contour' }] },
  };
}

export function contours(frame: Frame, powers: Float64Array, columns: number): Layers {
  const values = Array.from(powers, (power) => (Number.isNaN(power) ? UNMEASURED_DB : toDb(power)));
  const { data, mark } = isocontours('contours', frame, values, columns, [FLOOR_DB - 0.01, ...LEVELS_DB.slice(1)]);
  return {
    // But for half a cell at each edge.
    inside: Math.max(frame.width / (columns - 1), frame.height / (powers.length / columns - 1)) < 8,
    data,
    scales: [{ name: 'level', type: 'threshold', domain: LEVELS_DB.slice(1), range: RAMP }],
    legends: [{ fill: 'level', type: 'gradient', title: 'Power (dB)', gradientLength: 220 }],
    marks: [{ ...mark, encode: { enter: { fill: { scale: 'level', field: 'contour.value' } } } }],
  };
}
