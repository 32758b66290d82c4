import type { Calibration } from './calibration/types';
import { basisOf, beamLines, formatMhz, lawLines, type Line, ratingLines } from './wording';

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
  const widthOf = (column: number): number =>
    Math.max(...blocks.flatMap(([, lines]) => lines.map((line) => line[column].length)));
  const align = ([label, value, remark]: Line): string =>
    `  ${label.padEnd(widthOf(0))}  ${value.padEnd(widthOf(1))}  ${remark}`.trimEnd();
  const body = blocks.flatMap(([title, lines]) => (lines.length > 0 ? ['', title, ...lines.map(align)] : []));
  // A control character in a user's name would otherwise act on the terminal.
  return [`${calibration.antenna.name}: ${basisOf(calibration)}`, ...body]
    .map((line) => line.replace(/\p{Cc}/gu, ' '))
    .join('\n');
}
