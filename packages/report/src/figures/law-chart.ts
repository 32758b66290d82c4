import { modelOf } from '@driftbeam/beam-model';
import {
  type Antenna,
  asinDeg,
  type Columns,
  LAW,
  readColumns,
  readRows,
  SOLUTION,
  type StageInputs,
  takeRows,
  TRANSITS,
} from '@driftbeam/core';
import { quantile } from '@driftbeam/numerics';
import { isGivenLaw } from '../calibration/support-points';
import type { Calibration } from '../calibration/types';
import { isNominalLaw } from '../findings/nominal-law';
import { plotOf, seriesLayers } from '../plot/plot';
import { COLOUR, type Series } from './chart';
import { frameOf, type Points, type Range, rangeOf } from './frame';
import type { Chart } from './report-chart';
import { BAND_COLOUR, BAND_SIGMAS, bandOutline, nthColour, sourcesOf } from './series';

const LAW_POINTS = 120;

/** Enough rows to draw a smooth line, with every row at which the law starts or stops being observed. */
function thinned(law: Columns<typeof LAW>): Columns<typeof LAW> {
  const { observed } = law;
  const stride = Math.ceil(observed.length / LAW_POINTS);
  const kept = (i: number): boolean =>
    i % stride === 0 || observed[i] !== observed[i - 1] || observed[i] !== observed[i + 1];
  return takeRows(law, Array.from(observed.keys()).filter(kept));
}

/** Linear between the rows of an ascending table, and along its last segment beyond them. */
function interpolate(x: Float64Array, y: Float64Array, at: number): number {
  const next = x.findIndex((value) => value >= at);
  const i = next < 0 ? x.length - 1 : Math.max(next, 1);
  return y[i - 1] + ((y[i] - y[i - 1]) * (at - x[i - 1])) / (x[i] - x[i - 1]);
}

/** Each series less a curve that is given at the frequencies `x`. */
function less(series: readonly Series[], x: Float64Array, curve: Float64Array): Series[] {
  const known = new Map(Array.from(x, (frequency, i) => [frequency, curve[i]]));
  const curveAt = (frequency: number): number => known.get(frequency) ?? interpolate(x, curve, frequency);
  return series.map((one) => ({ ...one, y: Array.from(one.y, (angle, i) => angle - curveAt(one.x[i])) }));
}

/** Drops what lies far to the side of a close view, and cuts the band to its height: a PNG is drawn whole, then clipped. */
function cropped(series: Series, [low, high]: Range, reach: number): Series {
  const margin = (high - low) / 4;
  const kept = Array.from(series.x, (_, i) => i).filter(
    (i) => !(series.x[i] < low - margin || series.x[i] > high + margin),
  );
  const y = kept.map((i) => Math.max(-1.1 * reach, Math.min(series.y[i], 1.1 * reach)));
  return { ...series, x: kept.map((i) => series.x[i]), y };
}

function transitSeries(inputs: StageInputs, antenna: Antenna): { rejected: Series; sources: Series[] } {
  const transits = readRows(TRANSITS, inputs.transits);
  // Transits are given in the nominal frame, and the law in that of the measured turn.
  const directionOf = modelOf(antenna).directionFinder(readRows(SOLUTION, inputs.solution)[0]);
  // The reverse feed mirrors the beam, so its transits are mirrored back onto the forward law.
  const pointsOf = (own: typeof transits): Points => ({
    x: own.map((transit) => transit.frequency_mhz),
    y: own.map((transit) => asinDeg(directionOf(transit.cross_deg, transit.scan_deg).along) * transit.feed),
  });
  const used = transits.filter((transit) => transit.used);
  const rejected = pointsOf(transits.filter((transit) => !transit.used));
  return {
    rejected: { ...rejected, label: 'Transits not used', colour: COLOUR.grey, style: 'squares', width: 4 },
    sources: sourcesOf(used).map((source, i) => ({
      ...pointsOf(used.filter((transit) => transit.source === source)),
      label: `${source} transits`,
      colour: nthColour(i),
      style: 'dots',
      width: used.length > 500 ? 3 : 5,
    })),
  };
}

