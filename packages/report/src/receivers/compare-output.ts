// A comparison of several receivers, for the terminal and as files.
import { jsonText } from '../calibration/json';
import { comparisonFiles, formatComparison } from '../compare';
import { comparisonChart } from '../compare/comparison-chart';
import { toPng } from '../figures/png';
import { toSvg } from '../figures/render';
import { type ResultFile, textFile } from '../result-file';
import type { ResultComparison } from './compare';
import { specOfReceiver } from './label-figure';
import { pathOfReceiver } from './views';

export function formatResultComparison(comparison: ResultComparison): string {
  const tables = comparison.receivers?.map(
    (own) => `Receiver ${own.name.replace(/\p{Cc}/gu, ' ')}\n${formatComparison(own)}`,
  );
  return tables?.join('\n\n') ?? formatComparison(comparison);
}

export async function resultComparisonFiles(comparison: ResultComparison): Promise<ResultFile[]> {
  if (!comparison.receivers) return comparisonFiles(comparison);
  const files = [textFile('comparison.json', jsonText(comparison))];
  for (const [i, own] of comparison.receivers.entries()) {
    const svg = await toSvg(specOfReceiver(comparisonChart(own), own.name));
    files.push(textFile(pathOfReceiver('comparison.svg', i), svg), {
      path: pathOfReceiver('comparison.png', i),
      content: await toPng(svg),
    });
  }
  return files;
}
