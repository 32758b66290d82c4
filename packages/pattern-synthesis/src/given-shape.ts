// The shape that the joint fit gave, with its errors.
import { type ShapeEstimate, shapeOfRows } from '@driftbeam/beam-model';
import { type Band, readColumns, readRows, SHAPE, SHAPE_MODES, type StageInputs } from '@driftbeam/core';
import { groupBy } from '@driftbeam/numerics';

export function givenShape(inputs: StageInputs, band: Band): ShapeEstimate | undefined {
  const rows = readRows(SHAPE, inputs.shape ?? []);
  if (band.method !== 'joint' || rows.length === 0) return undefined;
  const { band_mhz, mode, change, width_exponent, width_bend, cause, repeats } = readColumns(
    SHAPE_MODES,
    inputs.shape_modes ?? [],
  );
  const own = [...band_mhz.keys()].filter((row) => band_mhz[row] === band.band_mhz);
  const modes = [...groupBy(own, (row) => mode[row]).values()];
  const errors = [...groupBy(modes, ([first]) => cause?.values[cause.codes[first]] ?? 'the fit')].map(
    ([name, alike]) => ({
      cause: name,
      repeats: repeats?.[alike[0][0]] === 1,
      changes: alike.map((at) =>
        Float64Array.of(...at.map((row) => change[row]), width_exponent?.[at[0]] ?? 0, width_bend?.[at[0]] ?? 0),
      ),
    }),
  );
  return { shape: shapeOfRows(band.band_mhz, rows), errors };
}
