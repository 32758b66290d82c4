// The result states the law as a polynomial in MHz, which loses digits fast as its degree rises. So it is the lowest
// polynomial that follows the fitted series well within its error, and what it misses is added to that error.
import { DEG_PER_RAD, type ScannedGeometry, scanSine, sinDeg } from '@driftbeam/core';
import { extent, fitLinear, maxBy, sigmaOf } from '@driftbeam/numerics';
import type { LawModel } from './law-model';
import type { BandModel } from './model';

const DEGREES = [2, 3, 4, 5, 6, 7, 8];
const GOOD_ENOUGH_SIGMAS = 0.3;
const CHECK_POINTS = 200;
/** No number of passes averages these away: the error of a source's apparent place, and of a spline's peak. */
const POSITION_ERROR_DEG = 0.5 / 3600;
const PEAK_ERROR_WIDTHS = 2.5e-4;
/** The slope of the broad side drags each peak. Where that side is only assumed, the peaks are about this unsure. */
const ASSUMED_SIDE_ERROR_WIDTHS = 0.07;

/** What the error of the law has beyond the fit's own, as a direction cosine. */
export const lawErrorFloor = ({ band, widths }: BandModel): number =>
  Math.hypot(
    sinDeg(POSITION_ERROR_DEG),
    widths.scan * (band.cross_form === 'unmeasured' ? ASSUMED_SIDE_ERROR_WIDTHS : PEAK_ERROR_WIDTHS),
  );

export interface StatedLaw {
  kStr: number[];
  sigmaDegAt(frequencyMhz: number): number;
}

/** As many modes as there are terms, with the same covariance. Rotations keep the digits that its matrix would lose. */
function fewestModes(modes: readonly Float64Array[]): Float64Array[] {
  const { length } = modes[0];
  const few = Array.from({ length }, () => new Float64Array(length));
  for (const mode of modes) {
    const rest = mode.slice();
    few.forEach((kept, j) => {
      if (rest[j] === 0) return;
      const radius = Math.hypot(kept[j], rest[j]);
      const [cosine, sine] = [kept[j] / radius, rest[j] / radius];
      for (let k = j; k < length; k++) {
        const before = kept[k];
        kept[k] = cosine * before + sine * rest[k];
        rest[k] = cosine * rest[k] - sine * before;
      }
    });
  }
  return few;
}

/** `modes` are independent one-sigma changes of the terms. */
export function stateLaw(
  antenna: ScannedGeometry,
  law: LawModel,
  [lowMhz, highMhz]: readonly [number, number],
  terms: Float64Array,
  modes: readonly Float64Array[],
  floor: number,
): StatedLaw {
  const fewModes = fewestModes(modes);
  const sigmaAt = (f: number): number =>
    Math.hypot(
      floor,
      sigmaOf(fewModes, (mode) => law.changeAt(f, mode)),
    );
  const missAt = (kStr: readonly number[], f: number): number =>
    scanSine(antenna.scan_law, kStr, f) - law.sineAt(f, terms);
  const frequencies = Array.from(
    { length: CHECK_POINTS + 1 },
    (_, i) => lowMhz + ((highMhz - lowMhz) * i) / CHECK_POINTS,
  );
  const sigmas = frequencies.map(sigmaAt);
  const tried: { kStr: number[]; worst: number }[] = [];
  for (const degree of DEGREES) {
    const fit = fitLinear(
      frequencies.map((f) => law.slopesAt(f).slice(0, degree + 1)),
      {
        observed: frequencies.map((f) => law.changeAt(f, terms)),
        relativeNoise: sigmas,
        noise: 1,
        start: terms.slice(0, degree + 1),
      },
    );
    const kStr = law.kStrOf(fit?.parameters ?? terms.subarray(0, degree + 1));
    const [, worst] = extent(frequencies.map((f, i) => Math.abs(missAt(kStr, f)) / sigmas[i]));
    tried.push({ kStr, worst });
    if (worst < GOOD_ENOUGH_SIGMAS) break;
  }
  const { kStr } = maxBy(tried, ({ worst }) => -worst);
  return {
    kStr,
    sigmaDegAt: (f) =>
      (DEG_PER_RAD * Math.hypot(sigmaAt(f), missAt(kStr, f))) / Math.sqrt(1 - scanSine(antenna.scan_law, kStr, f) ** 2),
  };
}
