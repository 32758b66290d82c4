import type { Antenna, StageContext, StageInputs } from '@driftbeam/core';
import type { Calibration } from './calibration/types';
import { exportFiles } from './exports/exports';
import { allCharts } from './figures/charts';
import { toPng } from './figures/png';
import { toSvg } from './figures/render';
import { type DrawnChart, pageOf } from './page/page';
import { PAGE_PATH, type ResultFile, textFile } from './result-file';
import { resultTables } from './tables/result-tables';

/** The files for people: the page, its figures, the Parquet tables and the exports. */
export async function fullReport(
  inputs: StageInputs,
  calibration: Calibration,
  antenna: Antenna,
  progress: StageContext['progress'],
): Promise<ResultFile[]> {
  const charts: DrawnChart[] = [];
  for (const chart of allCharts(inputs, calibration, antenna)) {
    await progress(`drawing ${chart.name}`);
    charts.push({ ...chart, ...textFile(`figures/${chart.name}.svg`, await toSvg(chart.spec)) });
  }
  // The thread pool draws these while the tables are written.
  const pngs = Promise.all(
    charts.map(async ({ name, content }) => ({ path: `figures/${name}.png`, content: await toPng(content) })),
  );
  await progress('writing tables');
  const tables = await resultTables(inputs, calibration);
  tables.files.unshift(...exportFiles(inputs, calibration, antenna));
  return [textFile(PAGE_PATH, pageOf(calibration, charts, tables)), ...charts, ...(await pngs), ...tables.files];
}
