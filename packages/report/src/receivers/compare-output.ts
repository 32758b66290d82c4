// A comparison of two results, for the terminal and as files.
import { jsonText } from '../calibration/json';
import { formatComparison } from '../compare';
import { comparisonPlots } from '../compare/comparison-chart';
import { toPng } from '../figures/png';
import { markedSimulated } from '../plot/plot';
import { wideSvg } from '../plot/plot-svg';
import { type ResultFile, textFile } from '../result-file';
import type { ResultComparison } from './compare';
import { plotOfReceiver } from './label-figure';
import { pathOfReceiver } from './views';

export function formatResultComparison(comparison: ResultComparison): string {
  const tables = comparison.receivers?.map(
    (own) => `Receiver ${own.name.replace(/\p{Cc}/gu, ' ')}\n${formatComparison(own)}`,
  );
  return tables?.join('\n\n') ?? formatComparison(comparison);
}

/** The comparison as JSON, and each receiver's figure as SVG and PNG. `simulated` is whether either result is. */
export async function resultComparisonFiles(comparison: ResultComparison, simulated: boolean): Promise<ResultFile[]> {
  const files = [textFile('comparison.json', jsonText(comparison))];
  for (const [i, own] of (comparison.receivers ?? [comparison]).entries()) {
    const [top, ...rest] = comparisonPlots(own).map((plot) => markedSimulated(plot, simulated));
    const svg = wideSvg('name' in own ? plotOfReceiver(top, own.name) : top, ...rest);
    files.push(textFile(pathOfReceiver('comparison.svg', i), svg), {
      path: pathOfReceiver('comparison.png', i),
      content: await toPng(svg),
    });
  }
  return files;
}
