// From the stage's tables to the passes of one band.
import { type AntennaModel, observationsOf, type PassInput } from '@driftbeam/beam-model';
import {
  ANGLES,
  type Band,
  LEVELS,
  type PASS_FITS,
  PASSES,
  readGroups,
  readRows,
  type Row,
  type StageInputs,
} from '@driftbeam/core';
import { groupBy } from '@driftbeam/numerics';

export function readPasses(
  inputs: StageInputs,
  antenna: AntennaModel,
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

/** Gives a function that names a pass and its files for the user. */
export function passLabeller(inputs: StageInputs): (pass: string) => string {
  const pieces = groupBy(readRows(PASSES, inputs.passes), (row) => row.pass);
  return (pass) => {
    const files = (pieces.get(pass) ?? []).map((row) => row.recording).sort();
    return `${pass} (${files[0]}${files.length > 1 ? ` and ${files.length - 1} more` : ''})`;
  };
}
