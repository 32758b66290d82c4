import type { Calibration } from './calibration/types';
import { flagList, passTable } from './pass-wording';
import { basisOf, beamLines, formatMhz, lawLines, type Line, ratingLines } from './wording';

const MOST_PASSES_SHOWN = 8;

/** Pads a row's cells to the widest of each column in `rows`. */
function aligner(rows: readonly (readonly string[])[]): (row: readonly string[]) => string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return (row) => `  ${row.map((cell, column) => cell.padEnd(widthOf(column))).join('  ')}`.trimEnd();
}

function passBlock(calibration: Calibration): string[] {
  const { heads, rows } = passTable(calibration);
  if (rows.length === 0) return [];
  const shown = [heads, ...rows.slice(0, MOST_PASSES_SHOWN)];
  const more =
    rows.length > MOST_PASSES_SHOWN ? [`  and ${rows.length - MOST_PASSES_SHOWN} more in calibration.json`] : [];
  return ['', 'Each pass against the solution', ...shown.map(aligner(shown)), ...more];
}

function timeLine({ recordings }: Calibration): string {
  const bases = [...new Set(recordings.map((file) => file.time_basis))];
  const firstWith = (basis: string): string | undefined =>
    recordings.find((file) => file.time_basis === basis)?.recording;
  return `Time stamps: ${bases.map((basis) => (bases.length > 1 ? `${basis} (as in ${firstWith(basis)})` : basis)).join(' | ')}`;
}

/** The headline figures for a terminal. Warnings are left to the caller, which sends them to standard error. */
export function formatSummary(calibration: Calibration): string {
  const blocks: [title: string, lines: Line[]][] = [
    ...calibration.bands.map((beam): [string, Line[]] => [
      `Beam at ${formatMhz(beam.reference_frequency_mhz)}`,
      beamLines(beam),
    ]),
    ['Orientation and scan law', lawLines(calibration)],
    ['Ratings', ratingLines(calibration.ratings)],
  ];
  const align = aligner(blocks.flatMap(([, lines]) => lines));
  const body = blocks.flatMap(([title, lines]) => (lines.length > 0 ? ['', title, ...lines.map(align)] : []));
  const flags = flagList(calibration.recordings);
  const inputs = [
    ...passBlock(calibration),
    '',
    timeLine(calibration),
    ...(flags ? [`Flagged samples: ${flags}`] : []),
  ];
  // A control character in a user's name would otherwise act on the terminal.
  return [`${calibration.antenna.name}: ${basisOf(calibration)}`, ...body, ...inputs]
    .map((line) => line.replace(/\p{Cc}/gu, ' '))
    .join('\n');
}
