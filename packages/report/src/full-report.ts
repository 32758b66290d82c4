import type { Antenna, StageContext, StageInputs } from '@driftbeam/core';
import type { Calibration } from './calibration/types';
import { exportFiles } from './exports/exports';
import { allCharts } from './figures/charts';
import { toPng } from './figures/png';
import type { Chart } from './figures/report-chart';
import type { DrawnChart } from './page/figure';
import { pageOf } from './page/page';
import { wideSvg } from './plot/plot-svg';
import { chartOfReceiver } from './receivers/label-figure';
import type { ReportPart } from './receivers/parts';
import { pathOfReceiver } from './receivers/views';
import { PAGE_PATH, type ResultFile, textFile } from './result-file';
import { type DescribedFile, resultTables } from './tables/result-tables';

function chartsOf(
  { name, inputs, calibration }: ReportPart,
  index: number,
  antenna: Antenna,
): (Chart & { receiver?: string })[] {
  // A figure's file may travel without the page.
  const remark = calibration.simulated ? ' (simulated)' : '';
  const charts = allCharts(inputs, calibration, antenna).map((chart) => ({
    ...chart,
    plot: { ...chart.plot, titles: chart.plot.titles.map((title) => title + remark) },
  }));
  return name === undefined
    ? charts
    : charts.map((chart) => ({ ...chartOfReceiver(chart, name, index), receiver: name }));
}

function exportsOf({ name, inputs, calibration }: ReportPart, index: number, antenna: Antenna): DescribedFile[] {
  return exportFiles(inputs, calibration, antenna, name).map(({ path, content, description }) => ({
    path: pathOfReceiver(path, index),
    content,
    description: name === undefined ? description : `Receiver ${name}. ${description}`,
  }));
}

/** The files for people: the page, its figures, the Parquet tables and the exports. */
export async function fullReport(
  inputs: StageInputs,
  calibration: Calibration,
  antenna: Antenna,
  progress: StageContext['progress'],
  parts: readonly ReportPart[] = [{ inputs, calibration }],
): Promise<ResultFile[]> {
  const charts: DrawnChart[] = [];
  const pngs: Promise<ResultFile>[] = [];
  for (const chart of parts.flatMap((part, i) => chartsOf(part, i, antenna))) {
    await progress(`drawing ${chart.name}`);
    const svg = wideSvg(chart.plot);
    charts.push({ ...chart, ...textFile(`figures/${chart.name}.svg`, svg) });
    // The thread pool draws it while the next figures and the tables are made.
    pngs.push(toPng(svg).then((content) => ({ path: `figures/${chart.name}.png`, content })));
  }
  await progress('writing tables');
  const tables = await resultTables(inputs, calibration);
  tables.files.unshift(...parts.flatMap((part, i) => exportsOf(part, i, antenna)));
  return [
    textFile(PAGE_PATH, pageOf(calibration, antenna, parts, charts, tables)),
    ...charts,
    ...(await Promise.all(pngs)),
    ...tables.files,
  ];
}
