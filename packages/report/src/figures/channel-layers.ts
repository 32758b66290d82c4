import { scaleLinear } from 'd3-scale';
import type { Layers } from '../plot/plot';
import { barTicks } from '../plot/ticks';
import { RAMP } from './decibels';
import { type Frame, holds, linePath, rangeOf } from './frame';
import type { Trace } from './power-traces';

const BAR_STEPS = 32;
/** The palest end of viridis is too faint for a thin line on white. */
const COLOURS = RAMP.slice(0, -1);

/** A line for each channel, in the colour of its frequency. The bar ends at the first and the last channel. */
export function channelLayers(frame: Frame, traces: readonly Trace[], frequenciesMhz: readonly number[]): Layers {
  const [lowMhz, highMhz] = rangeOf(frequenciesMhz);
  const colourAt = scaleLinear(
    COLOURS.map((_, i) => i / (COLOURS.length - 1)),
    COLOURS,
  );
  const colours = Array.from({ length: BAR_STEPS }, (_, i) => colourAt(i / (BAR_STEPS - 1)));
  return {
    inside: traces.every((trace) => holds(frame, trace)),
    bars: [{ title: 'Channel (MHz)', colours, ticks: barTicks([lowMhz, highMhz], 2) }],
    marks: traces.map((trace, i) => ({
      path: linePath(frame, trace),
      stroke: colourAt((frequenciesMhz[i] - lowMhz) / (highMhz - lowMhz)),
      width: 1.1,
      join: 'bevel',
    })),
  };
}
