import { groupBy } from '@driftbeam/numerics';
import type { AnyBeamFigureName, BudgetEntry, Calibration } from '../calibration/types';
import { FIGURE_WORDS, formatMhz, formatSigma, type Unit } from '../wording';
import { type Content, markup } from './markup';
import { block } from './verdict';

/** A cause under this share of a sigma adds less than 3 % to it. */
const LEAST_SHARE = 0.25;
const MOST_CAUSES = 4;

const LAW_WORDS: Record<string, [label: string, unit: Unit]> = {
  scan_deg: ['Scan angle', 'deg'],
  turn_deg: ['Array azimuth (turn)', 'deg'],
  deg_per_kelvin: ['Change per kelvin', 'deg'],
};

const totalOf = (entries: readonly BudgetEntry[]): number => Math.hypot(...entries.map((entry) => entry.sigma));

function lineOf(path: string, entries: readonly BudgetEntry[]): Content[] {
  const name = path.slice(path.lastIndexOf('.') + 1);
  const [label, unit] = LAW_WORDS[name] ?? FIGURE_WORDS[name as AnyBeamFigureName] ?? [name, 'ratio'];
  const total = totalOf(entries);
  const ranked = entries.toSorted((a, b) => b.sigma - a.sigma);
  const main = ranked.filter(({ sigma }, i) => i === 0 || (i < MOST_CAUSES && sigma >= LEAST_SHARE * total));
  const rest = totalOf(ranked.slice(main.length));
  const causes = [
    ...main.map(({ cause, sigma, repeats }) => ({ sigma, words: `${cause}${repeats ? '\u00a0†' : ''}` })),
    ...(rest > 0 ? [{ sigma: rest, words: 'all others' }] : []),
  ].map(
    ({ sigma, words }) => markup`<span class="cause"><span>${formatSigma(sigma, unit, total)}</span> ${words}</span>`,
  );
  return [label, `± ${formatSigma(total, unit)}`, causes];
}

/** What each sigma is made of, band by band. */
export function budgetSection({ budget = [], bands }: Calibration): Content {
  const byBand = groupBy(budget, ({ figure }) => Number(/^bands\.(\d+)\./.exec(figure)?.[1] ?? 0));
  return [...byBand].map(([band, entries]) => {
    const lines = [...groupBy(entries, (entry) => entry.figure)].map(([path, own]) => lineOf(path, own));
    return block(`At ${formatMhz(bands[band].reference_frequency_mhz)}`, lines);
  });
}

export const BUDGET_NOTE = markup`<p class="quiet note">The causes add in quadrature. † marks an error that another observation of the same sources
would repeat, so more nights do not reduce it. <code>calibration.json</code> lists the smaller causes too.</p>`;
