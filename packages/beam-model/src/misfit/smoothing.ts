// A radiometer's noise is independent from one reading to the next. Where it is not, a filter has smoothed it, and has
// delayed the transit too.
import { median, robustSigma, sum } from '@driftbeam/numerics';
import { samplesInHalfWidth } from '../observations/observations';
import type { Pass } from '../terms/setting';
import type { PassResiduals, PassTest } from './misfit';

const { log, max, min, sqrt } = Math;

const LEAST_SAMPLES = 60;
const MOST_CHANNELS = 5;
/** Off the source, so that scintillation plays no part. */
const QUIET_RESPONSE = 0.03;
/** A dish's sidelobes change by about this share of the peak from one reading to the next, over the cube of the widths from it. */
const FAR_SIDELOBE = 0.005;
/** A shorter delay, as a share of the width, is within the error bars. */
const LEAST_DELAY_WIDTHS = 0.01;
/** A gain that wanders adds to the change over each further reading, but far less than the white noise gives to the first. */
const LEAST_GROWTH = 0.45;

/** The mean square of the changes over `lag` readings, without those that spikes make. */
function spreadOver(series: readonly number[], lag: number): number {
  const changes: number[] = [];
  for (let i = lag; i < series.length; i++)
    if (Number.isFinite(series[i] - series[i - lag])) changes.push(series[i] - series[i - lag]);
  const limit = 4 * robustSigma(changes);
  const kept = changes.filter((change) => Math.abs(change) <= limit);
  return kept.reduce((squares, change) => squares + change * change, 0) / kept.length;
}

/** The residuals of the first channels, with NaN for those on the source. */
function quietSeries(
  { along, across, residual, response }: PassResiduals,
  { data, peakExcess }: Pass,
  channels: number,
): number[][] {
  const { channel } = data;
  // The model may lack the far sidelobes of a strong source, so those must be lost in the noise.
  const quietWidths = Math.cbrt((FAR_SIDELOBE * peakExcess) / data.whiteNoise);
  const series: number[][] = Array.from({ length: channels }, () => []);
  for (let i = 0; i < residual.length; i++)
    if (channel[i] < channels)
      series[channel[i]].push(
        response[i] < QUIET_RESPONSE && along[i] ** 2 + across[i] ** 2 > quietWidths ** 2 ? residual[i] : NaN,
      );
  return series;
}

export const smoothing: PassTest = ({ passes }, p, residuals, label) => {
  const { data } = passes[p];
  // The neighbouring samples of a tracking pass are bins of one spectrum.
  if (data.tracking) return undefined;
  const series = quietSeries(residuals, passes[p], min(data.channels.length, MOST_CHANNELS));
  const count = sum(series.map((own) => own.filter(Number.isFinite).length));
  if (count < LEAST_SAMPLES) return undefined;
  // Behind a one-pole filter that keeps the share a of each reading, the mean square change goes as 1 - a^lag.
  const [one, two, four] = [1, 2, 4].map((lag) => median(series.map((own) => spreadOver(own, lag) || 0)));
  const growth = two / one - 1;
  if (!(growth > max(LEAST_GROWTH, 5 / sqrt(count)))) return undefined;
  // What a strong source's sidelobes leave is smooth too, but it grows ever faster, where a filter's noise levels off.
  if (four / two - 1 > growth + 2 / sqrt(count)) return undefined;
  const kept = min(0.9, (growth + sqrt(max(0, four / two - 1))) / 2);
  const delaySteps = -1 / log(kept);
  const doubt = delaySteps / (2 * samplesInHalfWidth(data));
  if (!(doubt > LEAST_DELAY_WIDTHS)) return undefined;
  const stepS = (2 * data.halfSpanS) / series[0].length;
  return {
    words:
      `The noise of ${label} is smoothed, as by a filter with a time constant of ${Number((delaySteps * stepS).toPrecision(1))} s or more, which delays and widens the transit. ` +
      'If the receiver has one, give it as ingest.time_constant_s',
    doubt: 2 * doubt,
  };
};
