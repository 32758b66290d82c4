import { BeamView, figuresOf, modelOf } from '@driftbeam/beam-model';
import {
  type Band,
  defineStage,
  FIGURES,
  geometryOf,
  K_STR,
  PASS_FITS,
  PASSES,
  readRows,
  readSolution,
  SHAPE,
  SHAPE_MODES,
  SOLUTION,
  type StageInputs,
  tableOfRows,
} from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';
import { z } from 'zod';
import { givenShape } from './given-shape';

/** The passes may be those of a later run than the fit's. Its sources are then found by name, or taken for points. */
function smallestSourceDeg(inputs: StageInputs, { band_mhz }: Band): number {
  const fits = readRows(PASS_FITS, inputs.pass_fits).filter((fit) => fit.used && fit.band_mhz === band_mhz);
  const passes = readRows(PASSES, inputs.passes);
  const own = passes.filter(({ pass }) => fits.some((fit) => fit.pass === pass));
  const alike = own.length > 0 ? own : passes.filter(({ source }) => fits.some((fit) => fit.source === source));
  return alike.length > 0 ? extent(alike.map((pass) => pass.source_size_deg))[0] : 0;
}

/** The figures that `pattern` would give for a joint fit's tables, without the sections or the drawing. */
export const fittedFigures = defineStage({
  name: 'fitted-figures',
  summary: "Reads each band's figures off the fitted shape, at its reference frequency",
  scope: 'joined',
  options: z.strictObject({}),
  needs: [SOLUTION, K_STR, PASSES, PASS_FITS, SHAPE, SHAPE_MODES],
  gives: [FIGURES],
  antenna: geometryOf,
  run(inputs, _options, { antenna, warn }) {
    const { bands, kStr } = readSolution(inputs);
    const rows = bands.flatMap((band) => {
      const estimate = givenShape(inputs, band);
      const view = new BeamView(modelOf(antenna), band, kStr, band.band_mhz);
      return estimate ? figuresOf(view, estimate, smallestSourceDeg(inputs, band), [], warn).figures : [];
    });
    return { figures: tableOfRows(FIGURES, rows) };
  },
});
