import type { Pass } from '../calibration/types';
import { formatMhz } from '../wording';
import type { BandView } from './band-view';
import { type Chart, chartSpec, type Series, seriesLayers } from './chart';
import { frameOf, rangeOf } from './frame';
import { errorBars, levelLine, nthColour, sourcesOf } from './series';

const QUANTITIES = [
  {
    name: 'scan',
    title: 'Scan offset',
    unit: '0.001°',
    factor: 1000,
    value: 'scan_offset_deg',
    sigma: 'scan_offset_sigma_deg',
    agreed: 0,
    caption:
      'Where each pass alone puts the beam in scan angle, less the solution. Bars are one sigma. A pass that is alone on its ' +
      'channels draws the law to itself, so its zero confirms nothing.',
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
] as const;

const middleS = ({ start_utc, end_utc }: Pass): number =>
  (Date.parse(start_utc ?? '') + Date.parse(end_utc ?? '')) / 2000;

/** Each pass against the joint solution, in order of time. It takes two passes to agree. */
export function agreementCharts({ beam, suffix }: BandView, passes: readonly Pass[]): Chart[] {
  const width = passes.length > 30 ? 4 : 8;
  return QUANTITIES.flatMap(({ name, title, unit, factor, value, sigma, agreed, caption }): Chart[] => {
    const measured = passes.filter((pass) => pass[value] !== null);
    if (measured.length < 2) return [];
    const series = sourcesOf(passes).flatMap((source, i): Series[] => {
      const own = measured.filter((pass) => pass.source === source);
      const points = { x: own.map(middleS), y: own.map((pass) => factor * (pass[value] ?? NaN)) };
      const bars = errorBars(
        points,
        own.map((pass) => factor * (pass[sigma] ?? NaN)),
      );
      return [
        { ...bars, colour: nthColour(i), style: 'line', width: width / 5 },
        { ...points, label: source, colour: nthColour(i), style: 'dots', width },
      ];
    });
    const frame = frameOf(
      { title: 'Middle of the pass (UTC)', range: rangeOf(measured.map(middleS), 0.06), time: true },
      { title: `${title} (${unit})`, range: rangeOf([agreed, ...series.flatMap(({ y }) => Array.from(y))], 0.1) },
      140,
    );
    const heading = `${title} of each pass against the solution at ${formatMhz(beam.reference_frequency_mhz)}`;
    const spec = chartSpec(heading, frame, seriesLayers(frame, [levelLine(frame.x.range, agreed), ...series]));
    return [{ name: `agreement-${name}${suffix}`, section: 'agreement', caption, spec }];
  });
}
