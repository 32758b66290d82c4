// The result states the law as a polynomial in MHz, which loses digits fast as its degree rises. So it is the lowest
// polynomial that follows the fitted series well within its repeatable error, and what it misses is added to that error.
import { DEG_PER_RAD, scanSine } from '@driftbeam/core';
import { extent, maxBy } from '@driftbeam/numerics';
import { dot, fitLinear, squareFactor } from '@driftbeam/solver';
import { allowedBudget, type BudgetEntry, fittedBudget, roughCircumstances, totalSigma } from '../budget/budget';
import { scanLaw } from '../terms/scan-law';
import type { FittedBand } from './fit-band';
import { valuesIn } from './slots';

const DEGREES = [2, 3, 4, 5, 6, 7, 8];
/** A miss of this size adds 4 % to the sigma. */
const GOOD_ENOUGH_SIGMAS = 0.3;
const CHECK_POINTS = 200;

export interface StatedLaw {
  kStr: number[];
  budgetAt(frequencyMhz: number): BudgetEntry[];
}

/** Undefined for an antenna with no law. */
export function stateLaw({ model, errors, doubts }: FittedBand): StatedLaw | undefined {
  const { antenna, band, law } = model;
  const slot = model.slotOf(scanLaw);
  if (!law || !slot) return undefined;
  const { low_mhz: lowMhz, high_mhz: highMhz } = band;
  const terms = valuesIn(slot, model.shared);
  const lawErrors = errors.map((source) => ({
    ...source,
    changes: squareFactor(source.changes.map((change) => valuesIn(slot, change))).filter((change) =>
      change.some(Boolean),
    ),
  }));
  const allowed = allowedBudget(
    antenna,
    'scan_deg',
    roughCircumstances({ ...band, doubt: Math.max(band.doubt || 0, doubts.share) }),
  );
  /** In degrees at broadside. */
  const budgetAt = (f: number): BudgetEntry[] => {
    const slopes = Float64Array.from(law.slopesAt(f), (slope) => DEG_PER_RAD * slope);
    return [...fittedBudget(lawErrors, (change) => dot(change, slopes)), ...allowed];
  };
  const missAt = (kStr: readonly number[], f: number): number =>
    scanSine(law.description, kStr, f) - law.sineAt(f, terms);
  const frequencies = Array.from(
    { length: CHECK_POINTS + 1 },
    (_, i) => lowMhz + ((highMhz - lowMhz) * i) / CHECK_POINTS,
  );
  const sigmas = frequencies.map((f) => totalSigma(budgetAt(f).filter(({ repeats }) => !repeats)) / DEG_PER_RAD);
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
    budgetAt(f) {
      const miss = { cause: 'the stated polynomial', repeats: false, sigma: DEG_PER_RAD * Math.abs(missAt(kStr, f)) };
      const cosine = Math.sqrt(1 - scanSine(law.description, kStr, f) ** 2);
      return [...budgetAt(f), miss].map((entry) => ({ ...entry, sigma: entry.sigma / cosine }));
    },
  };
}
