import type { Calibration } from '../calibration/types';
import { flagList, NONE } from '../pass-wording';
import { byReceiver } from './by-receiver';
import { type Content, type Markup, markup } from './markup';

const MOST_ROWS_OPEN = 12;

/** A table under a heading. A long one is folded. */
export function listing(
  title: string,
  heads: readonly string[],
  rows: readonly (readonly Content[])[],
  mostOpen = MOST_ROWS_OPEN,
): Content {
  if (rows.length === 0) return '';
  const table = markup`<div class="scroll"><table class="listing">
<thead><tr>${heads.map((head) => markup`<th scope="col">${head}</th>`)}</tr></thead>
${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`)}</table></div>`;
  const folded = markup`<details><summary>${rows.length} rows</summary>${table}</details>`;
  return markup`<h3>${title}</h3>\n${rows.length > mostOpen ? folded : table}`;
}

const time = (utc: string | null): Content =>
  utc === null ? NONE : markup`<time>${utc.replace('T', ' ').replace('Z', '')}</time>`;

const SPAN = ['From (UTC)', 'To (UTC)'];

function passListings({ passes, unused_passes: unused }: Calibration): Markup {
  const passRows = passes.map((pass) => [
    pass.pass,
    pass.band_mhz ?? NONE,
    time(pass.start_utc),
    time(pass.end_utc),
    pass.samples_used ?? NONE,
    pass.samples_flagged ?? NONE,
    pass.peak_excess === null ? NONE : Number((100 * pass.peak_excess).toPrecision(3)),
  ]);
  const unusedRows = unused.map((pass) => [pass.pass, pass.recordings.join(', '), pass.reason]);
  return markup`${listing('Passes used', ['Pass', 'Band (MHz)', ...SPAN, 'Samples used', 'Flagged', 'Peak over background (%)'], passRows)}
${listing('Passes left out', ['Pass', 'Recordings', 'Reason'], unusedRows)}`;
}

export function inputsSection(calibration: Calibration): Markup {
  const { recordings } = calibration;
  const recordingRows = recordings.map((file) => [
    file.recording,
    `${file.format}; ${file.time_basis}`,
    time(file.start_utc),
    time(file.end_utc),
    file.samples,
    file.channels,
    flagList([file]) || NONE,
  ]);
  const missRows = recordings.flatMap((file) => (file.no_source ? [[file.recording, file.no_source]] : []));
  return markup`${listing('Recordings', ['File', 'Read as', ...SPAN, 'Samples', 'Channels', 'Flags'], recordingRows)}
${listing('Recordings with no source in the beam', ['File', 'Reason'], missRows)}
${byReceiver(calibration, passListings)}`;
}
