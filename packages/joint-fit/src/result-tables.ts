// From the fitted bands to the stage's tables.
import {
  type FittedBand,
  levelsOf,
  passResultOf,
  shapeOf,
  shapeToRows,
  solutionOf,
  stateLaw,
} from '@driftbeam/beam-model';
import {
  kStrTable,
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

function lawTables(fitted: FittedBand, inputs: StageInputs): StageOutputs {
  const [stated, { law, band }] = [stateLaw(fitted), fitted.model];
  if (!stated || !law) return { k_str: kStrTable([]), law: tableOfRows(LAW, []) };
  const transits = readRows(TRANSITS, inputs.transits);
  return {
    k_str: kStrTable(stated.kStr),
    law: lawTable(law.description, band, stated.kStr, transits, stated.sigmaDegAt),
  };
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
    const { shape, covariance, peak } = shapeOf(fitted);
    model.passes.forEach(({ data }, p) => {
      const fit = fits.find((row) => row.pass === data.name && row.band_mhz === band_mhz);
      Object.assign(fit ?? {}, passResultOf(fitted, p, peak, fluxesJy.get(data.name) ?? NaN));
    });
    return {
      // The sections of an outlier would lie askew in the map.
      levels: model.passes.flatMap(({ outlier }, p) => (outlier ? [] : levelsOf(model, p, peak))),
      shape: shapeToRows(band_mhz, shape),
      modes: covariance.flatMap((changes, mode) => Array.from(changes, (change) => ({ band_mhz, mode, change }))),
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
    shape_modes: tableOfRows(
      SHAPE_MODES,
      rows.flatMap((own) => own.modes),
    ),
  };
}
