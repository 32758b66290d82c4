import type { Calibration } from '../calibration/types';
import type { Chart } from '../figures/chart';
import { PROVENANCE_PLACE } from '../provenance';
import type { ResultTables } from '../tables/result-tables';
import { basisOf } from '../wording';
import { inputsSection, listing } from './inputs';
import { type Content, markup } from './markup';
import { STYLE } from './style';
import { verdictSection } from './verdict';

export type DrawnChart = Chart & { path: string; content: Uint8Array };

const SECTION_TITLES: Record<Chart['section'], string> = {
  recordings: 'Recorded power',
  law: 'Scan law',
  pattern: 'Pattern',
};

function figureSections(charts: readonly DrawnChart[]): Content {
  return Object.entries(SECTION_TITLES).map(([section, title]) => {
    // As an image, each SVG keeps its own ids and can run nothing.
    const figures = charts
      .filter((chart) => chart.section === section)
      .map(
        ({ name, caption, path, content }) => markup`<figure id="${name}"><div class="scroll">
<img alt="${caption}" src="data:image/svg+xml;base64,${Buffer.from(content).toString('base64')}"></div>
<figcaption>${caption} <code>${path}</code></figcaption></figure>\n`,
      );
    return figures.length > 0 ? markup`<h2>${title}</h2>\n${figures}` : '';
  });
}

/** report.html: one file, with no script and nothing to fetch. */
export function pageOf(calibration: Calibration, charts: readonly DrawnChart[], tables: ResultTables): string {
  const { name, kind } = calibration.antenna;
  const tableRows = tables.files.map(({ path, description }) => [markup`<code>${path}</code>`, description]);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>${name}: beam calibration</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${name}</h1>
<p class="quiet">Beam calibration of a ${kind} antenna: ${basisOf(calibration)}</p>
${verdictSection(calibration)}
${figureSections(charts)}
${inputsSection(calibration)}
<h2>Files and provenance</h2>
${listing('Tables beside this page', ['File', 'Content'], tableRows)}
${tables.remark && markup`<p>${tables.remark}</p>`}
<h3>Version, input hashes and options</h3>
${PROVENANCE_PLACE}
</body>
</html>
`.text;
}
