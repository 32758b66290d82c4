import {
  ANGLES,
  type Band,
  defineStage,
  type Geometry,
  geometryOf,
  K_STR,
  kStrTable,
  LAW,
  lawTable,
  LEVELS,
  PASS_FITS,
  PASSES,
  readGroups,
  readRows,
  readSolution,
  type Row,
  SHAPE,
  SHAPE_MODES,
  shapeToRows,
  SOLUTION,
  type StageInputs,
  type StageOutputs,
  SUPPORT_POINTS,
  tableOfRows,
  TRANSITS,
} from '@driftbeam/core';
import { groupBy, sum } from '@driftbeam/numerics';
import { z } from 'zod';
import { Crew } from './crew';
import { fitBand, type FittedBand } from './fit-band';
import { observationsOf } from './observations';
import { levelRows, normalisedShape, passFit, solutionRow } from './results';
import { type PassInput, startingModel } from './start';
import { lawErrorFloor, stateLaw } from './stated-law';

function passInputs(
  inputs: StageInputs,
  antenna: Geometry,
  band: Band,
  fits: readonly Row<typeof PASS_FITS>[],
): PassInput[] {
  const sizes = new Map(readRows(PASSES, inputs.passes).map((row) => [row.pass, row.source_size_deg]));
  const levels = groupBy(
    readRows(LEVELS, inputs.levels).filter((level) => level.band_mhz === band.band_mhz),
    (level) => level.pass,
  );
  const angles = readGroups(ANGLES, inputs.angles, 'pass');
  return fits.flatMap(({ pass, source, peak_excess }) => {
    const [columns, own] = [angles.get(pass), levels.get(pass)];
    if (!columns || !own) return [];
    return {
      data: observationsOf(antenna, band, pass, columns, own),
      source,
      sourceSizeDeg: sizes.get(pass) ?? 0,
      peakExcess: peak_excess,
    };
  });
}

function lawTables({ model, modes }: FittedBand, transits: readonly Row<typeof TRANSITS>[]): StageOutputs {
  const { antenna, band, law, layout, shared } = model;
  if (!law || antenna.kind === 'pointed') return { k_str: kStrTable([]), law: tableOfRows(LAW, []) };
  const termsIn = (parameters: Float64Array): Float64Array => parameters.subarray(layout.law, layout.scan);
  const { kStr, sigmaDegAt } = stateLaw(
    antenna,
    law,
    [band.low_mhz, band.high_mhz],
    termsIn(shared),
    modes.map(termsIn),
    lawErrorFloor(model),
  );
  return { k_str: kStrTable(kStr), law: lawTable(antenna, band, kStr, transits, sigmaDegAt) };
}

export const jointFitStage = defineStage({
  name: 'joint-fit',
  summary:
    'Refines the law, the turn and the shape of the beam together over every sample of every pass, with error bars',
  scope: 'joined',
  options: z.strictObject({
    turn: z
      .enum(['auto', 'held'])
      .default('auto')
      .describe("Fit the turn where the sources allow it, or hold it at the antenna's value"),
    pass_shift_arcmin: z
      .number()
      .min(0)
      .max(60)
      .default(0)
      .describe('The least scatter to assume for the shift of a whole pass, as by the ionosphere'),
    amplitude_scatter: z
      .number()
      .positive()
      .max(1)
      .default(0.02)
      .describe("How well the heights of a pointed antenna's drifts repeat, as a fraction"),
    max_iterations: z
      .int()
      .min(1)
      .max(1000)
      .default(60)
      .describe('The fit fails if it is still moving after this many'),
  }),
  needs: [ANGLES, PASSES, TRANSITS, SOLUTION, K_STR, LEVELS, PASS_FITS],
  gives: [SOLUTION, K_STR, SUPPORT_POINTS, LAW, LEVELS, PASS_FITS, SHAPE, SHAPE_MODES],
  antenna: geometryOf,
  async run(inputs, options, context) {
    const { antenna } = context;
    const { bands, kStr } = readSolution(inputs);
    const pieces = groupBy(readRows(PASSES, inputs.passes), (row) => row.pass);
    const label = (pass: string): string => {
      const files = (pieces.get(pass) ?? []).map((row) => row.recording).sort();
      return `${pass} (${files[0]}${files.length > 1 ? ` and ${files.length - 1} more` : ''})`;
    };
    const fits = readRows(PASS_FITS, inputs.pass_fits);
    const results = [];
    for (const band of bands) {
      const used = fits.filter((fit) => fit.used && fit.band_mhz === band.band_mhz);
      const crew = new Crew(context.jobs, used.length, sum(used.map((fit) => fit.samples_used)));
      let fitted: FittedBand;
      try {
        const passes = passInputs(inputs, antenna, band, used);
        fitted = await fitBand(
          startingModel(antenna, band, kStr, passes, options.amplitude_scatter),
          crew,
          options,
          label,
          context,
        );
      } finally {
        crew.dismiss();
      }
      const { model } = fitted;
      const { shape, modes, peak } = normalisedShape(fitted);
      model.passes.forEach(({ data }, p) => {
        const at = fits.findIndex((fit) => fit.pass === data.name && fit.band_mhz === band.band_mhz);
        fits[at] = passFit(fitted, p, fits[at], peak, pieces.get(data.name)?.[0].flux_jy ?? NaN);
      });
      // The sections of a pass that is adrift would lie askew in the map.
      const levels = model.passes.flatMap((pass) => (pass.adrift ? [] : levelRows(model, pass, peak)));
      results.push({ fitted, levels, modes, shape: shapeToRows(band.band_mhz, shape) });
    }
    return {
      solution: tableOfRows(
        SOLUTION,
        results.map(({ fitted }) => solutionRow(fitted)),
      ),
      ...lawTables(results[0].fitted, readRows(TRANSITS, inputs.transits)),
      support_points: tableOfRows(SUPPORT_POINTS, []),
      levels: tableOfRows(
        LEVELS,
        results.flatMap((result) => result.levels),
      ),
      pass_fits: tableOfRows(PASS_FITS, fits),
      shape: tableOfRows(
        SHAPE,
        results.flatMap((result) => result.shape),
      ),
      shape_modes: tableOfRows(
        SHAPE_MODES,
        results.flatMap((result) => result.modes),
      ),
    };
  },
});
