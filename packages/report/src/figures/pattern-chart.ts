import type { PATTERN, Columns, Row, SECTION_PATHS } from '@driftbeam/core';
import { formatMhz } from '../wording';
import { angleTitle, type BandView } from './band-view';
import { type Chart, chartSpec, type Layers } from './chart';
import { FLOOR_DB, RAMP, STEP_DB, toDb } from './decibels';
import { type Frame, frameOf, holds, linePath, rangeOf } from './frame';
import { surfaceCharts } from './surface-chart';

type Grid = Columns<typeof PATTERN>;

const LEVELS_DB = Array.from({ length: -FLOOR_DB / STEP_DB }, (_, i) => FLOOR_DB + i * STEP_DB);
// So far below every level that contours stop at the last measured node, and nothing is drawn beyond it.
const UNMEASURED_DB = -1e6;
const HATCH_PX = 8;
const HATCH_COLOUR = '#808080';
/** A line no wider than one dot of the PNG is several times quicker to draw. */
const HAIRLINE_PX = 0.5;

/** Hatching under the whole map. It shows wherever no contour covers it. */
function hatching({ width, height }: Frame): Layers {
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

function contours(frame: Frame, powers: Float64Array, columns: number): Layers {
  const rows = powers.length / columns;
  const values = Array.from(powers, (power) => (Number.isNaN(power) ? UNMEASURED_DB : toDb(power)));
  // The contour tracer puts node i at i + 0.5, and the frame runs from the first node to the last.
  const [dx, dy] = [frame.width / (columns - 1), frame.height / (rows - 1)];
  return {
    // But for half a cell at each edge.
    inside: Math.max(dx, dy) < 8,
    data: [
      {
        name: 'contours',
        values: [{ width: columns, height: rows, values }],
        transform: [
          {
            type: 'isocontour',
            thresholds: [FLOOR_DB - 0.01, ...LEVELS_DB.slice(1)],
            // Vega takes a pair here, though its types say otherwise.
            scale: [dx, -dy] as unknown as number,
            translate: [-dx / 2, frame.height + dy / 2],
          },
        ],
      },
    ],
    scales: [{ name: 'level', type: 'threshold', domain: LEVELS_DB.slice(1), range: RAMP }],
    legends: [{ fill: 'level', type: 'gradient', title: 'Power (dB)', gradientLength: 220 }],
    marks: [
      {
        type: 'path',
        from: { data: 'contours' },
        encode: {
          enter: {
            fill: { scale: 'level', field: 'contour.value' },
          },
        },
        transform: [{ type: 'geopath', field: 'datum.contour' }],
      },
    ],
  };
}

function sourcePaths(frame: Frame, points: readonly Row<typeof SECTION_PATHS>[]): Layers {
  const broken = points.flatMap((point, i) => {
    const position = [point.beam_cross_deg, point.beam_scan_deg];
    return point.path === points[i - 1]?.path && point.pass === points[i - 1].pass
      ? [position]
      : [[NaN, NaN], position];
  });
  const track = { x: broken.map(([x]) => x), y: broken.map(([, y]) => y) };
  const enter = {
    path: { value: linePath(frame, track) },
    stroke: { value: 'white' },
    strokeWidth: { value: HAIRLINE_PX },
    strokeOpacity: { value: 0.7 },
  };
  return { marks: [{ type: 'path', encode: { enter } }], inside: holds(frame, track) };
}

/**
 * The measured pattern in dB, the counterpart of the paper's figure 4, and the fitted one as a map and a surface.
 * A single drift gives no map.
 */
export function patternCharts(view: BandView, grid: Grid, paths: readonly Row<typeof SECTION_PATHS>[]): Chart[] {
  const { beam, suffix, origin } = view;
  const columns = grid.beam_scan_deg.findIndex((angle) => angle !== grid.beam_scan_deg[0]);
  const measured = (angles: Float64Array): number =>
    new Set(angles.filter((_, i) => !Number.isNaN(grid.measured[i]))).size;
  if (measured(grid.beam_scan_deg) < 2 || measured(grid.beam_cross_deg) < 2) return [];
  const frame = frameOf(
    { title: angleTitle('cross', origin), range: rangeOf(grid.beam_cross_deg) },
    { title: angleTitle('scan', origin), range: rangeOf(grid.beam_scan_deg) },
    400,
  );
  const at = formatMhz(beam.reference_frequency_mhz);
  return [
    {
      name: `pattern${suffix}`,
      section: 'pattern',
      caption:
        `The pattern interpolated between the source's paths (white lines), in steps of ${STEP_DB} dB below the peak. ` +
        'The brightest area is above half power. Hatched directions were not measured. The two axes have their own scales.',
      spec: chartSpec(
        `Measured pattern at ${at}`,
        frame,
        hatching(frame),
        contours(frame, grid.measured, columns),
        sourcePaths(frame, paths),
      ),
    },
    {
      name: `pattern-fitted${suffix}`,
      section: 'pattern',
      caption:
        'The fitted pattern, on the same axes and colours: the product of one scan and one cross profile. ' +
        'A feature of the measured map that is absent here is noise, or a departure from that separable form.',
      spec: chartSpec(`Fitted pattern at ${at}`, frame, hatching(frame), contours(frame, grid.fitted, columns)),
    },
    ...surfaceCharts(view, grid, columns),
  ];
}
