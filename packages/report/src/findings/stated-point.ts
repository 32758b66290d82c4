import { maxBy } from '@driftbeam/numerics';
import type { Calibration, LawPoint } from '../calibration/types';

export const nearestPoint = (table: readonly LawPoint[], frequencyMhz: number): LawPoint =>
  maxBy(table, (point) => -Math.abs(point.frequency_mhz - frequencyMhz));

/** The law at the reference frequency or, where that was not observed, at the best observed one. */
export function bestObservedPoint({ scan_law: { table }, beam }: Calibration): LawPoint | undefined {
  const observed = table.filter((point) => point.observed);
  if (observed.length === 0) return undefined;
  const nearest = nearestPoint(table, beam.reference_frequency_mhz);
  if (nearest.observed) return nearest;
  const middle = observed[Math.floor(observed.length / 2)];
  return middle.sigma_deg ? maxBy(observed, (point) => -(point.sigma_deg ?? Infinity)) : middle;
}

/** The point of a frequency-scanned law that speaks for the result. One channel observes no stretch, and gives its own. */
export function statedPoint(calibration: Calibration): LawPoint {
  const { scan_law, transits, beam } = calibration;
  const channelMhz = transits.find((transit) => transit.used)?.frequency_mhz ?? beam.reference_frequency_mhz;
  return bestObservedPoint(calibration) ?? nearestPoint(scan_law.table, channelMhz);
}
