import type { Row, SECTION_PATHS } from '@driftbeam/core';
import { formatMhz } from '../wording';
import { angleTitle, type BandView } from './band-view';
import { beamMapCharts } from './beam-map-chart';
import { type Chart, chartSpec, type Layers } from './chart';
import { STEP_DB } from './decibels';
import { type Frame, frameOf, holds, linePath, rangeOf } from './frame';
import { contours, type Grid, HAIRLINE_PX, hatching } from './map-layers';
import { surfaceCharts } from './surface-chart';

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
