import type { Calibration } from '../calibration/types';
import type { Chart } from '../figures/chart';
import { passTable } from '../pass-wording';
import { PROVENANCE_PLACE } from '../provenance';
import type { ResultTables } from '../tables/result-tables';
import { basisOf } from '../wording';
import { byReceiver } from './by-receiver';
import { inputsSection, listing } from './inputs';
import { type Content, markup } from './markup';
import { contentPolicy, SCRIPT } from './script';
import { STYLE } from './style';
import { verdictSection } from './verdict';

export type DrawnChart = Chart & { path: string; content: Uint8Array; receiver?: string };

const SECTION_TITLES: Record<Chart['section'], string> = {
  recordings: 'Recorded power',
  law: 'Scan law',
  pattern: 'Pattern',
  residuals: 'Residuals',
  agreement: 'Agreement between passes',
};

type Section = [id: string, title: string, body: Content];

function figureOf({ name, caption, path, content, surface }: DrawnChart): Content {
  const canvas = surface
    ? markup`<canvas tabindex="0" role="img" aria-label="${caption}" data-surface="${JSON.stringify(surface)}"></canvas>`
    : '';
  const hint = surface
    ? markup`<span class="turn-hint">Drag it or use the arrow keys to turn it; a double click or Home resets it.</span> `
    : '';
  // As an image, each SVG keeps its own ids and can run nothing.
  return markup`<figure id="${name}"><div class="scroll" tabindex="0">
<img alt="${caption}" src="data:image/svg+xml;base64,${Buffer.from(content).toString('base64')}"></div>${canvas}
<figcaption>${caption} ${hint}<code>${path}</code></figcaption></figure>\n`;
}

function recordingsNote({ passes }: Calibration, charts: readonly DrawnChart[]): Content {
  const shown = charts.filter((chart) => chart.name.startsWith('power-')).length;
  const selection = markup`<p class="quiet note">Shown: ${shown} of the ${passes.length} passes, the strongest of each source and band first.</p>`;
  return [
    markup`<p class="zoom-hint quiet note">Tap a figure to enlarge it.</p>`,
    shown < passes.length ? selection : '',
  ];
}

function sectionBody(section: string, calibration: Calibration, charts: readonly DrawnChart[]): Content {
  const { heads, rows } = passTable(calibration);
  const body = charts.filter((chart) => chart.section === section).map(figureOf);
  if (section === 'agreement' && rows.length > 0) body.push(listing('Each pass against the solution', heads, rows));
  if (section === 'recordings') body.unshift(recordingsNote(calibration, charts));
  return body;
}

function figureSections(calibration: Calibration, charts: readonly DrawnChart[]): Section[] {
  return Object.entries(SECTION_TITLES).flatMap(([section, title]): Section[] => {
    const body = byReceiver(calibration, (own, name) =>
      sectionBody(
        section,
        own,
        charts.filter((chart) => chart.receiver === name),
      ),
    );
    return body.length > 0 ? [[`section-${section}`, title, body]] : [];
  });
}

/** The UTC dates of the first and last pass. */
function datesOf({ passes }: Calibration): string {
  const dates = passes
    .flatMap((pass) => [pass.start_utc, pass.end_utc].flatMap((utc) => utc?.slice(0, 10) ?? []))
    .sort();
  return [...new Set([dates[0], dates.at(-1)])].join(' to ');
}

/** report.html: one file, with nothing to fetch. */
export function pageOf(calibration: Calibration, charts: readonly DrawnChart[], tables: ResultTables): string {
  const { name, kind } = calibration.antenna;
  const tableRows = tables.files.map(({ path, description }) => [markup`<code>${path}</code>`, description]);
  const files = markup`${listing('Beside this page', ['File', 'Content'], tableRows, Infinity)}
${tables.remark && markup`<p>${tables.remark}</p>`}
<h3>Version, input hashes and options</h3>
<details><summary>As recorded in calibration.json</summary>${PROVENANCE_PLACE}</details>`;
  const sections: Section[] = [
    ['verdict', 'Result', verdictSection(calibration)],
    ...figureSections(calibration, charts),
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
<title>${name}: beam calibration</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${name}</h1>
<p class="quiet">Beam calibration of a ${kind} antenna: ${basisOf(calibration)}, ${datesOf(calibration)}</p>
<nav>${sections.map(([id, title]) => markup`<a href="#${id}">${title}</a>`)}</nav>
${sections.map(([id, title, body]) => markup`<section id="${id}"><h2>${title}</h2>\n${body}</section>\n`)}
${charts.some((chart) => chart.surface) ? markup`<script>${SCRIPT}</script>` : ''}
</body>
</html>
`.text;
}
