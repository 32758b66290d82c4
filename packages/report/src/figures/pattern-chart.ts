import type { Row, SECTION_PATHS } from '@driftbeam/core';
import { type Layers, type Paint, plotOf, SAMPLE } from '../plot/plot';
import { formatMhz } from '../wording';
import { angleTitle, type BandView } from './band-view';
import { beamMapCharts } from './beam-map-chart';
import { STEP_DB } from './decibels';
import { type Frame, frameOf, holds, linePath, rangeOf } from './frame';
import { contours, type Grid, ground, keyOnMap, veil } from './map-layers';
import type { Chart } from './report-chart';
import { surfaceCharts } from './surface-chart';

function sourcePaths(frame: Frame, points: readonly Row<typeof SECTION_PATHS>[]): Layers {
  const broken = points.flatMap((point, i) => {
    const [x, y] = [point.beam_cross_deg, point.beam_scan_deg];
    const position = holds(frame, { x: [x], y: [y] }) ? [x, y] : [NaN, NaN];
    return point.path === points[i - 1]?.path && point.pass === points[i - 1].pass
      ? [position]
      : [[NaN, NaN], position];
  });
  const track = { x: broken.map(([x]) => x), y: broken.map(([, y]) => y) };
  // Dotted, as a row of slanting lines would pass for hatching.
  const paint: Paint = { stroke: 'white', width: 0.8, opacity: 0.8, dash: [1.5, 4] };
  return {
    marks: [{ ...paint, path: linePath(frame, track) }],
    keys: [keyOnMap("Source's paths", { ...paint, width: 1.4, path: SAMPLE.line })],
    inside: true,
  };
}

/**
 * The measured pattern in dB, the counterpart of the paper's figure 4, and the fitted one as a map and a surface.
 * A single drift gives no map.
 */
export function patternCharts(view: BandView, grid: Grid, paths: readonly Row<typeof SECTION_PATHS>[]): Chart[] {
  const { beam, suffix, origin } = view;
  const columns = grid.beam_scan_deg.findIndex((angle) => angle !== grid.beam_scan_deg[0]);
  const first = grid.measured.findIndex((power) => !Number.isNaN(power));
  const spreads = (angles: Float64Array): boolean =>
    angles.some((angle, i) => angle !== angles[first] && !Number.isNaN(grid.measured[i]));
  if (!spreads(grid.beam_scan_deg) || !spreads(grid.beam_cross_deg)) return [];
  if (!view.hasLaw) return beamMapCharts(view, grid, columns, paths);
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
        `The pattern interpolated between the source's paths (dotted), in steps of ${STEP_DB} dB below the peak. ` +
        'The brightest area is above half power. Grey directions were not measured. The two axes have their own scales.',
      plot: plotOf(
        `Measured pattern at ${at}`,
        frame,
        ground(frame, 'Not measured'),
        contours(frame, grid.measured, columns),
        sourcePaths(frame, paths),
      ),
    },
    {
      name: `pattern-fitted${suffix}`,
      section: 'pattern',
      caption:
        'The fitted pattern, on the same axes and colours: the product of one scan and one cross profile. It is pale where no data lie. ' +
        'A feature of the measured map that is absent here is noise, or a departure from that separable form.',
      plot: plotOf(
        `Fitted pattern at ${at}`,
        frame,
        ground(frame, 'Beyond the fit'),
        contours(frame, grid.fitted, columns),
        veil(frame, grid, columns),
      ),
    },
    ...surfaceCharts(view, grid, columns),
  ];
}
