// From the fitted bands to the stage's tables.
import {
  budgetsOf,
  type FittedBand,
  levelsOf,
  mainCauses,
  readingsOf,
  type ShapeEstimate,
  totalSigma,
  passResultOf,
  shapeOf,
  shapeToRows,
  solutionOf,
  stateLaw,
} from '@driftbeam/beam-model';
import {
  type Band,
  BUDGET,
  type Columns,
  concatColumns,
  constantLabel,
  kStrTable,
  makeTable,
  READINGS,
  type Row,
  LAW,
  lawTable,
  LEVELS,
  PASS_FITS,
  PASSES,
  readRows,
  SHAPE,
  SHAPE_MODES,
  SOLUTION,
  type StageInputs,
  type StageOutputs,
  SUPPORT_POINTS,
  tableOfRows,
  TRANSITS,
} from '@driftbeam/core';

const budgetRows = (
  { band_mhz }: Band,
  figure: string,
  budget: Parameters<typeof mainCauses>[0],
): Row<typeof BUDGET>[] => mainCauses(budget).map((entry) => ({ band_mhz, figure, ...entry }));

/** The tables of the main band alone. */
function lawTables(fitted: FittedBand, inputs: StageInputs): StageOutputs {
  const [stated, { law, band }] = [stateLaw(fitted), fitted.model];
  if (!stated || !law) return { k_str: kStrTable([]), law: tableOfRows(LAW, []), budget: tableOfRows(BUDGET, []) };
  const budgets = { scan_deg: stated.budgetAt(band.band_mhz), ...budgetsOf(fitted) };
  return {
    k_str: kStrTable(stated.kStr),
    law: lawTable(law.description, band, stated.kStr, readRows(TRANSITS, inputs.transits), (frequencyMhz) => {
      const budget = stated.budgetAt(frequencyMhz);
      return { sigma_deg: totalSigma(budget), sigma_repeat_deg: totalSigma(budget.filter(({ repeats }) => !repeats)) };
    }),
    budget: tableOfRows(
      BUDGET,
      Object.entries(budgets).flatMap(([figure, budget]) => budgetRows(band, figure, budget)),
    ),
  };
}

function modeColumns(bandMhz: number, { shape, errors }: ShapeEstimate): Columns<typeof SHAPE_MODES>[] {
  const { length } = shape.coefficients;
  const filled = (value: number): Float64Array => new Float64Array(length).fill(value);
  return errors
    .flatMap(({ changes, ...source }) => changes.map((change) => ({ change, ...source })))
    .map(({ change, cause, repeats }, mode) => ({
      band_mhz: filled(bandMhz),
      mode: filled(mode),
      change: change.subarray(0, length),
      width_exponent: filled(change[length]),
      width_bend: filled(change[length + 1]),
      cause: constantLabel(cause, length),
      repeats: new Uint8Array(length).fill(Number(repeats)),
    }));
}

export function resultTables(bands: readonly FittedBand[], inputs: StageInputs): StageOutputs {
  const fluxesJy = new Map(
    readRows(PASSES, inputs.passes)
      .toReversed()
      .map((row) => [row.pass, row.flux_jy]),
  );
  const fits = readRows(PASS_FITS, inputs.pass_fits);
  const rows = bands.map((fitted) => {
    const { model } = fitted;
    const { band_mhz } = model.band;
    const { peak, ...estimate } = shapeOf(fitted);
    model.passes.forEach(({ data }, p) => {
      const fit = fits.find((row) => row.pass === data.name && row.band_mhz === band_mhz);
      Object.assign(fit ?? {}, passResultOf(fitted, p, peak, fluxesJy.get(data.name) ?? NaN));
    });
    return {
      // The sections of an outlier would lie askew in the map.
      levels: model.passes.flatMap(({ outlier }, p) => (outlier ? [] : levelsOf(model, p, peak))),
      shape: shapeToRows(band_mhz, estimate.shape),
      modes: modeColumns(band_mhz, estimate),
      readings: model.passes.flatMap(({ outlier }, p) => (outlier ? [] : (readingsOf(fitted, p, peak) ?? []))),
    };
  });
  return {
    solution: tableOfRows(SOLUTION, bands.map(solutionOf)),
    ...lawTables(bands[0], inputs),
    support_points: tableOfRows(SUPPORT_POINTS, []),
    levels: tableOfRows(
      LEVELS,
      rows.flatMap((own) => own.levels),
    ),
    pass_fits: tableOfRows(PASS_FITS, fits),
    shape: tableOfRows(
      SHAPE,
      rows.flatMap((own) => own.shape),
    ),
    shape_modes: makeTable(
      SHAPE_MODES,
      concatColumns(
        SHAPE_MODES,
        rows.flatMap((own) => own.modes),
      ),
    ),
    readings: makeTable(
      READINGS,
      concatColumns(
        READINGS,
        rows.flatMap((own) => own.readings),
      ),
    ),
  };
}
