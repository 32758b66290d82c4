import type { StageContext, StageInputs } from '@driftbeam/core';
import type { Calibration } from './calibration/types';
import { allCharts } from './figures/charts';
import { toSvg } from './figures/render';
import { type DrawnChart, pageOf } from './page/page';
import { PAGE_PATH, type ResultFile, textFile } from './result-file';
import { resultTables } from './tables/result-tables';

/** The files for people: the page, its figures and the Parquet tables. */
export async function fullReport(
  inputs: StageInputs,
  calibration: Calibration,
  progress: StageContext['progress'],
): Promise<ResultFile[]> {
  const charts: DrawnChart[] = [];
  for (const chart of allCharts(inputs, calibration)) {
    await progress(`drawing ${chart.name}`);
    charts.push({ ...chart, ...textFile(`figures/${chart.name}.svg`, await toSvg(chart.spec)) });
  }
  await progress('writing tables');
  const tables = await resultTables(inputs, calibration);
  return [textFile(PAGE_PATH, pageOf(calibration, charts, tables)), ...charts, ...tables.files];
}
