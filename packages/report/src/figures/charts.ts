import { type AntennaModel, modelOf } from '@driftbeam/beam-model';
import {
  type Antenna,
  AXES,
  CUTS,
  PATTERN,
  readColumns,
  readRows,
  SECTION_PATHS,
  SOLUTION,
  type StageInputs,
} from '@driftbeam/core';
import type { Calibration } from '../calibration/types';
import { comparedPasses } from '../findings/compared-passes';
import { sensitivitiesOf } from '../findings/sensitivity';
import { PATTERN_ORIGIN } from '../wording';
import { agreementCharts } from './agreement-chart';
import type { BandView } from './band-view';
import { cutCharts } from './cut-chart';
import { frequencyCharts } from './frequency-charts';
import { lawCharts } from './law-chart';
import { gridOfBand } from './map-layers';
import { patternCharts } from './pattern-chart';
import { powerCharts } from './power-chart';
import type { Chart } from './report-chart';
import { residualCharts } from './residual-chart';
import { seenCutOf } from './seen-cut';

function bandCharts(inputs: StageInputs, calibration: Calibration, model: AntennaModel): Chart[] {
  const { antenna, bands } = calibration;
  const pattern = readColumns(PATTERN, inputs.pattern);
  const paths = readRows(SECTION_PATHS, inputs.section_paths);
  const cuts = readRows(CUTS, inputs.cuts);
  const compared = comparedPasses(calibration);
  return readRows(SOLUTION, inputs.solution).flatMap((band, i) => {
    const bandMhz = band.band_mhz;
    const view: BandView = {
      beam: bands[i],
      suffix: i === 0 ? '' : `-${i + 1}`,
      origin: PATTERN_ORIGIN[antenna.kind],
      hasLaw: model.law !== undefined,
    };
    const inBand = (row: { band_mhz: number }): boolean => row.band_mhz === bandMhz;
    const passes = compared.filter((pass) => pass.band_mhz === bandMhz);
    // One drift curves across a few rows of the grid, but says nothing of the beam beside it.
    const isMapped = view.hasLaw || AXES.every((axis) => cuts.some((row) => inBand(row) && row.axis === axis));
    return [
      ...(isMapped ? patternCharts(view, gridOfBand(pattern, bandMhz), paths.filter(inBand)) : []),
      ...cutCharts(
        view,
        cuts.filter(inBand),
        model.law ? undefined : seenCutOf(inputs, model, band, view.beam, passes),
      ),
      ...residualCharts(view, inputs, passes, calibration.method),
      ...agreementCharts(view, passes),
    ];
  });
}

/** Every figure that makes sense for this result. */
export function allCharts(inputs: StageInputs, calibration: Calibration, antenna: Antenna): Chart[] {
  const model = modelOf(antenna);
  return [
    ...powerCharts(inputs, calibration, model),
    ...lawCharts(inputs, calibration, antenna),
    ...frequencyCharts(calibration, sensitivitiesOf({ inputs, calibration })),
    ...bandCharts(inputs, calibration, model),
  ];
}
