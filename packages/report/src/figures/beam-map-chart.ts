// The maps of a pointed beam: one scale on both axes, so that a round beam is drawn round.
import { type Row, type SECTION_PATHS, takeRows } from '@driftbeam/core';
import { extent, groupBy } from '@driftbeam/numerics';
import { type Layers, plotOf, SAMPLE, seriesLayers, type Shape } from '../plot/plot';
import { formatMhz } from '../wording';
import { angleTitle, type BandView } from './band-view';
import { COLOUR } from './chart';
import { contourLine } from './contour-line';
import { NEGATIVE_BEAM, STEP_DB, toDb } from './decibels';
import { dotPath, equalFrame, type Frame, linePath, type Points } from './frame';
import { contours, type Grid, ground, keyOnMap, levelLayers, veil } from './map-layers';
import type { Chart } from './report-chart';
import { surfaceCharts } from './surface-chart';

/** The unmeasured border that is left around the data, as a share of their larger span. */
const BORDER = 0.05;
/** A map any flatter than this has no room for the title of its axis. */
const LEAST_SIDE = 0.3;
/** A switched pair's second beam, from faint to its peak in the steps of the map. They are pink, which the other ramp never is. */
const NEGATIVE_RAMP = ['#ae017e', '#f768a1', '#fbb4b9', '#feebe2'];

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
  // White with a dark edge shows on both ends of the colour scale.
  const edged = (path: string, width: number): Shape[] => [
    { path, stroke: COLOUR.black, width: width + 1, opacity: 0.3, cap: 'round', join: 'round' },
    { path, stroke: 'white', width, opacity: 0.8, cap: 'round', join: 'round' },
  ];
  const kinds = [
    { label: "Source's path", path: lines, sample: SAMPLE.line, width: 0.7 },
    { label: 'Pointing', path: dots, sample: SAMPLE.dot, width: 3 },
  ].filter(({ path }) => path);
  return {
    marks: kinds.flatMap(({ path, width }) => edged(path, width)),
    keys: kinds.map(({ label, sample, width }) => keyOnMap(label, edged(sample, width + 0.7)[1])),
  };
}

/** The fit's half-power contour, about each beam of a pair. */
function halfPower(frame: Frame, grid: Grid, columns: number): Layers {
  const line = contourLine(grid, grid.fitted.map(Math.abs), columns, 0.5);
  return seriesLayers(frame, [
    { ...line, label: 'Fit, half power', colour: COLOUR.vermilion, style: 'line', width: 1.8 },
  ]);
}

function negativeBeam(frame: Frame, powers: Float64Array, columns: number): Layers {
  const valuesDb = Array.from(powers, (power) => toDb(-power || 0));
  return levelLayers(frame, valuesDb, columns, 'Negative beam (dB)', NEGATIVE_RAMP);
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
  const draw = (title: string, blank: string, powers: Float64Array, ...over: Layers[]): Chart['plot'] =>
    plotOf(
      `${title} at ${formatMhz(beam.reference_frequency_mhz)}`,
      frame,
      ground(frame, blank),
      contours(frame, powers, columns),
      ...(isPair ? [negativeBeam(frame, powers, columns)] : []),
      ...over,
    );
  return [
    {
      name: `pattern${suffix}`,
      section: 'pattern',
      caption:
        `The pattern interpolated between the samples, in steps of ${STEP_DB} dB below the peak, with one scale on both axes. ` +
        "White lines are the source's path, and white dots are single pointings. The orange line is the fitted beam's half-power " +
        'contour: it follows the edge of the brightest area, unless the source is large enough to blur the map. ' +
        `${isPair ? 'The negative beam of the pair is pink. ' : ''}Grey directions were not measured.`,
      plot: draw(
        'Measured pattern',
        'Not measured',
        grid.measured,
        sourcePaths(frame, paths),
        halfPower(frame, grid, columns),
      ),
    },
    {
      name: `pattern-fitted${suffix}`,
      section: 'pattern',
      caption:
        'The fitted pattern, on the same axes and colours. It is pale where no data lie. ' +
        'A feature of the measured map that is absent here is noise, or a part of the beam that the model misses.',
      plot: draw('Fitted pattern', 'Beyond the fit', grid.fitted, veil(frame, grid, columns)),
    },
    ...surfaceCharts(view, grid, columns),
  ];
}
