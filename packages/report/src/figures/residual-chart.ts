import { type Axis, OTHER_AXIS, type StageInputs } from '@driftbeam/core';
import { extent, groupBy, sum } from '@driftbeam/numerics';
import type { Beam, Pass } from '../calibration/types';
import { plotOf, seriesLayers } from '../plot/plot';
import { formatMhz } from '../wording';
import { angleTitle, type BandView } from './band-view';
import type { Series } from './chart';
import { frameOf, type Points, type Range, rangeOf } from './frame';
import type { Chart } from './report-chart';
import { type Residuals, residualsOf } from './residuals';
import { choosePasses, levelLine, nthColour, seenExcesses } from './series';

const MAX_PASSES = 4;
const BINS = 90;
/** A drift within 14° of an axis moves across it by less than this share of its travel along it. */
const MAX_SLANT = 0.25;

/** The mean of x and of y in each of a row of even bins. */
function binned(x: readonly number[], y: readonly number[], [low, high]: Range): Points {
  const bins = [
    ...groupBy(x.keys(), (i) => Math.min(BINS - 1, Math.floor((BINS * (x[i] - low)) / (high - low)))).values(),
  ];
  const means = (values: readonly number[]): number[] => bins.map((bin) => sum(bin.map((i) => values[i])) / bin.length);
  return { x: means(x), y: means(y) };
}

const travelOf = (residuals: Residuals, axis: Axis): number =>
  Math.max(0, extent(residuals[axis])[1] - extent(residuals[axis])[0]);

/** Each sample's angle from the middle of the beam. */
const radiiDeg = ({ scan, cross }: Residuals, { scan_offset_deg, cross_offset_deg }: Beam): number[] =>
  scan.map((angle, i) => Math.hypot(angle - (scan_offset_deg.value ?? 0), cross[i] - (cross_offset_deg.value ?? 0)));

/** What the fitted shape leaves over, against time and across the beam, for a few passes. */
export function residualCharts(view: BandView, inputs: StageInputs, passes: readonly Pass[], method: string): Chart[] {
  const chosen = choosePasses(passes, MAX_PASSES, view.hasLaw ? undefined : seenExcesses(inputs)).sort((a, b) =>
    a.pass < b.pass ? -1 : 1,
  );
  if (chosen.length === 0) return [];
  const residuals = residualsOf(inputs, view.beam, chosen, method, view.hasLaw);
  if (residuals.every(({ percent }) => percent.length === 0)) return [];
  const at = formatMhz(view.beam.reference_frequency_mhz);
  const draw = (title: string, xTitle: string, abscissas: number[][]): Chart['plot'] => {
    const range = rangeOf(abscissas.flatMap((x) => extent(x)));
    const series = residuals.map(({ percent }, i): Series => ({
      ...binned(abscissas[i], percent, range),
      // The legend has no room for the year.
      label: chosen[i].pass.replace(/ \d{4}-(\d\d-\d\d)T([\d:]+)Z/, ' $1 $2'),
      colour: nthColour(i),
      style: 'dots',
      width: 4.5,
    }));
    const reach = 1.1 * rangeOf(series.flatMap(({ y }) => Array.from(y, Math.abs)))[1];
    const frame = frameOf({ title: xTitle, range }, { title: 'Data − model (% of peak)', range: [-reach, reach] }, 190);
    return plotOf(`${title} at ${at}`, frame, seriesLayers(frame, [levelLine(range, 0), ...series]));
  };

  const minutes = residuals.map(({ timeS }) => {
    const [start, end] = extent(timeS);
    return timeS.map((time) => (time - (start + end) / 2) / 60);
  });
  const travel = (axis: Axis): number => sum(residuals.map((own) => travelOf(own, axis)));
  // A fan is narrow in scan angle, whereas a pointed beam is sampled along the drift.
  const axis = view.hasLaw || travel('scan') > travel('cross') ? 'scan' : 'cross';
  // No one axis follows a raster, a cross or a slanting drift.
  const alongAxis =
    view.hasLaw || residuals.every((own) => travelOf(own, OTHER_AXIS[axis]) <= MAX_SLANT * travelOf(own, axis));
  const selection = passes.length > chosen.length ? ` Shown: ${chosen.length} of the ${passes.length} passes.` : '';
  const across: Chart = {
    name: `residuals-beam${view.suffix}`,
    section: 'residuals',
    caption:
      'The samples less the fitted shape, averaged in bins of angle. Noise and scintillation scatter about zero. ' +
      `A pattern that all passes share is a part of the beam that the model misses.${selection}`,
    plot: draw(
      'Residuals across the beam',
      alongAxis ? angleTitle(axis, view.origin) : 'Angle from the middle of the beam (°)',
      residuals.map((own) => (alongAxis ? own[axis] : radiiDeg(own, view.beam))),
    ),
  };
  // Along a pointed antenna's drift, time and angle are one axis.
  if (!view.hasLaw && alongAxis) return [across];
  return [
    across,
    {
      name: `residuals-time${view.suffix}`,
      section: 'residuals',
      caption:
        'The same in bins of time, over all channels. A step or a slow swing points to the receiver or to interference.',
      plot: draw('Residuals against time', 'Time from the middle of the pass (min)', minutes),
    },
  ];
}
