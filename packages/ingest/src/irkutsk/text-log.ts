// The radar's passive recordings from 2011 to June 2015: rows of numbers with no header.
import { basename } from 'node:path';
import { InputError } from '@driftbeam/core';
import type { Reader } from '../reader';
import { Sample } from '../sample-builder';
import { Cells } from '../text/cells';
import { COMMENT } from '../text/header';
import { RowEndings, warnOfCut } from '../text/last-line';
import { forEachLine } from '../text/lines';
import { parseNumber } from '../text/parse-number';
import { invalidCell, readingIn } from '../text/rows';
import { Clock } from '../time/clock';
import { DAY_S } from '../time/zone';
import { midnightMs } from './ise-header';

const NAME = /(\d{4})(\d\d)(\d\d)_(NR|WD)_.*\.dat(\.gz)?$/i;
const CELL = { hour: 3, frequencyKhz: 4, upper: 8, lower: 12 };
const CELLS = CELL.lower + 1;
/** A row whose first cells are the date and the decimal hour, with nothing above it but comments. */
const FIRST_ROW = /^(\xef\xbb\xbf)?(\s*#[^\r\n]*[\r\n])*\s*(\d{1,4}([.,]0*)?[ \t;,]+){3}\d/;
/** Where the year, the month and the day may stand. Of two readings of a date, that nearer to the file's name holds. */
const DATE_ORDERS = [
  [0, 1, 2],
  [2, 1, 0],
  [2, 0, 1],
];
/** A file holds one day's run, which may go on for a few more. */
const MOST_DAYS_FROM_NAME = 15;

function dayUnixS(parts: number[], namedUnixS: number): number {
  const days = DATE_ORDERS.map((order) => order.map((cell) => parts[cell]))
    .map(([year, month, day]) => midnightMs(year < 100 ? 2000 + year : year, month, day) / 1000)
    .filter((unixS) => Math.abs(unixS - namedUnixS) <= MOST_DAYS_FROM_NAME * DAY_S);
  return days.sort((a, b) => Math.abs(a - namedUnixS) - Math.abs(b - namedUnixS))[0] ?? NaN;
}

/** Blanks, unless a spreadsheet has put semicolons or commas in their place. */
const cellsFor = (line: Parameters<Cells['split']>[0]): Cells | undefined =>
  [';', ' ', ','].map((delimiter) => new Cells(delimiter)).find((cells) => cells.split(line).count >= CELLS);

const readTextLog: Reader = async (input, samples) => {
  const file = input.path;
  const [year, month, day] = (NAME.exec(basename(file)) ?? []).slice(1, 4).map(Number);
  const namedUnixS = midnightMs(year, month, day) / 1000;
  const clock = new Clock(input, ['utc']);
  const horns = (['upper', 'lower'] as const).map((name) => ({ cell: CELL[name], code: samples.receiverCode(name) }));
  const [sample, endings] = [new Sample(), new RowEndings()];
  let date = { parts: [NaN], unixS: NaN };
  let known: Cells | undefined;
  await forEachLine(input, (text) => {
    const line = (clock.line = text.number);
    const cells = ((known ??= cellsFor(text)) ?? new Cells(' ')).split(text);
    const { bytes, starts, ends, count } = cells;
    if (!cells.startsWithDigit(0) && (COMMENT.test(cells.text(0)) || cells.texts().join('') === '')) return;
    const number = (cell: number): number => (cell < count ? parseNumber(bytes, starts[cell], ends[cell]) : NaN);
    const refuse = (cell: number, what: string, remedy = 'Mend or remove the line.'): never => {
      throw invalidCell(cells, cell, what, { file, line, remedy });
    };
    const [hour, frequencyKhz] = [number(CELL.hour), number(CELL.frequencyKhz)];
    if (frequencyKhz === -1 || frequencyKhz === 0) return;
    if (!text.ended && (count < CELLS || (count === CELLS && endings.looksCut(cells))))
      return warnOfCut(input, line, 'line');
    if (count < CELLS) {
      const cause = `a row of the Irkutsk radar's text files has ${CELLS} cells or more, and this has ${count}`;
      throw new InputError(cause, { file, line, remedy: 'Mend or remove the line.' });
    }
    endings.keep(cells);
    const parts = [0, 1, 2].map(number);
    if (parts.some((part, i) => part !== date.parts[i])) date = { parts, unixS: dayUnixS(parts, namedUnixS) };
    if (Number.isNaN(date.unixS)) {
      const cause = `the first three cells are not a date within ${MOST_DAYS_FROM_NAME} days of that in the file's name`;
      throw new InputError(cause, { file, line, remedy: 'Mend the line, or give the file its original name.' });
    }
    if (!(hour >= 0 && hour < 48)) refuse(CELL.hour, 'decimal hour');
    if (!(frequencyKhz > 1e4 && frequencyKhz < 1e7)) refuse(CELL.frequencyKhz, 'frequency in kHz');
    sample.timeUnixS = clock.fromWallClock(date.unixS + 3600 * hour);
    if (Number.isNaN(sample.timeUnixS)) refuse(CELL.hour, 'time in that zone');
    sample.frequencyMhz = frequencyKhz / 1000;
    for (const { cell, code } of horns) {
      sample.power = readingIn(cells, cell, 'power', file, line);
      sample.receiver = code;
      samples.add(sample);
    }
  });
  const basis = clock.basis();
  const timeBasis = input.options.time_zone === undefined ? "UTC, as the radar's clock keeps it" : basis;
  return { format: 'Irkutsk passive text', timeBasis };
};

/** The reader for a file that is named and begins as those do. One with a header is a table like any other. */
export function irkutskTextReaderFor(head: Buffer, path: string): Reader | undefined {
  return NAME.test(basename(path)) && FIRST_ROW.test(head.toString('latin1', 0, 4096)) ? readTextLog : undefined;
}
