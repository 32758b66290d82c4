// comparison.html: one file, with no script and nothing to fetch.
import { toSvg } from '../../figures/render';
import { type Content, Markup, markup } from '../../page/markup';
import { seriesChart } from './series-chart';
import {
  basisOf,
  commonText,
  headlineOf,
  scatterText,
  spanOf,
  subjectOf,
  temperatureText,
  titleOf,
  unitOf,
} from './series-wording';
import type { Series, SeriesFigure } from './types';

const STYLE = new Markup(`
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 920px; margin: 0 auto;
  padding: 24px 16px 48px; overflow-wrap: anywhere; }
h1 { font-size: 26px; line-height: 1.2; margin: 0; }
h2 { font-size: 20px; margin: 32px 0 8px; border-bottom: 2px solid; break-after: avoid; }
h3 { font-size: 15px; margin: 0; }
.quiet, figcaption, thead { color: #555; }
.note, figcaption, .results { font-size: 13px; }
.outcome, .warning { margin: 10px 0; padding: 6px 12px; border-left: 4px solid #808080; background: #f3f3f3; }
.outcome.unchanged { border-color: #0072b2; background: #eaf3f9; }
.outcome.changed { border-color: #b34700; background: #fbeee6; }
.outcome p { margin: 4px 0; }
.warning { border-color: #e69f00; background: #fdf6e7; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; font-weight: 400; padding: 4px 12px 4px 0; border-bottom: 1px solid #e2e2e2; }
.figures td, .short, thead th { white-space: nowrap; }
tr.changed { color: #b34700; }
tr.changed > * { font-weight: 600; }
.panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(320px, 100%), 1fr)); gap: 20px 32px; }
figure { margin: 0; break-inside: avoid; }
img { display: block; width: 100%; }
@media screen and (max-width: 640px) {
  h1 { font-size: 22px; }
  thead { display: none; }
  tbody tr { display: flex; flex-wrap: wrap; column-gap: 12px; padding: 4px 0; border-bottom: 1px solid #e2e2e2; }
  th, td { padding: 0; border: 0; }
  .figures tbody tr { display: grid; grid-template-columns: 1fr auto; }
  .figures tbody th { font-weight: 600; }
  .figures td:nth-child(odd) { text-align: right; }
  .figures td:nth-child(4) { display: none; }
  .figures td:last-child { grid-area: 1 / 2; }
  td[data-label]:not(:empty)::before { content: attr(data-label) ' '; color: #555; }
}
@page { margin: 16mm; }
@media print {
  body { padding: 0; font-size: 12px; print-color-adjust: exact; }
  h2 { font-size: 17px; margin-top: 18px; }
  h3 { font-size: 12px; }
  .note, figcaption, .results { font-size: 10px; }
  th, td { padding: 2px 10px 2px 0; }
  tr { break-inside: avoid; }
  .panels { grid-template-columns: 1fr 1fr; gap: 10px 32px; }
}
`);

const capitalised = (text: string): string => text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());

const headRow = (...heads: string[]): Content =>
  markup`<thead><tr>${heads.map((head) => markup`<th>${head}</th>`)}</tr></thead>`;

async function panelOf(series: Series, figure: SeriesFigure): Promise<Content> {
  const svg = Buffer.from(await toSvg(seriesChart(series, figure))).toString('base64');
  const bars = figure.points.some(({ sigma }) => sigma) ? `bars: ± ${figure.judged_by}` : '';
  const caption = [figure.verdict, figure.finding, temperatureText(figure), bars].filter(Boolean).join('; ');
  return markup`<figure><h3>${titleOf(figure)} (${unitOf(figure).replace('deg', '°')})</h3>
<img alt="${titleOf(figure)} in each result" src="data:image/svg+xml;base64,${svg}">
<figcaption>${capitalised(caption)}</figcaption></figure>\n`;
}

function figureTable({ figures }: Series): Content {
  const rows = figures.map(
    (
      figure,
    ) => markup`<tr class="${figure.verdict}"><th scope="row">${titleOf(figure)}</th><td>${commonText(figure)}</td>
<td data-label="scatter">${scatterText(figure)}</td><td>${figure.points.length}</td><td>${figure.verdict}</td></tr>\n`,
  );
  return markup`<table class="figures">${headRow('Figure', 'Common value', 'Scatter', 'Results', 'Verdict')}<tbody>${rows}</tbody></table>
<p class="quiet note">The common value is that before any step, and at the start of any trend. The scatter is the rms about
the fitted line, in error bars. One that is too large widens them.</p>`;
}

function resultTable({ results }: Series): Content {
  const hasAir = results.some(({ temperature_c }) => temperature_c !== null);
  const rows = results.map(({ path, time_utc, sources, method, temperature_c: airC }, i) => {
    const air = hasAir ? markup`<td class="short">${airC === null ? '' : `${airC.toFixed(1)} °C`}</td>` : '';
    return markup`<tr><td class="short">${i + 1}</td><td>${path}</td><td class="short">${time_utc?.slice(0, 16).replace('T', ' ') ?? ''}</td>
<td>${sources.join(', ')}</td><td class="short">${method}</td>${air}</tr>\n`;
  });
  const heads = headRow('', 'Result', 'Time (UTC)', 'Sources', 'Method', ...(hasAir ? ['Air'] : []));
  return markup`<h2>Results</h2><table class="results">${heads}<tbody>${rows}</tbody></table>`;
}

export async function seriesPage(series: Series): Promise<string> {
  const { figures, results, verdict, warnings } = series;
  const panels: Content[] = [];
  for (const figure of figures) panels.push(await panelOf(series, figure));
  const findings = figures.filter((figure) => figure.finding && figure.verdict !== 'cannot tell');
  const simulated = results.filter((result) => result.simulated).length;
  const dated = series.layout === 'over time';
  const plots = markup`<h2>${dated ? 'Against date' : 'Side by side'}</h2>
<p class="quiet note">The line is the common value, with any step or trend. A red square stands apart from the rest, and a
grey diamond took no part in the test. comparison.csv holds every point.</p><div class="panels">${panels}</div>`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>${basisOf(series)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${subjectOf(series)}</h1>
<p class="quiet">${spanOf(series)}</p>
${simulated > 0 ? markup`<p><strong>Simulated:</strong> ${simulated} of the ${results.length} results.</p>` : ''}
<div class="outcome ${verdict}"><p><strong>${headlineOf(series)}</strong></p>
${findings.map((figure) => markup`<p>${titleOf(figure)}: ${figure.finding}.</p>`)}</div>
${warnings.map(({ message }) => markup`<p class="warning">${message}</p>`)}
${figureTable(series)}
${dated ? [plots, resultTable(series)] : [resultTable(series), plots]}
</body>
</html>
`.text;
}
