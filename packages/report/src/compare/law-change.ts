import { maxBy, sum } from '@driftbeam/numerics';
import { type Change, combined, judge, LAW_SHIFT_THRESHOLD_SIGMAS, type Subject, untested } from './change';
import type { Compared } from './compared';

type Table = Compared['scan_law']['table'];
type LawPoint = Table[number] & { scan_deg: number };

export interface LawDifference {
  frequency_mhz: number;
  a_deg: number;
  b_deg: number;
  change_deg: number;
  sigma_deg: number | null;
  observed_a: boolean;
  observed_b: boolean;
}

const SAME_MHZ = 1e-6;

export const isShared = (point: LawDifference): boolean => point.observed_a && point.observed_b;

/** The law at a frequency, interpolated where the table has other steps. The search starts at the row `from`. */
function interpolate(table: Table, frequencyMhz: number, from: number): [LawPoint | undefined, next: number] {
  let next = from;
  while (next < table.length && table[next].frequency_mhz < frequencyMhz - SAME_MHZ) next++;
  const high = table[next];
  const low = high && high.frequency_mhz > frequencyMhz + SAME_MHZ ? table[next - 1] : high;
  if (!low || low.scan_deg === null || high.scan_deg === null) return [undefined, next];
  const share = low === high ? 0 : (frequencyMhz - low.frequency_mhz) / (high.frequency_mhz - low.frequency_mhz);
  const between = (start: number, end: number): number => start + share * (end - start);
  const sigma = (key: 'sigma_deg' | 'sigma_repeat_deg'): number | null =>
    low[key] && high[key] ? between(low[key], high[key]) : null;
  const point = {
    frequency_mhz: frequencyMhz,
    scan_deg: between(low.scan_deg, high.scan_deg),
    sigma_deg: sigma('sigma_deg'),
    sigma_repeat_deg: sigma('sigma_repeat_deg'),
    observed: low.observed && high.observed,
  };
  return [point, next];
}

export const lawPointAt = (table: Table, frequencyMhz: number): LawPoint | undefined =>
  interpolate(table, frequencyMhz, 0)[0];

/** B's law less A's at each of A's frequencies. */
export function lawDifferences(a: Table, b: Table): LawDifference[] {
  let from = 0;
  return a.flatMap(({ frequency_mhz, scan_deg, sigma_deg, observed }) => {
    const [other, next] = interpolate(b, frequency_mhz, from);
    from = next;
    if (!other || scan_deg === null) return [];
    return {
      frequency_mhz,
      a_deg: scan_deg,
      b_deg: other.scan_deg,
      change_deg: other.scan_deg - scan_deg,
      sigma_deg: combined(sigma_deg, other.sigma_deg),
      observed_a: observed,
      observed_b: other.observed,
    };
  });
}

/** The mean change over the channels that both observed, and the change at the one where it is most significant. */
export function lawChanges(differences: readonly LawDifference[], obstacle?: string): Change[] {
  const shared = differences.filter(isShared);
  const whole: Subject = { name: 'law_mean_deg', label: 'Law, mean', unit: 'deg', frequency_mhz: null };
  const channel: Subject = { ...whole, name: 'law_worst_deg', label: 'Law, worst channel' };
  if (shared.length === 0) return [whole, channel].map((row) => untested(row, null, null, 'no shared channels'));
  const mean = (pick: (point: LawDifference) => number): number => sum(shared.map(pick)) / shared.length;
  // Neighbouring channels share their errors, so these do not average down. The mean of the sigmas is the sigma
  // of the mean when they are wholly correlated, and no correlation can make it larger.
  const meanSigma = mean((point) => point.sigma_deg ?? NaN) || null;
  const worst = maxBy(shared, (point) => Math.abs(point.change_deg) / ((meanSigma && point.sigma_deg) ?? 1));
  const [meanA, meanB] = [mean((point) => point.a_deg), mean((point) => point.b_deg)];
  return [
    judge({ ...whole, threshold_sigmas: LAW_SHIFT_THRESHOLD_SIGMAS }, meanA, meanB, meanSigma, obstacle),
    judge({ ...channel, frequency_mhz: worst.frequency_mhz }, worst.a_deg, worst.b_deg, worst.sigma_deg, obstacle),
  ];
}
