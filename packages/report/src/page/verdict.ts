import type { Calibration } from '../calibration/types';
import { passTable } from '../pass-wording';
import { beamLines, formatMhz, lawLines, ratingLines } from '../wording';
import { listing } from './inputs';
import { type Content, type Markup, markup } from './markup';

function block(title: string, lines: readonly (readonly Content[])[]): Content {
  if (lines.length === 0) return '';
  const rows = lines.map(
    ([label, value, remark]) => markup`<tr><th scope="row">${label}</th><td>${value}</td><td>${remark}</td></tr>\n`,
  );
  return markup`<h3>${title}</h3>\n<div class="scroll"><table class="lines">${rows}</table></div>\n`;
}

/** What the page opens with: the figures, the ratings and the warnings. */
export function verdictSection(calibration: Calibration): Markup {
  const { bands, method, ratings, warnings } = calibration;
  const verdicts = ratingLines(ratings).map(([label, verdict, reason]) => [
    label,
    markup`<span class="verdict" data-verdict="${verdict}">${verdict}</span>`,
    reason,
  ]);
  const items = warnings.map(({ code, message }) => markup`<li>${message} <code class="quiet">${code}</code></li>\n`);
  const passes = passTable(calibration);
  const hasSigmas = bands.some((beam) => beamLines(beam).some(([, value]) => value.includes('±')));
  return markup`<h2>Result</h2>
<p class="quiet">Widths are full widths at half power.
${hasSigmas ? 'Uncertainties are one standard deviation.' : `The ${method} method gives no uncertainties.`}</p>
${bands.map((beam) => block(`Beam at ${formatMhz(beam.reference_frequency_mhz)}`, beamLines(beam)))}
${block('Ratings', verdicts)}
<h3>Warnings</h3>
${items.length > 0 ? markup`<ul class="warnings">${items}</ul>` : markup`<p>None.</p>`}
${block('Orientation and scan law', lawLines(calibration))}
${listing('Each pass against the solution', passes.heads, passes.rows)}`;
}
