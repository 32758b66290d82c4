import { column, csvLines, defineTable, tableOfRows } from '@driftbeam/core';
import { jsonText } from '../../calibration/json';
import { type ResultFile, textFile } from '../../result-file';
import { seriesPage } from './series-page';
import type { Series } from './types';

const POINTS = defineTable({
  name: 'comparison',
  description: 'One row for each figure of each result',
  columns: {
    figure: column('text', "The figure's name"),
    receiver: column('text', 'Empty if the results name none'),
    frequency_mhz: column('f64', 'Where the figure is given'),
    unit: column('text', 'deg or dB'),
    result: column('text', 'Its path'),
    time_utc: column('text', "The mean of its passes' times"),
    sources: column('text', 'What it observed'),
    temperature_c: column('f64', 'At which its law is stated'),
    stated: column('f64', 'The value in the result'),
    value: column('f64', 'The same at the common temperature'),
    sigma: column('f64', 'The error bar'),
    expected: column('f64', 'The common value, with the steps and the trend'),
    left_out: column('text', 'Why it took no part in the test'),
    verdict: column('text', 'On the figure as a whole'),
  },
});

function csvOf({ figures, results }: Series): string {
  const rows = figures.flatMap(({ name, receiver = '', frequency_mhz, unit, verdict, points }) =>
    points.map(({ result, stated, value, sigma, expected, left_out = '' }) => ({
      ...{ figure: name, receiver, frequency_mhz: frequency_mhz ?? NaN, unit, verdict },
      ...{ stated, value, sigma: sigma ?? NaN, expected: expected ?? NaN, left_out },
      result: results[result].path,
      time_utc: results[result].time_utc ?? '',
      sources: results[result].sources.join(' '),
      temperature_c: results[result].temperature_c ?? NaN,
    })),
  );
  return [...csvLines(POINTS, tableOfRows(POINTS, rows))].join('');
}

export async function seriesFiles(series: Series): Promise<ResultFile[]> {
  return [
    textFile('comparison.json', jsonText(series)),
    textFile('comparison.csv', csvOf(series)),
    textFile('comparison.html', await seriesPage(series)),
  ];
}
