import { BeamView, figuresOf, modelOf } from '@driftbeam/beam-model';
import {
  defineStage,
  FIGURES,
  geometryOf,
  K_STR,
  PASS_FITS,
  PASSES,
  readSolution,
  SHAPE,
  SHAPE_MODES,
  SOLUTION,
  tableOfRows,
} from '@driftbeam/core';
import { z } from 'zod';
import { givenShape } from './given-shape';
import { sourcesOf } from './pattern-stage';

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
      return estimate ? figuresOf(view, estimate, sourcesOf(inputs, band).smallestDeg, [], warn).figures : [];
    });
    return { figures: tableOfRows(FIGURES, rows) };
  },
});
