import { maxBy, sum } from '@driftbeam/numerics';
import { type Change, combined, judge, type Subject, untested } from './change';
import type { Compared } from './compared';

type Table = Compared['scan_law']['table'];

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

/** B's law less A's at each of A's frequencies. B is interpolated where its table has other steps. */
export function lawDifferences(a: Table, b: Table): LawDifference[] {
  let next = 0;
  return a.flatMap(({ frequency_mhz, scan_deg, sigma_deg, observed }) => {
    while (next < b.length && b[next].frequency_mhz < frequency_mhz - SAME_MHZ) next++;
    const high = b[next];
    const low = high && high.frequency_mhz > frequency_mhz + SAME_MHZ ? b[next - 1] : high;
    if (!low || scan_deg === null || low.scan_deg === null || high.scan_deg === null) return [];
    const share = low === high ? 0 : (frequency_mhz - low.frequency_mhz) / (high.frequency_mhz - low.frequency_mhz);
    const between = (from: number, to: number): number => from + share * (to - from);
    const bDeg = between(low.scan_deg, high.scan_deg);
    return {
      frequency_mhz,
      a_deg: scan_deg,
      b_deg: bDeg,
      change_deg: bDeg - scan_deg,
      sigma_deg: combined(sigma_deg, low.sigma_deg && high.sigma_deg && between(low.sigma_deg, high.sigma_deg)),
      observed_a: observed,
      observed_b: low.observed && high.observed,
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
    judge(whole, meanA, meanB, meanSigma, obstacle),
    judge({ ...channel, frequency_mhz: worst.frequency_mhz }, worst.a_deg, worst.b_deg, worst.sigma_deg, obstacle),
  ];
}
