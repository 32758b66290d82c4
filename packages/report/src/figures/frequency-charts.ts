// Width and sensitivity against frequency.
import { AXES } from '@driftbeam/core';
import type { Calibration } from '../calibration/types';
import type { Sensitivity } from '../findings/sensitivity';
import { fluxUnitOf } from '../pass-wording';
import { plotOf, seriesLayers } from '../plot/plot';
import { formatMhz } from '../wording';
import { COLOUR, type Series } from './chart';
import { frameOf, type Range, rangeOf } from './frame';
import type { Chart } from './report-chart';
import { BAND_COLOUR, BAND_SIGMAS, bandOutline, dotsWithBars, nthColour, sourcesOf } from './series';

const HEIGHT_PX = 160;
const CURVE_POINTS = 40;

function chartOf(name: string, title: string, yTitle: string, caption: string, series: Series[], span?: Range): Chart {
  const all = (axis: 'x' | 'y'): number[] => series.flatMap((one) => Array.from(one[axis]));
  const frame = frameOf(
    { title: 'Frequency (MHz)', range: span ?? rangeOf(all('x'), 0.06) },
    { title: yTitle, range: rangeOf(all('y'), 0.08) },
    HEIGHT_PX,
  );
  return { name, section: 'band', caption, plot: plotOf(title, frame, seriesLayers(frame, series)) };
}

const spanOf = ({ scan_law: { k_str, table } }: Calibration): Range | undefined =>
  k_str ? rangeOf(table.map((point) => point.frequency_mhz)) : undefined;

function scannedWidthCharts(calibration: Calibration): Chart[] {
  const { table } = calibration.scan_law;
  const x = table.map((point) => point.frequency_mhz);
  const y = table.map((point) => point.scan_width_deg ?? NaN);
  if (!y.some(Number.isFinite)) return [];
  const halfWidth = table.map((point) => BAND_SIGMAS * (point.scan_width_sigma_deg ?? NaN));
  const limit = calibration.ratings.find(({ name }) => name === 'max_scan_width_deg')?.limit ?? NaN;
  const seen = y.map((width, i) => (table[i].observed ? width : NaN));
  const series: Series[] = [
    {
      ...bandOutline({ x, y }, halfWidth),
      label: `± ${BAND_SIGMAS} sigma`,
      colour: BAND_COLOUR,
      style: 'area',
      width: 0,
    },
    { x, y, label: 'Not observed', colour: COLOUR.blue, style: 'line', width: 1 },
    { x, y: seen, label: 'Observed', colour: COLOUR.blue, style: 'line', width: 3 },
    { x: rangeOf(x), y: [limit, limit], label: 'Specified limit', colour: COLOUR.grey, style: 'dashed', width: 1 },
  ];
  const caption =
    'The half-power width in scan angle. It goes with the wavelength, and grows as the beam leaves the normal. ' +
    (calibration.method === 'joint'
      ? 'The fit also lets it depart from that rule along the band.'
      : 'This method measures one width, and scales it by that rule.') +
    (Number.isNaN(limit)
      ? ''
      : ` The specification is judged at ${formatMhz(calibration.beam.reference_frequency_mhz)} alone.`);
  return [chartOf('width', 'Scan width against frequency', 'HPBW (°)', caption, series, spanOf(calibration))];
}

function pointedWidthCharts({ bands }: Calibration): Chart[] {
  if (bands.length < 2) return [];
  const series = AXES.flatMap((axis, i) => {
    const points = bands.flatMap(({ reference_frequency_mhz: x, [`${axis}_width_deg` as const]: width }) =>
      width.value === null ? [] : { x, y: width.value, sigma: width.sigma ?? NaN },
    );
    return dotsWithBars(points, `Along ${axis}`, nthColour(i), 10 - 4 * i);
  });
  const [lowMhz, highMhz] = rangeOf(bands.map((beam) => beam.reference_frequency_mhz));
  const x = Array.from({ length: CURVE_POINTS }, (_, i) => lowMhz * (highMhz / lowMhz) ** (i / (CURVE_POINTS - 1)));
  const [{ reference_frequency_mhz: mainMhz, cross_width_deg, scan_width_deg }] = bands;
  const y = x.map((frequencyMhz) => ((cross_width_deg.value ?? scan_width_deg.value ?? NaN) * mainMhz) / frequencyMhz);
  series.unshift({ x, y, label: 'Main band, scaled by wavelength', colour: COLOUR.grey, style: 'dashed', width: 1 });
  const caption = "Each band's half-power widths. Bars are one sigma, and may be smaller than the dots.";
  return [chartOf('width', 'Width against frequency', 'HPBW (°)', caption, series)];
}

function sefdCharts(calibration: Calibration, sensitivities: readonly Sensitivity[]): Chart[] {
  if (new Set(sensitivities.map((one) => one.frequencyMhz)).size < 2) return [];
  const [unit, jy] = fluxUnitOf(sensitivities[0].sefdJy);
  const series = sourcesOf(calibration.passes).flatMap((source, i): Series[] => {
    const own = sensitivities.filter((one) => one.source === source);
    const points = own.map((one) => ({ x: one.frequencyMhz, y: one.sefdJy / jy, sigma: one.sigmaJy / jy }));
    const channels = { x: own.flatMap((one) => [...one.spanMhz, NaN]), y: points.flatMap(({ y }) => [y, y, NaN]) };
    return [
      { ...channels, colour: nthColour(i), style: 'line', width: 1 },
      ...dotsWithBars(points, source, nthColour(i)),
    ];
  });
  const caption =
    'One value for each source and band. The level bar spans its channels, and the upright one is one sigma.';
  return [chartOf('sefd', 'SEFD against frequency', `SEFD (${unit})`, caption, series, spanOf(calibration))];
}

/** A quantity that is known at one frequency alone has no figure. */
export const frequencyCharts = (calibration: Calibration, sensitivities: readonly Sensitivity[]): Chart[] => [
  ...(calibration.scan_law.k_str ? scannedWidthCharts : pointedWidthCharts)(calibration),
  ...sefdCharts(calibration, sensitivities),
];
