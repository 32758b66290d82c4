import { type ANGLES, channelKey, type Columns, type LEVELS, type Row } from '@driftbeam/core';
import { extent, groupBy, median, quantile, sum } from '@driftbeam/numerics';
import type { Pass } from '../calibration/types';
import { plotOf, SAMPLE, type Shape } from '../plot/plot';
import { barTicks } from '../plot/ticks';
import { RAMP } from './decibels';
import { type Frame, frameOf } from './frame';
import type { Chart } from './report-chart';
import { FLAG_COLOUR } from './series';

const MAX_COLUMNS = 170;
const MAX_ROWS = 64;
/** Cells overlap by this much, or the page would show through their seams. */
const OVERLAP_PX = 0.6;

/** One path for all the cells that `holds` picks, with neighbours in a row joined. The first row is the lowest. */
function cellsMark(
  frame: Frame,
  columns: number,
  rows: number,
  colour: string,
  holds: (cell: number) => boolean,
): Shape {
  const [dx, dy] = [frame.width / columns, frame.height / rows];
  let path = '';
  for (let row = 0; row < rows; row++) {
    for (let from = 0, to = 0; to <= columns; to++) {
      if (to < columns && holds(row * columns + to)) continue;
      if (to > from) {
        const [x, y, width, height] = [
          from * dx,
          (rows - 1 - row) * dy,
          (to - from) * dx + OVERLAP_PX,
          dy + OVERLAP_PX,
        ].map((px) => px.toFixed(1));
        path += `M${x},${y}h${width}v${height}h-${width}z`;
      }
      from = to + 1;
    }
  }
  return { path, fill: colour };
}

/** Power against time and frequency, with the flags. One channel gives no picture. */
export function waterfallCharts(
  name: string,
  pass: Pass,
  samples: Columns<typeof ANGLES>,
  levels: readonly Row<typeof LEVELS>[],
): Chart[] {
  if (new Set(levels.map((level) => level.frequency_mhz)).size < 2) return [];
  const { time_unix_s: time, frequency_mhz: frequency, power, flag, feed } = samples;
  const channels = groupBy(time.keys(), (i) => channelKey(frequency[i], feed[i]));
  const frequencies = Float64Array.from(new Set(frequency)).sort();
  const [[start, end], [low, high]] = [extent(time), extent(frequencies)];
  const gaps = frequencies.slice(1).map((value, i) => value - frequencies[i]);
  // Channels rounded to a synthesiser's step are uneven, and only a true hole should leave a row empty.
  const usualGap = median(gaps);
  const regular = gaps.filter((gap) => gap < 2.1 * usualGap);
  const spacing = sum(regular) / regular.length;
  const rows = Math.min(MAX_ROWS, Math.round((high - low) / spacing) + 1);
  const rowMhz = (high - low) / (rows - 1);
  const columns = Math.max(1, Math.min(MAX_COLUMNS, Math.floor(time.length / channels.size / 1.5)));

  const [sums, counts, flagged] = [0, 1, 2].map(() => new Float64Array(rows * columns));
  const backgrounds = new Map(levels.map((level) => [channelKey(level.frequency_mhz, level.feed), level.background_0]));
  for (const [key, own] of channels) {
    // A channel that the fit left out has no fitted background.
    const background = backgrounds.get(key) ?? median(own.filter((i) => flag[i] === 0).map((i) => power[i]));
    for (const i of own) {
      const column = Math.min(columns - 1, Math.floor((columns * (time[i] - start)) / (end - start)));
      const cell = Math.round((frequency[i] - low) / rowMhz) * columns + column;
      if (flag[i] !== 0) flagged[cell]++;
      else {
        sums[cell] += power[i] / background;
        counts[cell]++;
      }
    }
  }
  const means = sums.map((total, cell) => total / counts[cell]);
  const [floor, top] = [0.02, 0.998].map((share) => quantile(means.filter(Number.isFinite), share));
  if (!(top > floor)) return [];
  const shades = means.map((mean) =>
    Math.max(0, Math.min(RAMP.length - 1, Math.floor((RAMP.length * (mean - floor)) / (top - floor)))),
  );

  const frame = frameOf(
    { title: 'Time (UTC)', range: [start, end], time: true },
    { title: 'Frequency (MHz)', range: [low - rowMhz / 2, high + rowMhz / 2] },
    220,
  );
  const plot = plotOf(`Power against time and frequency: ${pass.pass}`, frame, {
    inside: true,
    marks: [
      ...RAMP.map((colour, shade) => cellsMark(frame, columns, rows, colour, (cell) => shades[cell] === shade)),
      cellsMark(frame, columns, rows, FLAG_COLOUR, (cell) => flagged[cell] > 0),
    ],
    bars: [{ title: 'Power / background', colours: RAMP, ticks: barTicks([floor, top]) }],
    keys: flagged.some(Boolean) ? [{ label: 'Flagged', sample: [{ path: SAMPLE.area, fill: FLAG_COLOUR }] }] : [],
  });
  const caption =
    'Each cell is the mean of its good samples. A cell is marked if any of its samples is flagged, so the marks overstate ' +
    'the loss. White cells hold no sample.';
  return [{ name, section: 'recordings', caption, plot }];
}
