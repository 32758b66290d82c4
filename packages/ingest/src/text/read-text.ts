import { setting } from '../options';
import { type Interpretation, MAX_COMMENTS, quote, type Reader } from '../reader';
import { recordingKind } from '../sample-rows';
import { decode } from './encoding';
import { forEachLine } from './lines';
import type { RowReader } from './rows';
import { RTL_POWER_ROW, rtlPowerRows } from './rtl-power';
import { SRT_ROW, srtRows } from './srt-rad';
import { TextTable } from './text-table';

const SAYS_DECIBELS =
  /(?<!(?:tx|transmit\w*|reference|ref)\W)(power|levels?|values|units?|мощность|уровень)[\s:=,([]+((is|are|in|в)\s+){0,2}(db|дб)/i;

/** A text table, or the output of rtl_power, of its relatives or of the Small Radio Telescope. */
export const readText: Reader = async (input, samples) => {
  const { options, divert } = input;
  if (divert) {
    await divert.text(input, samples);
    return { format: '', timeBasis: '' };
  }
  const table = new TextTable(input, recordingKind(input, samples));
  const { preamble } = table;
  let rows: RowReader | undefined;

  await forEachLine(input, (line) => {
    if (!rows && !table.rows) {
      const text = decode(line.bytes.subarray(line.start, line.end), options.encoding);
      // A header over rtl_power's rows names the band's edges, and cannot name each bin.
      const header =
        table.header?.commented || /low|start|min/i.test(table.header?.text ?? '') ? undefined : table.header;
      if (SRT_ROW.test(text) && !table.header) rows = srtRows(preamble, input, samples);
      else if (RTL_POWER_ROW.test(text) && !header) rows = rtlPowerRows(preamble, input, samples);
    }
    (rows ?? table).read(line);
  });

  const finishTable = (): Interpretation => {
    const sink = table.finish();
    const format = `${table.header?.delimiter === ',' ? 'CSV' : 'text table'}${sink?.isWide() ? ', wide' : ''}`;
    return { format, timeBasis: '', ...sink?.finish() };
  };
  const taken = { comments: [...preamble].slice(0, MAX_COMMENTS), ...(rows?.finish() ?? finishTable()) };
  const note = [...preamble].find((text) => SAYS_DECIBELS.test(text));
  if (note === undefined || (options.power_unit ?? taken.powerUnit)) return taken;
  const remedy = `If they are not, add ${setting('power_unit', 'linear')}`;
  input.warn('decibels-assumed', `the powers are taken as dB, as the file says ${quote(note)}. ${remedy}`);
  return { ...taken, powerUnit: 'dB' };
};
