import { BeamView, figuresOf, modelOf, shapeToRows } from '@driftbeam/beam-model';
import {
  type Band,
  BUDGET,
  concatColumns,
  CUTS,
  defineStage,
  FIGURES,
  geometryOf,
  InputError,
  K_STR,
  LAW,
  makeTable,
  PASS_FITS,
  PASSES,
  PATTERN,
  readRows,
  readSolution,
  SECTION_PATHS,
  SECTIONS,
  SHAPE,
  SHAPE_MODES,
  SOLUTION,
  type StageInputs,
  tableOfRows,
  WIDTHS,
} from '@driftbeam/core';
import { extent, maxBy, median } from '@driftbeam/numerics';
import { z } from 'zod';
import { fitShape } from './fit-shape';
import { givenShape } from './given-shape';
import { judgeSidelobes, judgeWidths } from './unexpected-figures';
import { cutRows, pathRows, patternColumns, planDrawing } from './pattern-rows';
import { readSections } from './sections';

function sourcesOf(inputs: StageInputs, band: Band): { smallestDeg: number; peakExcess: number } {
  const fits = readRows(PASS_FITS, inputs.pass_fits).filter((fit) => fit.used && fit.band_mhz === band.band_mhz);
  const used = new Set(fits.map((fit) => fit.pass));
  const sizesDeg = readRows(PASSES, inputs.passes).flatMap((row) => (used.has(row.pass) ? [row.source_size_deg] : []));
  return { smallestDeg: extent(sizesDeg)[0], peakExcess: median(fits.map((fit) => fit.peak_excess)) };
}

/** The frequency at which each band is drawn: the chosen one for the band that holds it, else its own. */
function frequenciesOf(bands: readonly Band[], chosenMhz: number | undefined, margin: number): number[] {
  if (chosenMhz === undefined) return bands.map((band) => band.band_mhz);
  const nearest = maxBy(bands, (band) => -Math.abs(Math.log(band.band_mhz / chosenMhz)));
  if (chosenMhz < nearest.low_mhz / margin || chosenMhz > nearest.high_mhz * margin) {
    throw new InputError(`the pattern's frequency_mhz, ${chosenMhz}, is outside the band`, {
      remedy: `Choose a frequency from ${nearest.low_mhz} to ${nearest.high_mhz} MHz.`,
    });
  }
  return bands.map((band) => (band === nearest ? chosenMhz : band.band_mhz));
}

export const patternStage = defineStage({
  name: 'pattern',
  summary: 'Interpolates the sections into a two-dimensional pattern, and gives its cuts and figures of merit',
  scope: 'joined',
  options: z.strictObject({
    frequency_mhz: z
      .number()
      .positive()
      .optional()
      .describe("Where to give the pattern; by default the band's reference frequency"),
    grid_points: z.int().min(11).max(501).default(121).describe('Points along each side of the grid'),
  }),
  needs: [SECTIONS, SOLUTION, K_STR, PASSES, PASS_FITS],
  mayUse: [SHAPE, SHAPE_MODES, LAW, BUDGET],
  gives: [FIGURES, PATTERN, CUTS, SECTION_PATHS, SHAPE, WIDTHS, BUDGET],
  antenna: geometryOf,
  run(inputs, options, context) {
    const antenna = modelOf(context.antenna);
    const { bands, kStr } = readSolution(inputs);
    const frequencies = frequenciesOf(bands, options.frequency_mhz, antenna.maxScaling);
    const sections = readSections(inputs.sections, bands);
    const lawMhz = readRows(LAW, inputs.law ?? []).map((row) => row.frequency_mhz);
    const results = bands.map((band, i) => {
      const view = new BeamView(antenna, band, kStr, frequencies[i]);
      if (!(Math.abs(view.axis.along) < 1)) {
        throw new InputError(`the scan law gives no beam at ${frequencies[i]} MHz`, {
          remedy: 'Set frequency_mhz of this step to a channel that was observed.',
        });
      }
      const { smallestDeg, peakExcess } = sourcesOf(inputs, band);
      const estimate = givenShape(inputs, band) ?? fitShape(band, sections[i], peakExcess);
      const figures = figuresOf(view, estimate, smallestDeg, lawMhz, context.warn);
      return { ...figures, drawing: planDrawing(view, estimate.shape, sections[i], options.grid_points) };
    });
    const figures = results.flatMap((result) => result.figures);
    judgeWidths(context.antenna, figures, context.warn);
    judgeSidelobes(figures, context.warn);
    const remade = new Set(figures.map((row) => row.name));
    const earlier = readRows(BUDGET, inputs.budget ?? []).filter((row) => !remade.has(row.figure));
    const drawings = results.map((result) => result.drawing);
    return {
      figures: tableOfRows(FIGURES, figures),
      widths: tableOfRows(WIDTHS, results[0].widths),
      budget: tableOfRows(BUDGET, [...earlier, ...results.flatMap((result) => result.budget)]),
      pattern: makeTable(PATTERN, concatColumns(PATTERN, drawings.map(patternColumns))),
      cuts: tableOfRows(CUTS, drawings.flatMap(cutRows)),
      section_paths: tableOfRows(SECTION_PATHS, drawings.flatMap(pathRows)),
      shape: tableOfRows(
        SHAPE,
        drawings.flatMap(({ view, shape }) => shapeToRows(view.band.band_mhz, shape)),
      ),
    };
  },
});
