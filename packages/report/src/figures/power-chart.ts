import { asStepped } from '@driftbeam/beam-model';
import { ANGLES, type Columns, LEVELS, readGroups, readRows, type Row, type StageInputs } from '@driftbeam/core';
import type { Calibration, Pass } from '../calibration/types';
import { formatMhz } from '../wording';
import { type Chart, chartSpec, COLOUR, type Layers, type Series, seriesLayers } from './chart';
import { type Frame, frameOf, holds, linePath, rangeOf } from './frame';
import { channelTrace, powerRange, thin, type Trace } from './power-traces';
import { choosePasses, FLAG_COLOUR } from './series';
import { waterfallCharts } from './waterfall-chart';

/** A pointed antenna's cross of drifts is read as a whole, and its passes take one figure each. */
const MAX_PASSES = { 'frequency-scanned': 3, pointed: 5 };
const MAX_CHANNELS = 32;
const MAX_POINTS_PER_CHANNEL = 700;
const MAX_POINTS = 5000;

/** A mark at the foot of the frame wherever a channel that is drawn has a flagged sample. */
function flagMarks(frame: Frame, samples: Columns<typeof ANGLES>, frequenciesMhz: readonly number[]): Series {
  const drawn = new Set(frequenciesMhz);
  const x = samples.time_unix_s.filter((_, i) => samples.flag[i] !== 0 && drawn.has(samples.frequency_mhz[i]));
  const [low, high] = frame.y.range;
  return {
    x,
    y: x.map(() => low + 0.012 * (high - low)),
    label: 'Flagged',
    colour: FLAG_COLOUR,
    style: 'squares',
    width: 4,
  };
}

function channelLayers(frame: Frame, traces: readonly Trace[], frequenciesMhz: readonly number[]): Layers {
  const values = traces.map((trace, i) => ({ path: linePath(frame, trace), frequency: frequenciesMhz[i] }));
  return {
    inside: traces.every((trace) => holds(frame, trace)),
    data: [{ name: 'channels', values }],
    // The palest end of viridis is too faint for a thin line on white.
    scales: [
      {
        name: 'channel',
        type: 'linear',
        domain: rangeOf(frequenciesMhz),
        zero: false,
        range: { scheme: 'viridis', extent: [0, 0.92] },
      },
    ],
    legends: [{ stroke: 'channel', type: 'gradient', title: 'Channel (MHz)', gradientLength: frame.height - 70 }],
    marks: [
      {
        type: 'path',
        from: { data: 'channels' },
        encode: {
          enter: {
            path: { field: 'path' },
            stroke: { scale: 'channel', field: 'frequency' },
            strokeWidth: { value: 1.1 },
            strokeJoin: { value: 'bevel' },
          },
        },
      },
    ],
  };
}

function powerChart(name: string, pass: Pass, samples: Columns<typeof ANGLES>, levels: Row<typeof LEVELS>[]): Chart {
  const stride = Math.ceil(levels.length / MAX_CHANNELS);
  const shown = levels.filter((_, i) => i % stride === 0);
  const points = Math.min(MAX_POINTS_PER_CHANNEL, MAX_POINTS / shown.length);
  const traces = shown.map((level) => thin(channelTrace(samples, level), points));
  const frame = frameOf(
    { title: 'Time (UTC)', range: rangeOf(traces.flatMap((trace) => trace.x)), time: true },
    { title: 'Power / background (ratio)', range: powerRange(traces) },
    220,
  );
  const frequenciesMhz = shown.map((level) => level.frequency_mhz);
  const flags = flagMarks(frame, samples, frequenciesMhz);
  const line = (trace: Trace, i: number): Series => ({
    ...trace,
    ...(i === 0 && { label: formatMhz(frequenciesMhz[0]) }),
    colour: COLOUR.blue,
    style: 'line',
    width: 1,
  });
  const layers =
    new Set(frequenciesMhz).size === 1
      ? [seriesLayers(frame, [...traces.map(line), flags])]
      : [channelLayers(frame, traces, frequenciesMhz), seriesLayers(frame, [flags])];
  return {
    name,
    section: 'recordings',
    caption:
      `Received power over the background at the middle of the pass` +
      `${stride > 1 ? `, for ${shown.length} of the ${levels.length} channels` : ''}. ` +
      'Flagged samples are marked at the foot and left out of the traces. Long traces are thinned by medians, and spikes may run off the scale.',
    spec: chartSpec(`Power against time: ${pass.pass}`, frame, ...layers),
  };
}

/** Power against time and frequency, for a few passes: the counterpart of the paper's figure 2. */
export function powerCharts(inputs: StageInputs, { passes, antenna }: Calibration): Chart[] {
  const samplesByPass = readGroups(ANGLES, inputs.angles, 'pass');
  const levels = readRows(LEVELS, inputs.levels);
  return choosePasses(passes, MAX_PASSES[antenna.kind]).flatMap((pass, i) => {
    const recorded = samplesByPass.get(pass.pass);
    // Only the powers are drawn, so no law is needed to move the angles.
    const samples = recorded && asStepped(recorded, () => 0);
    const own = levels.filter((level) => level.pass === pass.pass && level.band_mhz === pass.band_mhz);
    if (!samples || own.length === 0) return [];
    return [
      powerChart(`power-${i + 1}`, pass, samples, own),
      ...waterfallCharts(`waterfall-${i + 1}`, pass, samples, own),
    ];
  });
}
