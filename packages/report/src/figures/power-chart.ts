import { ANGLES, type Columns, LEVELS, readGroups, readRows, type Row, type StageInputs } from '@driftbeam/core';
import type { Calibration, Pass } from '../calibration/types';
import { formatMhz } from '../wording';
import { type Chart, chartSpec, COLOUR, type Layers, seriesLayers } from './chart';
import { type Frame, frameOf, linePath, rangeOf } from './frame';
import { channelTrace, powerRange, thin, type Trace } from './power-traces';

const MAX_PASSES = 3;
const MAX_CHANNELS = 32;
const MAX_POINTS_PER_CHANNEL = 700;

/** The strongest pass of each source and band first, then the strongest of the rest. */
function choosePasses(passes: readonly Pass[]): Pass[] {
  const ranked = passes.toSorted((a, b) => (b.peak_excess ?? 0) - (a.peak_excess ?? 0));
  const leaders = ranked.filter(
    (pass) => pass === ranked.find((other) => other.source === pass.source && other.band_mhz === pass.band_mhz),
  );
  const chosen = [...new Set([...leaders, ...ranked])].slice(0, MAX_PASSES);
  return passes.filter((pass) => chosen.includes(pass));
}

function channelLayers(frame: Frame, traces: readonly Trace[], frequenciesMhz: readonly number[]): Layers {
  if (new Set(frequenciesMhz).size === 1) {
    const label = formatMhz(frequenciesMhz[0]);
    return seriesLayers(
      frame,
      traces.map((trace, i) => ({ ...trace, ...(i === 0 && { label }), colour: COLOUR.blue, style: 'line', width: 1 })),
    );
  }
  const values = traces.map((trace, i) => ({ path: linePath(frame, trace), frequency: frequenciesMhz[i] }));
  return {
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
    legends: [{ stroke: 'channel', type: 'gradient', title: 'Channel (MHz)', gradientLength: frame.height - 40 }],
    marks: [
      {
        type: 'path',
        from: { data: 'channels' },
        encode: {
          enter: {
            path: { field: 'path' },
            stroke: { scale: 'channel', field: 'frequency' },
            strokeWidth: { value: 1.1 },
            strokeJoin: { value: 'round' },
          },
        },
      },
    ],
  };
}

function powerChart(name: string, pass: Pass, samples: Columns<typeof ANGLES>, levels: Row<typeof LEVELS>[]): Chart {
  const stride = Math.ceil(levels.length / MAX_CHANNELS);
  const shown = levels.filter((_, i) => i % stride === 0);
  const traces = shown.map((level) => thin(channelTrace(samples, level), MAX_POINTS_PER_CHANNEL));
  const frame = frameOf(
    { title: 'Time (UTC)', range: rangeOf(traces.flatMap((trace) => trace.x)), time: true },
    { title: 'Power / background (ratio)', range: powerRange(traces) },
  );
  const frequenciesMhz = shown.map((level) => level.frequency_mhz);
  return {
    name,
    section: 'recordings',
    caption:
      `Received power over the background at the middle of the pass` +
      `${stride > 1 ? `, for ${shown.length} of the ${levels.length} channels` : ''}. ` +
      'Flagged samples are left out, long traces are thinned by medians, and spikes may run off the scale.',
    spec: chartSpec(`Power against time: ${pass.pass}`, frame, channelLayers(frame, traces, frequenciesMhz)),
  };
}

/** Power against time by channel, for a few passes: the counterpart of the paper's figure 2. */
export function powerCharts(inputs: StageInputs, { passes }: Calibration): Chart[] {
  const samplesByPass = readGroups(ANGLES, inputs.angles, 'pass');
  const levels = readRows(LEVELS, inputs.levels);
  return choosePasses(passes).flatMap((pass, i) => {
    const samples = samplesByPass.get(pass.pass);
    const own = levels.filter((level) => level.pass === pass.pass && level.band_mhz === pass.band_mhz);
    return samples && own.length > 0 ? [powerChart(`power-${i + 1}`, pass, samples, own)] : [];
  });
}
