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
  const pngs: Promise<ResultFile>[] = [];
  for (const chart of allCharts(inputs, calibration, antenna)) {
    await progress(`drawing ${chart.name}`);
    const svg = await toSvg(chart.spec);
    charts.push({ ...chart, ...textFile(`figures/${chart.name}.svg`, svg) });
    // The thread pool draws it while the next figures and the tables are made.
    pngs.push(toPng(svg).then((content) => ({ path: `figures/${chart.name}.png`, content })));
  }
  await progress('writing tables');
  const tables = await resultTables(inputs, calibration);
  tables.files.unshift(...exportFiles(inputs, calibration, antenna));
  return [
    textFile(PAGE_PATH, pageOf(calibration, charts, tables)),
    ...charts,
    ...(await Promise.all(pngs)),
    ...tables.files,
  ];
}
