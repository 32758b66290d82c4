import { LAW, readColumns, readRows, type Row, type StageInputs, TRANSITS } from '@driftbeam/core';
import type { Calibration } from '../calibration/types';
import { type Chart, chartSpec, COLOUR, type Series, seriesLayers } from './chart';
import { frameOf, type Points, type Range, rangeOf } from './frame';

type Transit = Row<typeof TRANSITS>;

const SOURCE_COLOURS = [COLOUR.vermilion, COLOUR.green, COLOUR.purple, COLOUR.orange, COLOUR.sky];

/** The reverse feed mirrors the beam, so its transits are mirrored back onto the forward law. */
const pointsOf = (transits: readonly Transit[]): Points => ({
  x: transits.map((transit) => transit.frequency_mhz),
  y: transits.map((transit) => transit.scan_deg * transit.feed),
});

function transitSeries(transits: readonly Transit[]): Series[] {
  const used = transits.filter((transit) => transit.used);
  const rejected = transits.filter((transit) => !transit.used);
  return [
    { ...pointsOf(rejected), label: 'Transits not used', colour: COLOUR.grey, style: 'squares', width: 4 },
    ...[...new Set(used.map((transit) => transit.source))].map((source, i): Series => ({
      ...pointsOf(used.filter((transit) => transit.source === source)),
      label: `${source} transits`,
      colour: SOURCE_COLOURS[i % SOURCE_COLOURS.length],
      style: 'dots',
      width: 6,
    })),
  ];
}

/** Angle against frequency: the counterpart of the paper's figure 3, and a close view if the transits are bunched. */
export function lawCharts(inputs: StageInputs, { scan_law }: Calibration): Chart[] {
  if (!scan_law.k_str) return [];
  const law = readColumns(LAW, inputs.law);
  const transits = readRows(TRANSITS, inputs.transits);
  const support = scan_law.support_points ?? [];
  const x = law.frequency_mhz;
  const observed = law.scan_deg.map((angle, i) => (law.observed[i] ? angle : NaN));
  const series: Series[] = [
    { x, y: law.nominal_scan_deg, label: 'Nominal law', colour: COLOUR.grey, style: 'dashed', width: 1.5 },
    { x, y: law.scan_deg, label: 'Law, not observed', colour: COLOUR.blue, style: 'line', width: 1 },
    { x, y: observed, label: 'Law, observed', colour: COLOUR.blue, style: 'line', width: 3 },
    {
      x: support.map((point) => point.frequency_mhz),
      y: support.map((point) => point.scan_deg),
      label: 'Support points',
      colour: COLOUR.black,
      style: 'squares',
      width: 10,
    },
    ...transitSeries(transits),
  ];
  const view = (name: string, title: string, caption: string, frequencies: Range, angles: Range): Chart => {
    const frame = frameOf({ title: 'Frequency (MHz)', range: frequencies }, { title: 'Scan angle (°)', range: angles });
    return { name, section: 'law', caption, spec: chartSpec(title, frame, seriesLayers(frame, series)) };
  };

  const seen = pointsOf(transits.filter((transit) => transit.used));
  const [band, seenBand] = [rangeOf(x), rangeOf(Array.from(seen.x), 0.1)];
  const whole = view(
    'scan-law',
    'Scan angle against frequency',
    "The scan angle of the beam's peak, for the forward feed. A transit is the source's angle when one channel peaked. " +
      'Where the line is thin, the law is interpolated or extrapolated.',
    band,
    rangeOf([...law.scan_deg, ...law.nominal_scan_deg, ...Array.from(seen.y)], 0.04),
  );
  if (seen.x.length < 2 || seenBand[1] - seenBand[0] > (band[1] - band[0]) / 3) return [whole];
  const lawThere = law.scan_deg.filter((_, i) => x[i] >= seenBand[0] && x[i] <= seenBand[1]);
  const angles = rangeOf([...lawThere, ...Array.from(seen.y)], 0.04);
  const caption =
    'A close view. The bell fitted to one channel is pulled aside where the source enters or leaves the fan.';
  return [whole, view('scan-law-observed', 'The observed channels', caption, seenBand, angles)];
}
