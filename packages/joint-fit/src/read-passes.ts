// From the stage's tables to the passes of one band.
import { airOf, type AntennaModel, asStepped, observationsOf, type PassInput, skyFrameOf } from '@driftbeam/beam-model';
import {
  ANGLES,
  type Band,
  LEVELS,
  type PASS_FITS,
  PASS_FRAMES,
  PASSES,
  readColumns,
  WEATHER,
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
  const facts = new Map(readRows(PASSES, inputs.passes).map((row) => [row.pass, row]));
  const frames = new Map(
    readRows(PASS_FRAMES, inputs.pass_frames ?? []).map((row) => [row.pass, skyFrameOf(row, antenna.tiltDeg)]),
  );
  const weather = inputs.weather?.length ? airOf(readColumns(WEATHER, inputs.weather)) : undefined;
  const levels = groupBy(
    readRows(LEVELS, inputs.levels).filter((level) => level.band_mhz === band.band_mhz),
    (level) => level.pass,
  );
  const angles = readGroups(ANGLES, inputs.angles, 'pass');
  return fits.flatMap(({ pass, source, peak_excess }) => {
    const [columns, own] = [angles.get(pass), levels.get(pass)];
    if (!columns || !own) return [];
    const known = facts.get(pass);
    return {
      data: observationsOf(antenna, band, pass, asStepped(columns, antenna.nominalScanDeg), own, {
        frame: frames.get(pass),
        weather,
      }),
      source,
      sourceSizeDeg: known?.source_size_deg ?? 0,
      isDisc: (known?.source_disc_deg ?? 0) > 0,
      raDeg: known?.ra_deg,
      decDeg: known?.dec_deg,
      centroidSigmaDeg: known?.centroid_sigma_deg,
      ut1SigmaS: known?.ut1_sigma_s,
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
