import { groupBy } from '@driftbeam/numerics';
import { isInDoubt } from '../calibration/doubt';
import type { Calibration, Rating, Warning } from '../calibration/types';
import { receiverViews } from '../receivers/views';
import {
  beamLines,
  counted,
  formatMhz,
  formatValue,
  lawLines,
  missingLast,
  ownBeamLines,
  ratingLines,
} from '../wording';
import { byReceiver } from './by-receiver';
import { type Content, type Markup, markup } from './markup';

/** More warnings of one kind than this are folded behind the first. */
const MOST_ALIKE = 3;

export function block(title: string, lines: readonly (readonly Content[])[]): Content {
  if (lines.length === 0) return '';
  const rows = lines.map(
    ([label, value, remark]) => markup`<tr><th scope="row">${label}</th><td>${value}</td><td>${remark}</td></tr>\n`,
  );
  return markup`<h3>${title}</h3>\n<table class="lines">${rows}</table>\n`;
}

const badge = (verdict: string, text = verdict): Markup =>
  markup`<span class="verdict" data-verdict="${verdict}">${text}</span> `;

/** The whole verdict in one line. */
function headline(whole: Calibration): Markup {
  const { warnings } = whole;
  const ratings = receiverViews(whole).flatMap(({ calibration }) => calibration.ratings);
  const tallies = (['not met', 'met', 'undecided'] as const).map((verdict) => {
    const count = ratings.filter((rating) => rating.verdict === verdict).length;
    return count > 0 ? badge(verdict, `${counted(count, 'specification')} ${verdict}`) : '';
  });
  const warned =
    warnings.length > 0 ? badge('warned', counted(warnings.length, 'warning')) : badge('none', 'No warnings');
  const doubted = receiverViews(whole).some(({ calibration }) => isInDoubt(calibration));
  return markup`<p class="headline">${doubted ? badge('not met', 'In doubt: see the warnings') : ''}${tallies}${warned}</p>`;
}

function ratingRows(ratings: readonly Rating[]): Content[][] {
  return ratingLines(ratings).map(([label, verdict, reason], i) => {
    const { name, value, sigma, unit } = ratings[i];
    const measured =
      value === null ? '' : `${name === 'gain' ? 'Directivity' : 'Measured'} ${formatValue(value, sigma, unit)}`;
    return [label, badge(verdict), [measured, reason].filter(Boolean).join('; ')];
  });
}

function warningList(warnings: readonly Warning[]): Content {
  if (warnings.length === 0) return '';
  const items = [...groupBy(warnings, (warning) => warning.code)].map(([code, alike]) => {
    const item = (message: string, more: Content = ''): Markup =>
      markup`<li>${message} <code class="quiet">${code}</code>${more}</li>\n`;
    if (alike.length <= MOST_ALIKE) return alike.map(({ message }) => item(message));
    const rest = alike.slice(1).map(({ message }) => markup`<p>${message}</p>`);
    return item(
      alike[0].message,
      markup`<details><summary>${rest.length} more of this kind</summary>${rest}</details>`,
    );
  });
  return markup`<h3 id="warnings">Warnings</h3>\n<ul class="warnings">${items}</ul>`;
}

function figureBlocks(calibration: Calibration): Markup {
  const { bands, method, ratings } = calibration;
  const hasSigmas = bands.some((beam) => beamLines(beam).some(([, value]) => value.includes('±')));
  return markup`${bands.map((beam) => block(`Beam at ${formatMhz(beam.reference_frequency_mhz)}`, missingLast(ownBeamLines(beam, calibration))))}
${block('Orientation and scan law', lawLines(calibration))}
<p class="quiet note">Widths are full widths at half power.
${hasSigmas ? 'Uncertainties are one standard deviation.' : `The ${method} method gives no uncertainties.`}</p>
${block('Specifications', ratingRows(ratings))}`;
}

/** What the page opens with: the figures, the specifications and the warnings, and on paper a place to sign. */
export function verdictSection(calibration: Calibration): Markup {
  return markup`${headline(calibration)}
${byReceiver(calibration, figureBlocks)}
${warningList(calibration.warnings)}
${calibration.simulated ? '' : markup`<p class="signature"><span>Checked by</span><span>Date</span><span>Signature</span></p>`}`;
}
