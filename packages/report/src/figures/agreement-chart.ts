import type { Pass } from '../calibration/types';
import { fluxUnitOf } from '../pass-wording';
import { plotOf, seriesLayers } from '../plot/plot';
import { formatMhz } from '../wording';
import type { BandView } from './band-view';
import { frameOf, rangeOf } from './frame';
import type { Chart } from './report-chart';
import { dotsWithBars, levelLine, nthColour, sourcesOf } from './series';

interface Quantity {
  name: string;
  title: string;
  unit: string;
  factor: number;
  value: 'scan_offset_deg' | 'cross_offset_deg' | 'width_ratio' | 'sefd_jy';
  sigma: 'scan_offset_sigma_deg' | 'cross_offset_sigma_deg' | 'width_ratio_sigma' | 'sefd_sigma_jy';
  /** The solution's own level, if it has one. */
  agreed?: number;
  caption: string;
}

const AGAINST_SOLUTION: Quantity[] = [
  {
    name: 'scan',
    title: 'Scan offset',
    unit: '0.001°',
    factor: 1000,
    value: 'scan_offset_deg',
    sigma: 'scan_offset_sigma_deg',
    agreed: 0,
    caption:
      'Where each pass alone puts the beam in scan angle, less the solution. Bars are one sigma. The ionosphere and the weather move single passes too, so look for a step or a trend.',
  },
  {
    name: 'cross',
    title: 'Cross offset',
    unit: '°',
    factor: 1,
    value: 'cross_offset_deg',
    sigma: 'cross_offset_sigma_deg',
    agreed: 0,
    caption:
      'Where each pass alone puts the beam in cross angle, less the solution. About two bars in three should reach zero.',
  },
  {
    name: 'width',
    title: 'Width',
    unit: 'ratio',
    factor: 1,
    value: 'width_ratio',
    sigma: 'width_ratio_sigma',
    agreed: 1,
    caption:
      "Each pass's width along its drift over the solution's. A source that stays above 1 may be larger than its description says.",
  },
];

/** Each source has its own level, so there is a change to show only once one has come twice. */
function sefdQuantities(passes: readonly Pass[]): Quantity[] {
  const measured = passes.filter((pass) => pass.sefd_jy !== null);
  if (measured.length === sourcesOf(measured).length) return [];
  const [unit, jy] = fluxUnitOf(measured[0].sefd_jy ?? NaN);
  const caption =
    "Each pass's system equivalent flux density: a rise is a loss of sensitivity. The bars include the error of the " +
    "catalogue's flux, which all passes of a source share, so a change smaller than a bar may be real.";
  return [{ name: 'sefd', title: 'SEFD', unit, factor: 1 / jy, value: 'sefd_jy', sigma: 'sefd_sigma_jy', caption }];
}

const middleS = ({ start_utc, end_utc }: Pass): number =>
  (Date.parse(start_utc ?? '') + Date.parse(end_utc ?? '')) / 2000;

/** Each pass's pointing, width and SEFD against its date. It takes two passes to agree. */
export function agreementCharts({ beam, suffix }: BandView, passes: readonly Pass[]): Chart[] {
  const width = passes.length > 30 ? 5 : 8;
  return [...AGAINST_SOLUTION, ...sefdQuantities(passes)].flatMap((quantity): Chart[] => {
    const { name, title, unit, factor, value, sigma, agreed = NaN, caption } = quantity;
    const measured = passes.filter((pass) => pass[value] !== null);
    if (measured.length < 2) return [];
    const series = sourcesOf(passes).flatMap((source, i) => {
      const points = measured
        .filter((pass) => pass.source === source)
        .map((pass) => ({ x: middleS(pass), y: factor * (pass[value] ?? NaN), sigma: factor * (pass[sigma] ?? NaN) }));
      return dotsWithBars(points, source, nthColour(i), width);
    });
    const frame = frameOf(
      { title: 'Middle of the pass (UTC)', range: rangeOf(measured.map(middleS), 0.06), time: true },
      { title: `${title} (${unit})`, range: rangeOf([agreed, ...series.flatMap(({ y }) => Array.from(y))], 0.1) },
      140,
    );
    const heading = Number.isNaN(agreed)
      ? `${title} of each pass`
      : `${title} of each pass against the solution at ${formatMhz(beam.reference_frequency_mhz)}`;
    const plot = plotOf(heading, frame, seriesLayers(frame, [levelLine(frame.x.range, agreed), ...series]));
    return [{ name: `agreement-${name}${suffix}`, section: 'agreement', caption, plot }];
  });
}
