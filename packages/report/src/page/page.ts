import type { Antenna } from '@driftbeam/core';
import type { Calibration } from '../calibration/types';
import { placeFor } from '../provenance';
import type { ReportPart } from '../receivers/parts';
import type { ResultTables } from '../tables/result-tables';
import { basisOf } from '../wording';
import type { DrawnChart } from './figure';
import { inputsSection, listing } from './inputs';
import { markup } from './markup';
import { openingOf } from './opening';
import { simulatedNotice, siteWords } from './origin';
import { contentPolicy, SCRIPT } from './script';
import { findingSections, type Section } from './sections';
import { SIMULATED_FOOTER, STYLE } from './style';
import { verdictSection } from './verdict';

/** The UTC dates of the first and last pass. */
function datesOf({ passes }: Calibration): string {
  const dates = passes
    .flatMap((pass) => [pass.start_utc, pass.end_utc].flatMap((utc) => utc?.slice(0, 10) ?? []))
    .sort();
  return [...new Set([dates[0], dates.at(-1)])].join(' to ');
}

/** report.html: one file, with nothing to fetch. */
export function pageOf(
  calibration: Calibration,
  antenna: Antenna,
  parts: readonly ReportPart[],
  charts: readonly DrawnChart[],
  tables: ResultTables,
): string {
  const { name, kind } = calibration.antenna;
  const tableRows = tables.files.map(({ path, description }) => [markup`<code>${path}</code>`, description]);
  const files = markup`<div class="screen-only">${listing('Beside this page', ['File', 'Content'], tableRows, Infinity)}</div>
${tables.remark && markup`<p>${tables.remark}</p>`}
${placeFor('provenance')}`;
  const sections: Section[] = [
    ['verdict', 'Result', verdictSection(calibration)],
    ...findingSections(antenna, parts, charts),
    ['inputs', 'Inputs', inputsSection(calibration)],
    ['files', 'Files and options', files],
  ];
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${contentPolicy()}">
<link rel="icon" href="data:,">
<title>${name}: beam calibration${calibration.simulated ? ' (simulated)' : ''}</title>
<style>${STYLE}${calibration.simulated ? SIMULATED_FOOTER : ''}</style>
</head>
<body>
<h1>${name}</h1>
${simulatedNotice(calibration)}
${parts.map((part) => openingOf(part, antenna))}
<p class="quiet">Beam calibration of a ${kind} antenna: ${basisOf(calibration)}, ${datesOf(calibration)}.
Site: ${siteWords(antenna.site)}. Made by ${placeFor('version')}.</p>
<nav>${calibration.warnings.length > 0 ? markup`<a href="#warnings">Warnings</a>` : ''}${sections.map(([id, title]) => markup`<a href="#${id}">${title}</a>`)}</nav>
${sections.map(([id, title, body]) => markup`<section id="${id}"><h2>${title}</h2>\n${body}</section>\n`)}
${charts.some((chart) => chart.surface) ? markup`<script>${SCRIPT}</script>` : ''}
</body>
</html>
`.text;
}
