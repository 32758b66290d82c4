// The words that the terminal, the page and comparison.json share.
import { counted, formatValue } from '../../wording';
import { signed } from '../comparison-text';
import type { JudgedFigure } from './judge-track';
import { ratioOf } from './significance';
import type { Measured, Series, SeriesFigure, SeriesResult, Step } from './types';

const dateOf = (utc: string | null): string => utc?.slice(0, 10) ?? 'no date';

function between(fromUtc: string, toUtc: string): string {
  const short =
    dateOf(fromUtc) === dateOf(toUtc) ? (utc: string) => `${utc.slice(0, 16).replace('T', ' ')} UTC` : dateOf;
  return `between ${short(fromUtc)} and ${short(toUtc)}`;
}

export function findingOf(figure: JudgedFigure, results: readonly SeriesResult[]): string {
  const size = ({ value, sigma }: Measured): string => signed(formatValue(value, sigma, figure.unit));
  const latest = figure.points.findLast(({ expected }) => expected !== null)?.result;
  function stepWords(step: Step): string {
    const isSure = step.earliest_utc === step.after_utc && step.latest_utc === step.before_utc;
    const range = isSure ? '' : ` (at most ${between(step.earliest_utc, step.latest_utc)})`;
    const alone = step.first_result === latest ? ', in the latest result alone' : '';
    return `a step of ${size(step)} ${between(step.after_utc, step.before_utc)}${range}${alone}`;
  }
  if (figure.verdict === 'cannot tell') {
    return [...new Set(figure.points.flatMap((point) => point.left_out ?? []))].join('; ');
  }
  return [
    ...figure.steps.map(stepWords),
    ...(figure.trend_per_day ? [`a trend of ${size(figure.trend_per_day)} a day`] : []),
    ...(figure.step_or_trend ? ['the results cannot tell a step from a trend'] : []),
    ...figure.outliers.map(
      (one) => `${results[one.result].path} is ${size(one)} from the rest${one.passed ? ', which did not last' : ''}`,
    ),
  ].join('; ');
}

export const titleOf = ({ label, receiver }: SeriesFigure): string =>
  receiver === undefined ? label : `${receiver}: ${label}`;

/** A directivity is in dBi, though its changes are in dB. */
export const unitOf = ({ name, unit }: SeriesFigure): 'deg' | 'dB' | 'dBi' => (name.endsWith('_dbi') ? 'dBi' : unit);

export const commonText = (figure: SeriesFigure): string =>
  figure.common ? formatValue(figure.common.value, figure.common.sigma, unitOf(figure)) : '';

export function scatterText({ scatter }: SeriesFigure): string {
  if (!scatter) return '';
  return `${ratioOf(scatter).toFixed(1)} σ, ${{ fits: 'fits', larger: 'too large', smaller: 'small' }[scatter.verdict]}`;
}

export function temperatureText({ temperature }: SeriesFigure): string {
  if (!temperature) return '';
  const { value, sigma } = temperature.deg_per_kelvin;
  return `brought to ${temperature.reference_c.toFixed(1)} °C by ${signed(formatValue(value, sigma, 'deg'))} a kelvin`;
}

export function subjectOf({ results, layout }: Series): string {
  const antennas = [...new Set(results.map(({ antenna }) => antenna))].join(', ');
  return `${counted(results.length, 'result')} of ${antennas}${layout === 'side by side' ? ' side by side' : ''}`;
}

export function spanOf({ results }: Series): string {
  const dates = results.map(({ time_utc }) => dateOf(time_utc)).sort();
  return [...new Set([dates[0], dates[dates.length - 1]])].join(' to ');
}

/** Such as "30 results of irkutsk-isr, 2026-03-01 to 2026-03-30". */
export const basisOf = (series: Series): string => `${subjectOf(series)}, ${spanOf(series)}`;

export function headlineOf({ verdict, figures, layout }: Series): string {
  const count = (wanted: string): number => figures.filter((figure) => figure.verdict === wanted).length;
  if (verdict === 'cannot tell') return 'Cannot tell: no figure has error bars in two results that are alike.';
  const judged = counted(figures.length - count('cannot tell'), 'figure');
  const open = count('cannot tell') > 0 ? `; cannot tell for ${count('cannot tell')} more` : '';
  if (verdict === 'changed') return `Changed: ${count('changed')} of ${judged}${open}.`;
  return layout === 'over time'
    ? `No change found: no step or trend in ${judged}${open}.`
    : `No change found: the results agree on ${judged}${open}.`;
}
