// A scan law on the raster of frequencies that channels are taken from.
import { InputError, nominalKStr, scanAngleDeg, type ScannedGeometry } from '@driftbeam/core';

const LEAST_DEFAULT_STEPS = 512;
const MOST_STEPS = 100_000;

/** What an earlier result says. */
export interface MeasuredLaw {
  /** For the forward feed; NaN where the result is not to be trusted. */
  scanDeg(frequencyMhz: number): number;
  turnDeg: number;
  /** The temperature of the air at which the law holds, and its change from there, where the result gives them. */
  referenceC?: number;
  degPerKelvin?: number;
}

export interface LawPoint {
  /** The frequency in raster steps. */
  step: number;
  frequencyMhz: number;
  scanDeg: number;
  trusted: boolean;
}

/** The raster's points of the band at which the description's law gives a beam. */
export function nominalPoints({ band, scan_law }: ScannedGeometry, givenRasterMhz?: number): LawPoint[] {
  const spanMhz = band.high_mhz - band.low_mhz;
  const rasterMhz = givenRasterMhz ?? 2 ** Math.floor(Math.log2(spanMhz / LEAST_DEFAULT_STEPS));
  const first = Math.ceil(band.low_mhz / rasterMhz);
  const length = Math.floor(band.high_mhz / rasterMhz) - first + 1;
  if (length < 3 || length > MOST_STEPS) {
    throw new InputError(`the band must hold from 3 to ${MOST_STEPS} steps of the raster, not ${length}`, {
      file: '--raster-mhz',
      remedy: "Give the receiver's tuning step in MHz.",
    });
  }
  const kStr = nominalKStr(scan_law);
  const points = Array.from({ length }, (_, i) => {
    const frequencyMhz = Number(((first + i) * rasterMhz).toPrecision(14));
    return { step: first + i, frequencyMhz, scanDeg: scanAngleDeg(scan_law, kStr, frequencyMhz), trusted: true };
  }).filter(({ scanDeg }) => Number.isFinite(scanDeg));
  if (points.length > 1) return points;
  throw new InputError("the antenna's scan law gives no beam in its band", { remedy: 'Check scan_law and band.' });
}

/** Beyond its trusted part, the measured law goes on parallel to the nominal one. */
export function measuredPoints(nominal: LawPoint[], measured: MeasuredLaw): LawPoint[] {
  const shiftsDeg = nominal.map(({ frequencyMhz, scanDeg }) => measured.scanDeg(frequencyMhz) - scanDeg);
  return nominal.map((point, i) => {
    let shiftDeg = shiftsDeg[i];
    for (let away = 1; Number.isNaN(shiftDeg) && away < nominal.length; away++) {
      shiftDeg = [shiftsDeg[i - away], shiftsDeg[i + away]].find(Number.isFinite) ?? NaN;
    }
    return { ...point, scanDeg: point.scanDeg + shiftDeg, trusted: !Number.isNaN(shiftsDeg[i]) };
  });
}

/** The lowest frequency at which the law gives an angle, and the point just below it. */
export function invert(law: LawPoint[], scanDeg: number): { index: number; frequencyMhz: number } | undefined {
  const index = law.findIndex((point, i) => (point.scanDeg - scanDeg) * (law[i + 1]?.scanDeg - scanDeg) <= 0);
  if (index < 0) return undefined;
  const [low, high] = [law[index], law[index + 1]];
  const share = (scanDeg - low.scanDeg) / (high.scanDeg - low.scanDeg);
  return { index, frequencyMhz: low.frequencyMhz + share * (high.frequencyMhz - low.frequencyMhz) };
}

/** The run of points about `index` that spans a range of angles, as far as the band allows. */
export function runAround(law: LawPoint[], index: number, lowDeg: number, highDeg: number): LawPoint[] {
  const inside = ({ scanDeg }: LawPoint): boolean => scanDeg >= lowDeg && scanDeg <= highDeg;
  let [first, last] = [index, index + 1];
  while (first > 0 && inside(law[first])) first--;
  while (last < law.length - 1 && inside(law[last])) last++;
  return law.slice(first, last + 1);
}

/** Evenly spaced channels that span a run, as few as keep neighbouring beams within `spacingDeg`. */
export function evenChannels(law: LawPoint[], run: LawPoint[], spacingDeg: number): LawPoint[] {
  const steepestDeg = run.reduce(
    (most, point, i) => Math.max(most, Math.abs(point.scanDeg - run[i - 1]?.scanDeg) || 0),
    0,
  );
  const stride = Math.max(1, Math.min(Math.floor(spacingDeg / steepestDeg), run.length >> 1));
  const [first, last] = [run[0].step, run[run.length - 1].step];
  // Multiples of the stride keep the list the same from one day to the next.
  return law.filter(({ step }) => step % stride === 0 && step > first - stride && step < last + stride);
}
