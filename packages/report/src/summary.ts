import type { Beam, Calibration, Rating, ScanLaw } from './calibration/types';
import { flagList } from './pass-wording';
import {
  basisOf,
  counted,
  formatMhz,
  lawHeadline,
  lawSigmaLines,
  type Line,
  lowerFirst,
  NO_VALUE,
  ownBeamLines,
  ratingLines,
  temperatureLines,
  turnLine,
  wrapped,
} from './wording';

const COLUMNS = 100;
const MOST_BANDS_SHOWN = 2;

/** A line of a table, or a sentence under it. */
type Entry = Line | string;
type Block = [title: string, entries: Entry[]];

function grouped(lines: readonly Line[], keyOf: (line: Line) => string): [key: string, labels: string[]][] {
  return [...new Set(lines.map(keyOf))].map((key) => [
    key,
    lines.filter((line) => keyOf(line) === key).map(([label]) => lowerFirst(label)),
  ]);
}

/** The measured figures, then one sentence for each reason why others are missing. */
function beamBlock(beam: Beam, calibration: Calibration): Block {
  const lines = ownBeamLines(beam, calibration);
  const missing = lines.filter(([, value]) => value === NO_VALUE);
  const sentences = grouped(missing, ([, , reason]) => reason).map(([reason, labels]) => {
    const names = labels.join(' or ').replace(/, low side or first sidelobe, high side/, 's');
    return `No ${names}: ${reason}`;
  });
  const measured = lines.filter((line) => !missing.includes(line));
  return [`Beam at ${formatMhz(beam.reference_frequency_mhz)}`, [...measured, ...sentences]];
}

/** The three coefficients are the outcome of the three-point method. */
const coefficientLines = ({ k_str, support_points }: ScanLaw): Line[] =>
  k_str && support_points ? [['k_str', k_str.map((term) => term.toPrecision(11)).join(', '), '']] : [];

const checkedPointLines = ({ given_points = [] }: ScanLaw): Line[] =>
  given_points.flatMap(({ frequency_mhz, scan_deg, measured_scan_deg: seenDeg }): Line[] =>
    seenDeg === null
      ? []
      : [['Measured point', `${seenDeg.toFixed(3)}°`, `at ${formatMhz(frequency_mhz)}, beside the given ${scan_deg}°`]],
  );

function lawBlock(calibration: Calibration): Block {
  const { scan_law: law } = calibration;
  if (!law.k_str) return ['', []];
  const lines = [
    ...lawHeadline(calibration),
    ...checkedPointLines(law),
    ...lawSigmaLines(law),
    ...temperatureLines(law),
    ...coefficientLines(law),
    turnLine(calibration),
  ];
  return ['Scan law', lines];
}

function ratingBlock(ratings: readonly Rating[]): Block {
  const groups = grouped(ratingLines(ratings), ([, verdict]) => verdict);
  return ['Specifications', groups.map(([verdict, names]) => [verdict, names.join(', '), ''])];
}

function timeLine({ recordings }: Calibration): string {
  const bases = [...new Set(recordings.map((file) => file.time_basis))];
  const firstWith = (basis: string): string | undefined =>
    recordings.find((file) => file.time_basis === basis)?.recording;
  return `Time stamps: ${bases.map((basis) => (bases.length > 1 ? `${basis} (as in ${firstWith(basis)})` : basis)).join(' | ')}`;
}

/** Text that follows `lead`, and goes on under its own start. */
const hanging = (lead: string, text: string): string[] =>
  wrapped(text, COLUMNS - lead.length).map((line, i) => (i > 0 ? ' '.repeat(lead.length) : lead) + line);

function laidOut(blocks: readonly Block[]): string[] {
  const lines = blocks.flatMap(([, entries]) => entries).filter((entry) => typeof entry !== 'string');
  const labelWidth = Math.max(0, ...lines.map(([label]) => label.length));
  const valueWidth = Math.max(0, ...lines.map(([, value, remark]) => (remark ? value.length : 0)));
  const layOut = (entry: Entry): string[] => {
    if (typeof entry === 'string') return hanging('  ', entry);
    const [label, value, remark] = entry;
    const lead = `  ${label.padEnd(labelWidth)}  `;
    return remark ? hanging(`${lead}${value.padEnd(valueWidth)}  `, remark) : hanging(lead, value);
  };
  return blocks.flatMap(([title, entries]) => (entries.length > 0 ? [title, ...entries.flatMap(layOut)] : []));
}

/** The headline figures for a terminal. Warnings are left to the caller, which sends them to standard error. */
export function formatSummary(calibration: Calibration, withRecordings = true): string {
  const { antenna, bands, ratings, recordings } = calibration;
  const hidden = bands.length - MOST_BANDS_SHOWN;
  const flags = flagList(recordings);
  const lines = [
    ...wrapped(`${antenna.name}: ${basisOf(calibration)}`, COLUMNS),
    '',
    ...laidOut([
      ...bands.slice(0, MOST_BANDS_SHOWN).map((beam) => beamBlock(beam, calibration)),
      lawBlock(calibration),
      ratingBlock(ratings),
    ]),
    '',
    ...(hidden > 0 ? [`${counted(hidden, 'more band')} in calibration.json`] : []),
    ...(withRecordings ? wrapped(timeLine(calibration), COLUMNS) : []),
    ...(flags && withRecordings ? wrapped(`Flagged samples: ${flags}`, COLUMNS) : []),
  ];
  // A control character in a user's name would otherwise act on the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}
