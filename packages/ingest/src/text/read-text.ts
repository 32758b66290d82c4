import { InputError } from '@driftbeam/core';
import { layoutOf } from '../layout';
import { setting } from '../options';
import { MAX_COMMENTS, quote, type Reader, type ReaderInput } from '../reader';
import { Cells } from './cells';
import { decode } from './encoding';
import { asHeader, COMMENT, type Header, isHeader, withUnits } from './header';
import { forEachLine, type Line } from './lines';
import type { RowReader } from './rows';
import { RTL_POWER_ROW, rtlPowerRows } from './rtl-power';
import { SRT_ROW, srtRows } from './srt-rad';
import { TableRows } from './table-rows';

const MAX_PREAMBLE_LINES = 1000;
const MAX_PREAMBLE_BYTES = 4 << 20;
const SAYS_DECIBELS =
  /(?<!(?:tx|transmit\w*|reference|ref)\W)(power|levels?|values|units?|мощность|уровень)[\s:=,([]+((is|are|in|в)\s+){0,2}(db|дб)/i;

/** Says what the likeliest line lacks to be a header. */
function refuseHeaderless(lines: Header[], input: ReaderInput): never {
  const worded = lines.filter(({ columns }) => columns.length > 1 && !/^[-+]?\d/.test(columns[0].name));
  const score = ({ known, delimiter, commented }: Header): number =>
    known + Number(delimiter !== ' ') - Number(commented);
  const [likeliest] = worded.toSorted((a, b) => score(b) - score(a));
  if (likeliest) layoutOf(likeliest.columns, input, likeliest.line);
  throw new InputError('the file has no header that names its columns', {
    file: input.path,
    remedy: 'If it is a text table, start it with a line such as time,frequency_mhz,power.',
  });
}

/** A line of numbers with no time counts too: it is a damaged first row, and must not pass for a title. */
function isRowOf({ delimiter, time, columns }: Header, line: Line, text: string): boolean {
  if (COMMENT.test(text)) return false;
  const cells = new Cells(delimiter).split(line);
  const fits = delimiter !== ' ' && cells.count === columns.length;
  return cells.startsWithDigit(time) || (fits && columns.some((_, cell) => cells.startsWithDigit(cell)));
}

/** A text table under its header, or the output of rtl_power or of the Small Radio Telescope. */
export const readText: Reader = async (input, samples) => {
  const { options } = input;
  const preamble = new Set<string>();
  const others: Header[] = [];
  let preambleBytes = 0;
  let header: Header | undefined;
  let rows: RowReader | undefined;

  await forEachLine(input, (line) => {
    if (rows) return rows.read(line);
    const text = decode(line.bytes.subarray(line.start, line.end), options.encoding);
    const reading = asHeader(text, line.number, options);
    const united = header && withUnits(header, text);
    // A row with a cell such as `UTC` among its numbers looks like the header of a wide table.
    const mayBeRow =
      header && [header.delimiter, ' '].includes(reading.delimiter) && /^\d/.test(reading.columns[0]?.name);
    // A later header displaces a title that looked like one, but a comment displaces only a comment.
    const displaces = isHeader(reading) && !mayBeRow && (!reading.commented || (header?.commented ?? true));
    if (SRT_ROW.test(text) && !header) rows = srtRows(preamble, input, samples);
    else if (united) header = united;
    else if (displaces) header = reading;
    else if (header && isRowOf(header, line, text)) rows = new TableRows(header, preamble, input, samples);
    else if (RTL_POWER_ROW.test(text)) rows = rtlPowerRows(input, samples);
    else others.push(reading);
    if (rows) return rows.read(line);
    preamble.add(text.trim());
    preambleBytes += line.end - line.start;
    if (others.length > MAX_PREAMBLE_LINES || preambleBytes > MAX_PREAMBLE_BYTES) refuseHeaderless(others, input);
  });

  if (!rows && !header && others.length > 0) refuseHeaderless(others, input);
  if (!rows && header) layoutOf(header.columns, input, header.line);
  const comments = [...preamble].slice(0, MAX_COMMENTS);
  const taken = { comments, ...(rows?.finish() ?? { format: 'text table', timeBasis: '' }) };
  const note = [...preamble].find((text) => SAYS_DECIBELS.test(text));
  if (note === undefined || (options.power_unit ?? taken.powerUnit)) return taken;
  const remedy = `If they are not, add ${setting('power_unit', 'linear')}`;
  input.warn('decibels-assumed', `the powers are taken as dB, as the file says ${quote(note)}. ${remedy}`);
  return { ...taken, powerUnit: 'dB' };
};
