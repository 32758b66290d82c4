import type { Band } from '@driftbeam/core';
import { type CovarianceFactor, sigmaOf } from '@driftbeam/solver';
import type { AntennaModel } from '../antennas/antenna-kind';
import type { Allowance, BudgetedFigure, Circumstances } from './allowance';
import { COMMON_ALLOWANCES } from './common';

const allowancesOf = (antenna: AntennaModel): Allowance[] => [...COMMON_ALLOWANCES, ...antenna.allowances];

/** For the figures whose allowances need no more than the band's first estimates. */
export const roughCircumstances = (band: Band): Circumstances => ({
  band,
  widthsDeg: { scan: band.rough_scan_width_deg, cross: band.rough_cross_width_deg },
  gaussian: { scan: band.scan_form === 'gaussian', cross: band.cross_form === 'gaussian' },
  sidelobes: { low: NaN, high: NaN },
  round: false,
  sourceSizeDeg: 0,
});

/** One cause's part of a covariance. */
export interface ErrorSource {
  cause: string;
  /** Whether another observation of the same sources, with the same description, has the same error. */
  repeats: boolean;
  changes: CovarianceFactor;
}

export type BudgetEntry = Omit<ErrorSource, 'changes'> & { sigma: number };

/** Causes under this share of a sigma are left out of its budget. A hundred of them would add 0.5 % to it. */
const LEAST_SHARE = 0.01;

export const fittedBudget = (
  errors: readonly ErrorSource[],
  quantity: (change: Float64Array) => number,
): BudgetEntry[] =>
  errors.map(({ cause, repeats, changes }) => ({ cause, repeats, sigma: sigmaOf(changes, quantity) }));

export const allowedBudget = (
  antenna: AntennaModel,
  figure: BudgetedFigure,
  circumstances: Circumstances,
): BudgetEntry[] =>
  allowancesOf(antenna).map(({ cause, changes, sigmas }) => ({
    cause,
    repeats: !changes,
    // The axes of the ellipse have the allowances of any width.
    sigma: sigmas(circumstances)[/^m.*_width_deg/.test(figure) ? 'cross_width_deg' : figure] ?? 0,
  }));

export const totalSigma = (budget: readonly BudgetEntry[]): number => Math.hypot(...budget.map(({ sigma }) => sigma));

/** The causes that matter, the largest first. Those that differ between observations are judged against their own total. */
export function mainCauses(budget: readonly BudgetEntry[]): BudgetEntry[] {
  const [all, differing] = [totalSigma(budget), totalSigma(budget.filter(({ repeats }) => !repeats))];
  return budget
    .filter(({ sigma, repeats }) => sigma > LEAST_SHARE * (repeats ? all : differing))
    .sort((a, b) => b.sigma - a.sigma);
}
