import { BandModel, fitBand, type FitSetup, type FittedBand, modelOf, setUpFit } from '@driftbeam/beam-model';
import {
  ANGLES,
  type Band,
  BUDGET,
  defineStage,
  geometryOf,
  K_STR,
  LAW,
  LEVELS,
  PASS_FITS,
  PASS_FRAMES,
  PASSES,
  READINGS,
  readRows,
  readSkyMaps,
  readSolution,
  SHAPE,
  SHAPE_MODES,
  SKY_MAPS,
  SOLUTION,
  SUPPORT_POINTS,
  TRANSITS,
  WEATHER,
} from '@driftbeam/core';
import { sum } from '@driftbeam/numerics';
import { SolverFailure } from '@driftbeam/solver';
import { z } from 'zod';
import { notConverged } from './not-converged';
import { passLabeller, readPasses } from './read-passes';
import { resultTables } from './result-tables';
import { SharedFit } from './shared-fit';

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
      .describe(
        "The least scatter to assume for the shift of a whole pass, where the ionosphere's usual one is too small",
      ),
    amplitude_scatter: z
      .number()
      .positive()
      .max(1)
      .default(0.02)
      .describe("How well the heights of a pointed antenna's drifts repeat, as a fraction"),
    reference_c: z
      .number()
      .min(-90)
      .max(60)
      .optional()
      .describe("The temperature at which to state the law; by default the passes' mean"),
    max_iterations: z
      .int()
      .min(1)
      .max(1000)
      .default(60)
      .describe('The fit fails if it is still moving after this many'),
  }),
  needs: [ANGLES, PASSES, TRANSITS, SOLUTION, K_STR, LEVELS, PASS_FITS],
  mayUse: [PASS_FRAMES, SKY_MAPS, WEATHER],
  gives: [SOLUTION, K_STR, SUPPORT_POINTS, LAW, LEVELS, PASS_FITS, SHAPE, SHAPE_MODES, BUDGET, READINGS],
  antenna: geometryOf,
  async run(inputs, options, { antenna, pool, progress, warn }) {
    const { bands, kStr } = readSolution(inputs);
    const fits = readRows(PASS_FITS, inputs.pass_fits);
    const skyMaps = readSkyMaps(inputs.sky_maps ?? []);
    const fitted: FittedBand[] = [];
    for (const band of bands) {
      const used = fits.filter((fit) => fit.used && fit.band_mhz === band.band_mhz);
      const shared = new SharedFit(pool, used.length, sum(used.map((fit) => fit.samples_used)), progress);
      let model: BandModel | undefined;
      try {
        const passes = readPasses(inputs, modelOf(antenna), band, used);
        if (inputs.weather?.length && !passes.some(({ data }) => data.temperatureC))
          warn(
            'no-temperature',
            'The weather covers none of the passes, and is not used. Check its dates and its time zone.',
          );
        const setUpFrom = (start: Band): FitSetup => setUpFit(antenna, start, kStr, passes, options);
        model = new BandModel(setUpFrom(band));
        fitted.push(
          await fitBand(model, options, {
            lineariser: shared.linearise,
            skyMaps,
            setUpFrom,
            label: passLabeller(inputs),
            warn,
          }),
        );
      } catch (error) {
        throw error instanceof SolverFailure && model ? notConverged(error, model, options.max_iterations) : error;
      } finally {
        shared.close();
      }
    }
    return resultTables(fitted, inputs);
  },
});
