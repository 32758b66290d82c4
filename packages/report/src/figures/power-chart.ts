import { type AntennaModel, asStepped } from '@driftbeam/beam-model';
import {
  ANGLES,
  type Columns,
  LEVELS,
  PASSES,
  readGroups,
  readRows,
  type Row,
  SOLUTION,
  type StageInputs,
} from '@driftbeam/core';
import type { Calibration, Pass } from '../calibration/types';
import { plotOf, seriesLayers } from '../plot/plot';
import { formatMhz } from '../wording';
import { channelLayers } from './channel-layers';
import { COLOUR, type Series } from './chart';
import { type Frame, frameOf, rangeOf } from './frame';
import { modelTrace } from './model-trace';
import { channelTrace, powerRange, type PowerScale, thin, type Trace } from './power-traces';
import type { Chart } from './report-chart';
import { type Residuals, residualsOf } from './residuals';
import { choosePasses, FLAG_COLOUR, seenExcesses } from './series';
import { type Stretch, stretchFinder, stretchMarks } from './stretch-marks';
import { waterfallCharts } from './waterfall-chart';

/** A pointed antenna's cross of drifts is read as a whole, and its passes take one figure each. */
const MAX_PASSES = { 'frequency-scanned': 3, pointed: 5 };
/** Passes with a mended or suspect stretch are drawn as well. The stretches table has those of any more. */
const MAX_FAULTY_PASSES = 12;
const MAX_CHANNELS = 32;
const MAX_POINTS_PER_CHANNEL = 700;
const MAX_POINTS = 5000;

/** What a pointed antenna's figure adds to the samples. */
interface PointedPass {
  residuals: Residuals;
  /** The difference of two beams has a background near zero, of either sign, which cannot serve as a unit. */
  switched: boolean;
}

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

function powerChart(
  name: string,
  pass: Pass,
  samples: Columns<typeof ANGLES>,
  levels: Row<typeof LEVELS>[],
  stretches: readonly Stretch[],
  pointed?: PointedPass,
): Chart {
  const stride = Math.ceil(levels.length / MAX_CHANNELS);
  const shown = levels.filter((_, i) => i % stride === 0);
  // A raster crosses the beam many times in one pass, and medians of many samples would cut its peaks off.
  const points = Math.min(pointed ? Infinity : MAX_POINTS_PER_CHANNEL, MAX_POINTS / shown.length);
  const scaleOf = ({ background_0, peak_power }: Row<typeof LEVELS>): PowerScale =>
    pointed?.switched ? { zero: background_0, unit: Math.abs(peak_power) } : { zero: 0, unit: background_0 };
  const whole = shown.map((level) => channelTrace(samples, level, scaleOf(level)));
  const traces = whole.map((trace) => thin(trace, points));
  const middle = Math.floor(shown.length / 2);
  const model = pointed
    ? thin(modelTrace(whole[middle], pointed.residuals, shown[middle], scaleOf(shown[middle]).unit), points)
    : { x: [], y: [] };
  // One reading at the peak of a stepped scan would pass for a spike.
  const range = model.y.some(Number.isFinite)
    ? rangeOf([...powerRange(traces), ...rangeOf(model.y, 0.04)])
    : powerRange(traces);
  const frame = frameOf(
    { title: 'Time (UTC)', range: rangeOf(traces.flatMap((trace) => trace.x)), time: true },
    { title: pointed?.switched ? 'Difference / peak (ratio)' : 'Power / background (ratio)', range },
    220,
  );
  const frequenciesMhz = shown.map((level) => level.frequency_mhz);
  const flags = flagMarks(frame, samples, frequenciesMhz);
  const marks = [flags, ...stretchMarks(frame, stretches)];
  const line = (trace: Trace, i: number): Series => ({
    ...trace,
    ...(i === 0 && { label: formatMhz(frequenciesMhz[0]) }),
    colour: pointed ? COLOUR.sky : COLOUR.blue,
    style: 'line',
    // Wide enough to show on both sides of the model.
    width: pointed ? 2.8 : 1,
  });
  const label = shown.length > 1 ? `Model, ${formatMhz(Number(frequenciesMhz[middle].toFixed(2)))}` : 'Model';
  const fitted: Series = { ...model, label, colour: COLOUR.black, style: 'line', width: 0.9 };
  const layers =
    new Set(frequenciesMhz).size === 1
      ? [seriesLayers(frame, [...traces.map(line), fitted, ...marks])]
      : [channelLayers(frame, traces, frequenciesMhz), seriesLayers(frame, [fitted, ...marks])];
  return {
    name,
    section: 'recordings',
    caption:
      (pointed?.switched
        ? "The difference of the two beams, less its background, over the source's peak"
        : 'Received power over the background at the middle of the pass') +
      `${stride > 1 ? `, for ${shown.length} of the ${levels.length} channels` : ''}. ` +
      (model.y.some(Number.isFinite) ? 'The model is the fitted beam along the path, on the fitted background. ' : '') +
      (stretches.length > 0 ? 'Bars at the top mark where a fault was mended, or is suspected. ' : '') +
      'Flagged samples are marked at the foot and left out of the traces. Long traces are thinned by medians, and spikes may run off the scale.',
    plot: plotOf(`Power against time: ${pass.pass}`, frame, ...layers),
  };
}

/** Power against time and frequency, for a few passes: the counterpart of the paper's figure 2. */
export function powerCharts(
  inputs: StageInputs,
  { passes, antenna, bands, method }: Calibration,
  { law }: AntennaModel,
): Chart[] {
  const samplesByPass = readGroups(ANGLES, inputs.angles, 'pass');
  const levels = readRows(LEVELS, inputs.levels);
  const pointedPass = (pass: Pass): PointedPass => {
    const band = readRows(SOLUTION, inputs.solution).findIndex(({ band_mhz }) => band_mhz === pass.band_mhz);
    return {
      residuals: residualsOf(inputs, bands[Math.max(band, 0)], [pass], method, false)[0],
      switched: readRows(PASSES, inputs.passes).some((row) => row.pass === pass.pass && (row.throw_deg ?? 0) > 0),
    };
  };
  const stretchesOf = stretchFinder(inputs);
  const chosen = choosePasses(passes, MAX_PASSES[antenna.kind], law ? undefined : seenExcesses(inputs));
  const faulty = passes.filter((pass) => !chosen.includes(pass) && stretchesOf(pass).length > 0);
  return [...chosen, ...faulty.slice(0, MAX_FAULTY_PASSES)].flatMap((pass, i) => {
    const recorded = samplesByPass.get(pass.pass);
    // Only the powers are drawn, so no law is needed to move the angles.
    const samples = recorded && asStepped(recorded, () => 0);
    const own = levels.filter((level) => level.pass === pass.pass && level.band_mhz === pass.band_mhz);
    if (!samples || own.length === 0) return [];
    const pointed = law ? undefined : pointedPass(pass);
    return [
      powerChart(`power-${i + 1}`, pass, samples, own, stretchesOf(pass), pointed),
      // Its colours are powers over the background.
      ...(pointed?.switched || i >= chosen.length ? [] : waterfallCharts(`waterfall-${i + 1}`, pass, samples, own)),
    ];
  });
}
