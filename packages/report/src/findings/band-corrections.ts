import { azelToLocal, cosDeg, dotProduct, PASS_FRAMES, readRows, SOLUTION, type Vector3 } from '@driftbeam/core';
import type { Beam } from '../calibration/types';
import type { ReportPart } from '../receivers/parts';
import { type Correction, correctionAt } from './pointing-correction';

/** Passes nearer to each other than this on the sky share a row. */
const SAME_PLACE_DEG = 5;

const placeOf = ({ at }: Correction): Vector3 => azelToLocal(at.azimuthDeg, at.elevationDeg);

/** For each band, the correction at each place where it was measured. The main band comes first. */
export function bandCorrections({ inputs, calibration }: ReportPart): { beam: Beam; corrections: Correction[] }[] {
  const frames = new Map(readRows(PASS_FRAMES, inputs.pass_frames ?? []).map((frame) => [frame.pass, frame]));
  return readRows(SOLUTION, inputs.solution).map(({ band_mhz }, i) => {
    const beam = calibration.bands[i];
    const corrections: Correction[] = [];
    for (const pass of calibration.passes.filter((one) => one.band_mhz === band_mhz)) {
      const frame = frames.get(pass.pass);
      const own = frame && correctionAt(beam, frame);
      if (own && !corrections.some((other) => dotProduct(placeOf(other), placeOf(own)) > cosDeg(SAME_PLACE_DEG)))
        corrections.push(own);
    }
    return { beam, corrections };
  });
}
