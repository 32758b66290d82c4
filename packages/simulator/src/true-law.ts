import { asinDeg, chi, DEG_PER_RAD, nominalKStr, type ScannedGeometry, scanSine } from '@driftbeam/core';
import type { Settings } from './options';
import { Random } from './random';

const PROBES = 101;

/** The nominal law with a seeded quadratic added to k_str, then a slow wave and a constant added to the angle. */
export function trueLaw({ scan_law, band }: ScannedGeometry, settings: Settings): (frequencyMhz: number) => number {
  const random = new Random(settings.antenna_seed, 'law');
  const [offset, slope, curvature] = [1, 0.7, 0.5].map((size) => size * random.normal());
  const [cycles, phaseRad] = [random.uniform(1, 2), random.uniform(0, 2 * Math.PI)];
  const kStr = nominalKStr(scan_law);
  const spanMhz = band.high_mhz - band.low_mhz;
  const placeOf = (frequencyMhz: number): number => (2 * (frequencyMhz - band.low_mhz)) / spanMhz - 1;
  const sineChange = (frequencyMhz: number): number => {
    const place = placeOf(frequencyMhz);
    return (offset + slope * place + curvature * place ** 2) * chi(scan_law, frequencyMhz);
  };
  const changesDeg = Array.from({ length: PROBES }, (_, i) => {
    const frequencyMhz = band.low_mhz + (spanMhz * i) / (PROBES - 1);
    return (
      (DEG_PER_RAD * Math.abs(sineChange(frequencyMhz))) / Math.sqrt(1 - scanSine(scan_law, kStr, frequencyMhz) ** 2)
    );
  });
  const scale = settings.law_deviation_deg / Math.max(...changesDeg.filter(Number.isFinite));
  return (frequencyMhz) =>
    asinDeg(scanSine(scan_law, kStr, frequencyMhz) + scale * sineChange(frequencyMhz)) +
    settings.law_ripple_deg * Math.sin(Math.PI * cycles * placeOf(frequencyMhz) + phaseRad) +
    settings.law_shift_deg;
}
