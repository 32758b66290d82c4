import type { CUTS, Row } from '@driftbeam/core';
import { plotOf, seriesLayers } from '../plot/plot';
import { formatMhz } from '../wording';
import { angleTitle, type BandView } from './band-view';
import { COLOUR } from './chart';
import { FLOOR_DB, NEGATIVE_BEAM, toDb } from './decibels';
import { frameOf, rangeOf } from './frame';
import type { Chart } from './report-chart';
import type { SeenCut } from './seen-cut';

/** The principal cuts, with the data over the model. An axis that was not measured has none. */
export function cutCharts(
  { beam, suffix, origin, hasLaw }: BandView,
  cuts: readonly Row<typeof CUTS>[],
  seenCut?: SeenCut,
): Chart[] {
  const hasSidelobes = beam.first_sidelobe_low_db.value !== null || beam.first_sidelobe_high_db.value !== null;
  return (['scan', 'cross'] as const).flatMap((axis): Chart[] => {
    const rows = cuts.filter((row) => row.axis === axis);
    if (rows.length === 0) return [];
    const lowest = Math.min(0, ...rows.map((row) => row.fitted || 0));
    const crossesPair = !hasLaw && lowest < NEGATIVE_BEAM;
    // Decibels show sidelobes, but without any they would only magnify the noise.
    const inDb = axis === 'scan' && hasSidelobes && !crossesPair;
    const level = (power: number): number => (inDb ? toDb(power) : power);
    const x = rows.map((row) => row.angle_deg);
    const [fitted, measured] = [rows.map((row) => level(row.fitted)), rows.map((row) => level(row.measured))];
    const [low, high] = rangeOf([0, 1, ...fitted, ...measured], 0.04);
    const frame = frameOf(
      {
        title: angleTitle(axis, origin),
        range: rangeOf(
          x.filter((_, i) => !Number.isNaN(fitted[i]) || !Number.isNaN(measured[i])),
          0.02,
        ),
      },
      inDb
        ? { title: 'Power (dB)', range: [FLOOR_DB - 1, 2] }
        : {
            title: 'Power / peak (ratio)',
            range: [Math.max(low, (crossesPair ? lowest : 0) - 0.3), Math.min(high, 1.4)],
          },
      230,
    );
    const [first, last] = [measured.findIndex(Number.isFinite), measured.findLastIndex(Number.isFinite)];
    const within = fitted.map((value, i) => (i >= first && i <= last ? value : NaN));
    const beyond = fitted.map((value, i) => (i > first && i < last ? NaN : value));
    const seen = seenCut?.(axis, x).map((power, i) => (Number.isNaN(within[i]) ? NaN : level(power))) ?? [];
    const layers = seriesLayers(frame, [
      {
        x: frame.x.range,
        y: [level(0.5), level(0.5)],
        label: 'Half power',
        colour: COLOUR.grey,
        style: 'dashed',
        width: 1,
      },
      { x, y: within, label: 'Fitted shape', colour: COLOUR.blue, style: 'line', width: 1.8 },
      { x, y: beyond, label: 'Beyond the data', colour: COLOUR.sky, style: 'dashed', width: 1.5 },
      { x, y: seen, label: "With the source's size", colour: COLOUR.green, style: 'line', width: 1.8 },
      { x, y: measured, label: 'Measured', colour: COLOUR.vermilion, style: 'dots', width: 4.5 },
    ]);
    return [
      {
        name: `${axis}-cut${suffix}`,
        section: 'pattern',
        caption:
          `The beam along the ${axis} angle, through its peak. Each dot is a robust mean of the samples near that angle.` +
          (seenCut ? ' The source is large enough to widen the beam, so the dots follow the green line.' : '') +
          (inDb ? ` Levels below ${FLOOR_DB} dB are drawn at ${FLOOR_DB} dB.` : ''),
        plot: plotOf(`Cut in ${axis} angle at ${formatMhz(beam.reference_frequency_mhz)}`, frame, layers),
      },
    ];
  });
}
