// Equations 1 to 5 of Medvedev et al.: sin(scan) = k_str(f) chi(f) - wavelength / d, for the forward feed.
import type { ScanLawDescription, SupportPoint } from '../config/antenna';
import { asinDeg, sinDeg } from './frames';

const wavelengthM = (law: ScanLawDescription, frequencyMhz: number): number =>
  law.speed_of_light_m_s / (frequencyMhz * 1e6);

/** Equation 3 of Medvedev et al.: the slow-wave factor of an infinite ribbed structure. */
export function chi(law: ScanLawDescription, frequencyMhz: number): number {
  if (!law.ribs) return 1;
  const { gap_m, thickness_m, height_m } = law.ribs;
  const depthRad = (2 * Math.PI * height_m) / wavelengthM(law, frequencyMhz);
  return Math.hypot(1, (gap_m / (gap_m + thickness_m)) * Math.tan(depthRad));
}

/** Equations 1, 2 and 4 of Medvedev et al. Beyond ±1 there is no beam. */
export function scanSine(law: ScanLawDescription, kStr: readonly number[], frequencyMhz: number): number {
  const k = kStr.reduce((sum, coefficient) => sum * frequencyMhz + coefficient, 0);
  return k * chi(law, frequencyMhz) - wavelengthM(law, frequencyMhz) / law.slot_spacing_m;
}

/** NaN where the law gives no beam. */
export function scanAngleDeg(law: ScanLawDescription, kStr: readonly number[], frequencyMhz: number): number {
  return asinDeg(scanSine(law, kStr, frequencyMhz));
}

/** Equation 5 of Medvedev et al.: the polynomial through the points, highest power first, as a sum of Lagrange's polynomials. */
export function kStrThrough(law: ScanLawDescription, points: readonly SupportPoint[]): number[] {
  const kStr = points.map(() => 0);
  for (const point of points) {
    const f = point.frequency_mhz;
    let term = [(sinDeg(point.scan_deg) + wavelengthM(law, f) / law.slot_spacing_m) / chi(law, f)];
    for (const { frequency_mhz: root } of points.filter((other) => other !== point)) {
      const factors = term;
      term = [...factors, 0].map((value, i) => (value - root * (factors[i - 1] ?? 0)) / (f - root));
    }
    term.forEach((value, i) => (kStr[i] += value));
  }
  return kStr;
}

export function nominalKStr(law: ScanLawDescription): number[] {
  return law.k_str ?? kStrThrough(law, law.support_points);
}
