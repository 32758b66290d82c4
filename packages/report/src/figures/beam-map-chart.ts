// The maps of a pointed beam: one scale on both axes, so that a round beam is drawn round.
import { type Row, type SECTION_PATHS, takeRows } from '@driftbeam/core';
import { extent, groupBy } from '@driftbeam/numerics';
import type { Mark, Spec } from 'vega';
import { formatMhz } from '../wording';
import { angleTitle, type BandView } from './band-view';
import { type Chart, chartSpec, COLOUR, type Layers, PADDING, seriesLayers } from './chart';
import { contourLine } from './contour-line';
import { NEGATIVE_BEAM, STEP_DB, toDb } from './decibels';
import { dotPath, equalFrame, type Frame, FRAME_WIDTH_PX, linePath, type Points } from './frame';
import { contours, type Grid, hatching, isocontours } from './map-layers';
import { surfaceCharts } from './surface-chart';

/** The unmeasured border that is left around the data, as a share of their larger span. */
const BORDER = 0.05;
/** A map any flatter than this has no room for the title of its axis. */
const LEAST_SIDE = 0.3;
/** A switched pair's second beam, from faint to its peak in the steps of the map. They are pink, which the other ramp never is. */
const NEGATIVE_RAMP = ['#ae017e', '#f768a1', '#fbb4b9', '#feebe2'];

/** The height that the legends take beside the frame, which may be lower. */
const LEGENDS_PX = { single: 310, pair: 410 };

/** The part of the grid that holds measurements or the main lobe, with a border, and its number of columns. */
function cropped(grid: Grid, columns: number): [grid: Grid, columns: number] {
  const nodes = Array.from(grid.measured.keys());
  const known = nodes.filter((node) => !Number.isNaN(grid.measured[node]) || Math.abs(grid.fitted[node]) > 0.5);
  const [cross, scan] = [grid.beam_cross_deg, grid.beam_scan_deg].map((angles) => extent(known.map((i) => angles[i])));
  const longerDeg = Math.max(cross[1] - cross[0], scan[1] - scan[0]);
  const holds = ([low, high]: number[], angleDeg: number): boolean =>
    Math.abs(angleDeg - (low + high) / 2) <= Math.max(high - low, LEAST_SIDE * longerDeg) / 2 + BORDER * longerDeg;
  const kept = nodes.filter((i) => holds(cross, grid.beam_cross_deg[i]) && holds(scan, grid.beam_scan_deg[i]));
  return [takeRows(grid, kept), new Set(kept.map((node) => node % columns)).size];
}

/** Lines where the source moved, and dots where it stood. */
function sourcePaths(frame: Frame, points: readonly Row<typeof SECTION_PATHS>[]): Layers {
  const paths = [...groupBy(points, ({ pass, path }) => `${path} ${pass}`).values()];
  const joined = (some: typeof paths): Points => ({
    x: some.flatMap((path) => [...path.map((point) => point.beam_cross_deg), NaN]),
    y: some.flatMap((path) => [...path.map((point) => point.beam_scan_deg), NaN]),
  });
  const lines = linePath(frame, joined(paths.filter((path) => path.length > 1)));
  const dots = dotPath(frame, joined(paths.filter((path) => path.length === 1)));
  const stroked = (path: string, colour: string, width: number, opacity: number): Mark => ({
    type: 'path',
    encode: {
      enter: {
        path: { value: path },
        stroke: { value: colour },
        strokeWidth: { value: width },
        strokeOpacity: { value: opacity },
        strokeCap: { value: 'round' },
        strokeJoin: { value: 'round' },
      },
    },
  });
  // White with a dark edge shows on both ends of the colour scale.
  const edged = (path: string, width: number): Mark[] =>
    path ? [stroked(path, COLOUR.black, width + 1, 0.3), stroked(path, 'white', width, 0.8)] : [];
  return { marks: [...edged(lines, 0.7), ...edged(dots, 3)] };
}

/** The fit's half-power contour, about each beam of a pair. */
function halfPower(frame: Frame, grid: Grid, columns: number): Layers {
  const line = contourLine(grid, grid.fitted.map(Math.abs), columns, 0.5);
  return seriesLayers(frame, [
    { ...line, label: 'Fit, half power', colour: COLOUR.vermilion, style: 'line', width: 1.8 },
  ]);
}

function negativeBeam(frame: Frame, powers: Float64Array, columns: number): Layers {
  const levelsDb = NEGATIVE_RAMP.map((_, i) => (i - NEGATIVE_RAMP.length) * STEP_DB);
  const values = Array.from(powers, (power) => toDb(-power || 0));
  const { data, mark } = isocontours('negative', frame, values, columns, levelsDb);
  return {
    data,
    scales: [{ name: 'negativeLevel', type: 'threshold', domain: levelsDb.slice(1), range: NEGATIVE_RAMP }],
    legends: [{ fill: 'negativeLevel', type: 'gradient', title: 'Negative beam (dB)', gradientLength: 64 }],
    marks: [{ ...mark, encode: { enter: { fill: { scale: 'negativeLevel', field: 'contour.value' } } } }],
  };
}

/** The measured map with the source's path and the fit over it, the fitted map, and the fit as a surface. */
export function beamMapCharts(
  view: BandView,
  whole: Grid,
  wholeColumns: number,
  paths: readonly Row<typeof SECTION_PATHS>[],
): Chart[] {
  const { beam, suffix, origin } = view;
  const [grid, columns] = cropped(whole, wholeColumns);
  const frame = equalFrame(
    { title: angleTitle('cross', origin), range: extent(grid.beam_cross_deg) },
    { title: angleTitle('scan', origin), range: extent(grid.beam_scan_deg) },
  );
  const isPair = grid.fitted.some((power) => power < NEGATIVE_BEAM);
  const draw = (title: string, powers: Float64Array, ...over: Layers[]): Spec => ({
    ...chartSpec(
      `${title} at ${formatMhz(beam.reference_frequency_mhz)}`,
      frame,
      hatching(frame),
      contours(frame, powers, columns),
      ...(isPair ? [negativeBeam(frame, powers, columns)] : []),
      ...over,
    ),
    // The page gives every figure one width, so a narrow frame would otherwise be enlarged.
    padding: {
      ...PADDING,
      right: PADDING.right + FRAME_WIDTH_PX - frame.width,
      bottom: Math.max(PADDING.bottom, (isPair ? LEGENDS_PX.pair : LEGENDS_PX.single) - frame.height),
    },
  });
  return [
    {
      name: `pattern${suffix}`,
      section: 'pattern',
      caption:
        `The pattern interpolated between the samples, in steps of ${STEP_DB} dB below the peak, with one scale on both axes. ` +
        "White lines are the source's path, and white dots are single pointings. The orange line is the fitted beam's half-power " +
        'contour: it follows the edge of the brightest area, unless the source is large enough to blur the map. ' +
        `${isPair ? 'The negative beam of the pair is pink. ' : ''}Hatched directions were not measured.`,
      spec: draw('Measured pattern', grid.measured, sourcePaths(frame, paths), halfPower(frame, grid, columns)),
    },
    {
      name: `pattern-fitted${suffix}`,
      section: 'pattern',
      caption:
        'The fitted pattern, on the same axes and colours. ' +
        'A feature of the measured map that is absent here is noise, or a part of the beam that the model misses.',
      spec: draw('Fitted pattern', grid.fitted),
    },
    ...surfaceCharts(view, grid, columns),
  ];
}
