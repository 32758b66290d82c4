import { type Band, BUDGET, readRows, type StageInputs } from '@driftbeam/core';
import type { BudgetEntry, MeasuredFigure } from './types';

const PATHS: Record<string, string> = {
  scan_deg: 'scan_law.scan_deg',
  turn_deg: 'orientation.turn_deg',
  deg_per_kelvin: 'scan_law.temperature.deg_per_kelvin',
};

export const pathOf = (figure: string, band = 0): string =>
  PATHS[figure] ?? `${band > 0 ? `bands.${band}` : 'beam'}.${figure}`;

export function budgetOf(inputs: StageInputs, bands: readonly Band[]): BudgetEntry[] {
  const rows = readRows(BUDGET, inputs.budget ?? []);
  return bands.flatMap(({ band_mhz, method }, band) =>
    rows
      .filter((row) => method === 'joint' && row.band_mhz === band_mhz)
      .map(({ figure, cause, sigma, repeats }) => ({ figure: pathOf(figure, band), cause, sigma, repeats })),
  );
}

/** A figure with its sigma, and the repeatable part of that if the budget has the figure. */
export function measured(value: number, sigma: number, budget: readonly BudgetEntry[], path: string): MeasuredFigure {
  const own = budget.filter(({ figure }) => figure === path);
  if (own.length === 0 || !Number.isFinite(sigma)) return { value, sigma: Number.isFinite(sigma) ? sigma : null };
  return {
    value,
    sigma,
    sigma_repeat: Math.min(sigma, Math.hypot(...own.map((entry) => (entry.repeats ? 0 : entry.sigma)))),
  };
}
