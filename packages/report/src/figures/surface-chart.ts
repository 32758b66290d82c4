import type { Columns, PATTERN } from '@driftbeam/core';
import { plotOf, type Shape } from '../plot/plot';
import { formatMhz } from '../wording';
import type { BandView } from './band-view';
import { FLOOR_DB, NEGATIVE_BEAM, RAMP, toDb } from './decibels';
import { frameOf, type Range } from './frame';
import type { Chart } from './report-chart';
import { type Surface, surfaceScene } from './surface-scene';

const MAX_COLUMNS = 32;
const MAX_ROWS = 90;
/** A round beam needs as many columns as rows. */
const MAX_ROUND = 61;
/** A side of the floor shorter than this has room for only one or two labels. */
const MIN_LABELLED_SIDE = 0.3;

/** Every n-th index from the first that `holds` to the last, at most `most` of them. */
function strided(length: number, most: number, holds: (index: number) => boolean): number[] {
  const held = Array.from({ length }, (_, i) => i).filter(holds);
  const span = held[held.length - 1] - held[0];
  const stride = Math.ceil((span + 1) / most);
  return Array.from({ length: Math.floor(span / stride) + 1 }, (_, i) => held[0] + i * stride);
}

/** A few round values within a range, and fewer along a short side. */
function axisOf(title: string, [low, high]: Range, side = 1): Surface['axes'][number] {
  const most = side < MIN_LABELLED_SIDE ? 1.5 : Math.max(4, 6 * side);
  const decade = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = decade * ([1, 2, 5].find((factor) => (high - low) / (factor * decade) <= most) ?? 10);
  const first = Math.ceil(low / step);
  const values = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
  return {
    title,
    ticks: values.map((value) => [
      (value - low) / (high - low),
      String(Number(value.toPrecision(6))).replace('-', '−'),
    ]),
  };
}

/** The fitted pattern as a surface in dB: a still view, and the heights from which the page draws any other. */
export function surfaceCharts(
  { beam, suffix, origin, hasLaw }: BandView,
  grid: Columns<typeof PATTERN>,
  width: number,
): Chart[] {
  const [knownColumns, knownRows] = [new Set<number>(), new Set<number>()];
  grid.fitted.forEach((power, node) => {
    if (Number.isNaN(power)) return;
    knownColumns.add(node % width);
    knownRows.add(Math.floor(node / width));
  });
  const columns = strided(width, hasLaw ? MAX_COLUMNS : MAX_ROUND, (column) => knownColumns.has(column));
  const rows = strided(grid.fitted.length / width, hasLaw ? MAX_ROWS : MAX_ROUND, (row) => knownRows.has(row));
  if (columns.length < 2 || rows.length < 2) return [];
  const nodes = rows.flatMap((row) => columns.map((column) => row * width + column));
  const span = (angles: Float64Array): Range => [angles[nodes[0]], angles[nodes[nodes.length - 1]]];
  const spansDeg = [grid.beam_cross_deg, grid.beam_scan_deg].map(span).map(([low, high]) => high - low);
  const sides = hasLaw ? undefined : spansDeg.map((spanDeg) => spanDeg / Math.max(...spansDeg));
  const surface: Surface = {
    columns: columns.length,
    heights: nodes.map((node) =>
      Number.isNaN(grid.fitted[node]) ? null : Number((1 - toDb(grid.fitted[node]) / FLOOR_DB).toFixed(3)),
    ),
    colours: RAMP,
    axes: [
      axisOf('Cross (°)', span(grid.beam_cross_deg), sides?.[0]),
      axisOf('Scan (°)', span(grid.beam_scan_deg), sides?.[1]),
      axisOf('Power (dB)', [FLOOR_DB, 0]),
    ],
    ...(sides && { sides }),
    turnDeg: -58,
    elevationDeg: 26,
  };

  const at = formatMhz(beam.reference_frequency_mhz);
  const unused = { title: '', range: [0, 1] as Range };
  const frame = frameOf(unused, unused, 440);
  const { grid: lines, faces, labels } = surfaceScene(surface, frame.width, frame.height);
  const plot = plotOf(`Fitted pattern as a surface at ${at}`, frame, {
    inside: true,
    labels,
    marks: [
      { path: lines, stroke: '#ccc' },
      ...faces.map(({ path, colour }): Shape => ({
        path,
        fill: colour,
        stroke: '#00000040',
        width: 0.4,
        join: 'bevel',
      })),
    ],
  });
  const caption =
    `The fitted pattern at ${at}, down to ${FLOOR_DB} dB, in the colours of the maps. Angles are from the ${origin}, ${hasLaw ? 'each axis on its own scale' : 'with one scale on both axes'}.` +
    (!hasLaw && grid.fitted.some((power) => power < NEGATIVE_BEAM)
      ? ' The negative beam of the pair is left out.'
      : '');
  return [{ name: `surface${suffix}`, section: 'pattern', caption, plot: { ...plot, axes: false }, surface }];
}
