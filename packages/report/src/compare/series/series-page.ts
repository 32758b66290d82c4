// comparison.html.
import { documentOf } from '../../page/document';
import { imageAddress } from '../../page/figure';
import { listing } from '../../page/inputs';
import { type Content, markup } from '../../page/markup';
import { simulatedNotice } from '../../page/origin';
import { narrowSvg } from '../../plot/plot-svg';
import { counted } from '../../wording';
import { seriesPlot } from './series-chart';
import {
  basisOf,
  commonText,
  headlineOf,
  scatterText,
  spanOf,
  subjectOf,
  temperatureText,
  titleOf,
} from './series-wording';
import type { Series, SeriesFigure } from './types';

const capitalised = (text: string): string => text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());

/** In the layout for a phone at every width, so that two or three stand abreast. */
function panelOf(series: Series, figure: SeriesFigure): Content {
  const bars = figure.points.some(({ sigma }) => sigma) ? `bars: ± ${figure.judged_by}` : '';
  const caption = [figure.verdict, figure.finding, temperatureText(figure), bars].filter(Boolean).join('; ');
  return markup`<figure><img alt="${titleOf(figure)} in each result" src="${imageAddress(narrowSvg(seriesPlot(series, figure)) ?? '')}">
<figcaption>${capitalised(caption)}</figcaption></figure>\n`;
}

function figureTable({ figures }: Series): Content {
  const rows = figures.map((figure) => {
    const scatter = scatterText(figure);
    const remark = [counted(figure.points.length, 'result'), ...(scatter ? [`scatter ${scatter}`] : [])].join('; ');
    return markup`<tr><th scope="row">${titleOf(figure)}</th><td>${commonText(figure)}</td>
<td><span class="verdict" data-verdict="${figure.verdict}">${figure.verdict}</span> ${remark}</td></tr>\n`;
  });
  return markup`<h2>Common values</h2><table class="lines">${rows}</table>
<p class="quiet note">The common value is that before any step, and at the start of any trend. The scatter is the rms about
the fitted line, in error bars. One that is too large widens them.</p>`;
}

function resultTable({ results }: Series): Content {
  const hasAir = results.some(({ temperature_c }) => temperature_c !== null);
  const rows = results.map(({ path, time_utc, sources, method, temperature_c: airC }, i) => [
    `${i + 1}. ${path}`,
    markup`<time>${time_utc?.slice(0, 16).replace('T', ' ') ?? ''}</time>`,
    sources.join(', '),
    method,
    ...(hasAir ? [airC === null ? '' : `${airC.toFixed(1)} °C`] : []),
  ]);
  return listing('Results', ['Result', 'Time (UTC)', 'Sources', 'Method', ...(hasAir ? ['Air'] : [])], rows, Infinity);
}

export function seriesPage(series: Series): string {
  const { figures, results, verdict, warnings } = series;
  const findings = figures.filter((figure) => figure.finding && figure.verdict !== 'cannot tell');
  const dated = series.layout === 'over time';
  const plots = markup`<h2>${dated ? 'Against date' : 'Side by side'}</h2>
<p class="quiet note">The line is the common value, with any step or trend. comparison.csv holds every point.</p>
<div class="panels">${figures.map((figure) => panelOf(series, figure))}</div>`;
  const body = markup`<h1>${subjectOf(series)}</h1>
<p class="quiet">${spanOf(series)}</p>
${simulatedNotice(results, 'results')}
<div class="outcome" data-verdict="${verdict}"><p><strong>${headlineOf(series)}</strong></p>
${findings.map((figure) => markup`<p>${titleOf(figure)}: ${figure.finding}.</p>`)}</div>
${warnings.length > 0 ? markup`<ul class="warnings">${warnings.map(({ message }) => markup`<li>${message}</li>`)}</ul>` : ''}
${figureTable(series)}
${dated ? [plots, resultTable(series)] : [resultTable(series), plots]}`;
  return documentOf(
    basisOf(series),
    results.some((result) => result.simulated),
    body,
  );
}
