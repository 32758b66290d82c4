import { counted, formatMhz, formatValue } from '../wording';
import type { Change, Subject } from './change';
import type { Comparison } from './comparison';

/** Each row's label, with its frequency where several bands give the same figure. */
export const rowLabels = (changes: readonly Subject[]): string[] =>
  changes.map((row) =>
    row.frequency_mhz !== null && changes.some((other) => other !== row && other.name === row.name)
      ? `${row.label}, ${formatMhz(row.frequency_mhz)}`
      : row.label,
  );

export const signed = (text: string): string => (text.startsWith('-') ? text : `+${text}`);

export const sigmasText = (sigmas: number): string => signed(sigmas.toFixed(1).replace('-0.0', '0.0'));

function headline({ verdict, changes, threshold_sigmas }: Comparison): string {
  const count = (wanted: string): number => changes.filter((row) => row.verdict === wanted).length;
  const open = count('cannot tell') > 0 ? `; cannot tell for ${count('cannot tell')} more` : '';
  const beyond = `${count('changed') || 'none'} of ${counted(count('changed') + count('unchanged'), 'figure')}`;
  const own = changes.flatMap((row) => (row.threshold_sigmas ? ` (${row.threshold_sigmas} for the law's mean)` : []));
  return verdict === 'cannot tell'
    ? `Cannot tell: ${count('cannot tell')} of ${counted(changes.length, 'figure')} cannot be judged.`
    : `${verdict === 'changed' ? 'Changed' : 'No change found'}: ${beyond} moved by over ${threshold_sigmas} sigmas${own.join('')}${open}.`;
}

function remarkOn(row: Change): string {
  if (row.reason) return row.reason;
  if (row.name === 'law_mean_deg') return 'where both observed it';
  return row.name === 'law_worst_deg' && row.frequency_mhz ? `at ${formatMhz(row.frequency_mhz)}` : '';
}

/** Indented lines with the cells in columns, of which one is set to the right. */
export function alignedRows(rows: readonly string[][], rightColumn: number): string[] {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  const padded = (cell: string, k: number): string => cell[k === rightColumn ? 'padStart' : 'padEnd'](widths[k]);
  return rows.map((row) => `  ${row.map(padded).join('  ')}`.trimEnd());
}

/** The table for a terminal. Warnings are left to the caller. */
export function formatComparison(comparison: Comparison): string {
  const labels = rowLabels(comparison.changes);
  const rows = [
    ['', 'B less A', 'Sigmas', 'Verdict', ''],
    ...comparison.changes.map((row, i) => [
      labels[i],
      row.change === null ? '' : signed(formatValue(row.change, row.sigma, row.unit, 0.1)),
      row.sigmas === null ? '' : sigmasText(row.sigmas),
      row.verdict,
      remarkOn(row),
    ]),
  ];
  const sides = [comparison.a, comparison.b].map(
    ({ path, antenna, method, sources }, i) =>
      `${'AB'[i]}: ${path} (${antenna}, ${method} method, ${sources.join(', ')})`,
  );
  return [...sides, '', ...alignedRows(rows, 2), '', headline(comparison)]
    .map((line) => line.replace(/\p{Cc}/gu, ' '))
    .join('\n');
}