/** Angle against frequency, the counterpart of the paper's figure 3, then the same less the nominal and measured laws. */
export function lawCharts(inputs: StageInputs, { scan_law }: Calibration, antenna: Antenna): Chart[] {
  if (!scan_law.k_str) return [];
  const whole = readColumns(LAW, inputs.law);
  const law = thinned(whole);
  const { frequency_mhz: x, scan_deg: y, nominal_scan_deg: nominal } = law;
  const { rejected, sources } = transitSeries(inputs, antenna);
  const support = scan_law.support_points ?? [];
  const origin = isGivenLaw(scan_law) ? 'given' : 'measured';
  const halfWidth = law.sigma_deg.map((sigma) => BAND_SIGMAS * sigma);
  const hasBand = halfWidth.some(Number.isFinite);
  const series: Series[] = [
    {
      ...bandOutline({ x, y }, halfWidth),
      label: `Law ± ${BAND_SIGMAS} sigma`,
      colour: BAND_COLOUR,
      style: 'area',
      width: 0,
    },
    {
      x,
      y,
      label: origin === 'given' ? 'Given law' : 'Law, not observed',
      colour: COLOUR.blue,
      style: 'line',
      width: 1,
    },
    {
      x,
      y: y.map((angle, i) => (law.observed[i] ? angle : NaN)),
      label: origin === 'given' ? 'Observed channels' : 'Law, observed',
      colour: COLOUR.blue,
      style: 'line',
      width: 3,
    },
    {
      x: support.map((point) => point.frequency_mhz),
      y: support.map((point) => point.scan_deg),
      label: 'Support points',
      colour: COLOUR.black,
      style: 'squares',
      width: 10,
    },
    rejected,
    ...sources,
  ];
  const withNominal = series.toSpliced(1, 0, {
    x,
    y: nominal,
    label: 'Nominal law',
    colour: COLOUR.grey,
    style: 'dashed',
    width: 1.5,
  });
  const spanOf = (all: readonly Series[]): Range =>
    rangeOf(
      all.flatMap((one) => (one.label === rejected.label ? [] : Array.from(one.y))),
      0.05,
    );
  const draw = (
    title: string,
    yTitle: string,
    all: readonly Series[],
    angles = spanOf(all),
    frequencies = rangeOf(x),
  ): Chart['plot'] => {
    const frame = frameOf({ title: 'Frequency (MHz)', range: frequencies }, { title: yTitle, range: angles }, 240);
    return plotOf(title, frame, seriesLayers(frame, all));
  };

  // The close view is scaled to nine transits in ten, or a few strays would hide the band.
  const misses = less(sources, whole.frequency_mhz, whole.scan_deg).flatMap((one) =>
    Array.from(one.y, Math.abs).filter(Number.isFinite),
  );
  const seenHalfWidths = halfWidth.filter((half, i) => law.observed[i] && half > 0);
  const reach = Math.max(1.5 * quantile(misses, 0.9) || 0, 2 * quantile(seenHalfWidths, 0.9) || 0, 1e-4);
  const beyond = misses.filter((miss) => miss > reach).length;
  const seen = sources.flatMap((one) => Array.from(one.x));
  const seenBand = rangeOf(seen.length > 0 ? seen : x, 0.1);
  const charts: Chart[] = [
    {
      name: 'scan-law',
      section: 'law',
      caption:
        "The scan angle of the beam's peak, for the forward feed. A transit is the source's angle when one channel peaked. " +
        (origin === 'given'
          ? 'The law was given, not fitted to them.'
          : 'Where the line is thin, the law is interpolated or extrapolated.') +
        (hasBand ? ' The band may be narrower than the line.' : ''),
      plot: draw('Scan angle against frequency', 'Scan angle (°)', withNominal),
    },
    {
      name: 'scan-law-difference',
      section: 'law',
      caption: `How far the ${origin} law lies from that of the antenna's description. Positive is towards larger scan angles.`,
      plot: draw(
        'Difference from the nominal law',
        'Law − nominal (°)',
        less(withNominal, whole.frequency_mhz, whole.nominal_scan_deg),
      ),
    },
    {
      name: 'scan-law-observed',
      section: 'law',
      caption:
        `A close view about the ${origin} law. The Gaussian fitted to one channel is pulled aside by scintillation, and where the ` +
        'source enters or leaves the fan, so single transits scatter.' +
        (beyond > 0 ? ` Off the scale: ${beyond} of ${misses.length} transits.` : ''),
      plot: draw(
        `Transits about the ${origin} law`,
        'Transit − law (°)',
        less(series, whole.frequency_mhz, whole.scan_deg).map((one) => cropped(one, seenBand, reach)),
        [-reach, reach],
        seenBand,
      ),
    },
  ];
  const isNominal = isNominalLaw(scan_law, modelOf(antenna).nominalScanDeg);
  return charts.filter(({ name }) => !(isNominal && name === 'scan-law-difference'));
}
