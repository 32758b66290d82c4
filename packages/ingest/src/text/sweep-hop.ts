// One row of rtl_power, hackrf_sweep or soapy_power: who wrote it, and where its bins lie.
import type { Cells } from './cells';
import { parseNumber } from './parse-number';

export type Sweeper = 'rtl_power' | 'hackrf_sweep' | 'soapy_power';

export const FIRST_VALUE = 6;
/** rtl_power's cropping rounds the band down and the bins up, and the last bin is printed twice. */
const MOST_EXTRA_VALUES = 3;
/** The step is printed to two decimals. */
const STEP_ROUNDING_HZ = 0.005;
/** hackrf_sweep samples at this rate, and a row is a quarter of its FFT. */
const HACKRF_RATE_HZ = 20e6;

export interface Hop {
  writer: Sweeper;
  cellCount: number;
  frequenciesMhz: number[];
}

/** The bins of a hop, or undefined if the row does not have the values that its band and step call for. */
export function hopOf(cells: Cells): Hop | undefined {
  const [lowHz, highHz, printedHz, count] = [2, 3, 4, 5].map((i) =>
    parseNumber(cells.bytes, cells.starts[i], cells.ends[i]),
  );
  const spanHz = highHz - lowHz;
  const values = cells.count - FIRST_VALUE;
  const fills = (bins: number): boolean => Math.abs(spanHz / bins - printedHz) <= 1.01 * STEP_ROUNDING_HZ;
  const extra = values - Math.round(spanHz / printedHz);
  const slack = Math.round((values * STEP_ROUNDING_HZ) / printedHz);
  if (!(
    lowHz > 0 &&
    printedHz > 0 &&
    highHz < Infinity &&
    values > Math.max(extra, 0) &&
    extra >= -slack &&
    extra <= MOST_EXTRA_VALUES + slack
  ))
    return undefined;
  const lastTwice = values > 1 && cells.text(values + 4) === cells.text(values + 5);
  const whole = slack === 0 ? extra === 0 : fills(values) && !(lastTwice && values % 2 === 1);
  const hackrf = cells.text(1).includes('.') || (4 * spanHz === HACKRF_RATE_HZ && count === 4 * values);
  const writer = !whole
    ? 'rtl_power'
    : cells.text(2).includes('.')
      ? 'soapy_power'
      : hackrf
        ? 'hackrf_sweep'
        : 'rtl_power';
  // An FFT has an even number of bins, cropped or not. Some forks of rtl_power do not repeat the last.
  const bins = values - Number(!whole && (values % 2 === 1 || (extra === 1 && lastTwice)));
  const stepHz = fills(bins) ? spanHz / bins : printedHz;
  const firstHz = {
    // The tuned frequency is the centre of bin `bins / 2`, so without cropping the first bin is centred on the low edge.
    rtl_power: (lowHz + highHz) / 2 - (bins > 1 ? (bins / 2) * stepHz : 0),
    hackrf_sweep: lowHz + stepHz / 2,
    soapy_power: lowHz,
  }[writer];
  const frequenciesMhz = Array.from({ length: bins }, (_, bin) => Math.round(firstHz + bin * stepHz) / 1e6);
  return frequenciesMhz[0] > 0 ? { writer, cellCount: cells.count, frequenciesMhz } : undefined;
}
