import { jsonText } from '../calibration/json';
import { toPng } from '../figures/png';
import { toSvg } from '../figures/render';
import { type ResultFile, textFile } from '../result-file';
import type { Comparison } from './comparison';
import { comparisonChart } from './comparison-chart';

/** The comparison as JSON, and its figure as SVG and PNG. */
export async function comparisonFiles(comparison: Comparison): Promise<ResultFile[]> {
  const svg = await toSvg(comparisonChart(comparison));
  return [
    textFile('comparison.json', jsonText(comparison)),
    textFile('comparison.svg', svg),
    { path: 'comparison.png', content: await toPng(svg) },
  ];
}
