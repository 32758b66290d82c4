import { alignedRows } from '../comparison-text';
import { basisOf, commonText, headlineOf, scatterText, temperatureText, titleOf } from './series-wording';
import type { Series } from './types';

/** The table for a terminal. Warnings are left to the caller. */
export function formatSeries(series: Series): string {
  const { figures } = series;
  const table = alignedRows(
    [
      ['', 'Results', 'Common value', 'Scatter', 'Verdict'],
      ...figures.map((one) => [titleOf(one), `${one.points.length}`, commonText(one), scatterText(one), one.verdict]),
    ],
    1,
  );
  const remarks = figures.flatMap((figure) =>
    [temperatureText(figure), figure.finding].filter(Boolean).map((remark) => `  ${titleOf(figure)}: ${remark}`),
  );
  return [basisOf(series), '', ...table, '', headlineOf(series), ...remarks]
    .map((line) => line.replace(/\p{Cc}/gu, ' '))
    .join('\n');
}
