import { FAILED_TEST_CAUSE } from '@driftbeam/beam-model';
import type { Calibration } from './types';

/** The warnings of a fault that was not mended, and that may be far larger than the error bars. */
const UNSETTLED = ['better-explanation', 'smoothed-readings', 'coarse-levels', 'clock-doubtful', 'volts'];

/** One poor pass in a season leaves the result sound. It does not where a failed test is the largest cause of error in a width. */
export function isInDoubt({ warnings, budget = [] }: Pick<Calibration, 'warnings' | 'budget'>): boolean {
  const widths = ['scan_width_deg', 'cross_width_deg'].flatMap(
    (name) => budget.find(({ figure }) => figure.endsWith(name)) ?? [],
  );
  const isPoor = warnings.some(({ code }) => code === 'poor-fit');
  return (
    warnings.some(({ code }) => UNSETTLED.includes(code)) ||
    (isPoor && (widths.length === 0 || widths.some(({ cause }) => cause === FAILED_TEST_CAUSE)))
  );
}
