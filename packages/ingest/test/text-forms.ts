// Writes the same samples in the forms that receivers and spreadsheets use.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';

const iso = (s) => new Date(s * 1000).toISOString().slice(0, 19);
const dotted = (s) => iso(s).slice(0, 10).split('-').reverse().join('.');

/** The headings, the cells for a Unix time, and the options that the form needs. */
const TIMES = {
  iso: [['time'], (s) => [`${iso(s)}Z`]],
  spaced: [['Timestamp'], (s) => [iso(s).replace('T', ' ')]],
  offset: [['TIME'], (s) => [`${iso(s - 12_600)}-03:30`]],
  dotted: [['Время'], (s) => [`${dotted(s)} ${iso(s).slice(11)}`]],
  split: [['Дата', 'Время'], (s) => [dotted(s), iso(s).slice(11)]],
  unix: [['utc'], (s) => [s]],
  unixMs: [['time'], (s) => [s * 1000]],
  mjd: [['MJD'], (s) => [s / 86_400 + 40_587]],
  jd: [['jd'], (s) => [s / 86_400 + 2_440_587.5]],
  // Irkutsk kept summer time, UTC+9, in April 2000.
  local: [['time'], (s) => [iso(s + 9 * 3600)], { time_zone: 'Asia/Irkutsk' }],
  timeOfDay: [['time'], (s) => [iso(s).slice(11)], { date: '2000-04-03' }],
};
const FREQUENCIES = [
  ['frequency_mhz', 'MHz', 1],
  ['Freq [kHz]', 'kHz', 1e3],
  ['f (Hz)', 'Hz', 1e6],
  ['Частота (МГц)', 'МГц', 1],
];
const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  utf16le: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  cp1251: (text) =>
    Buffer.from(
      text.replace(/[А-я]/g, (c) => String.fromCharCode(c.charCodeAt(0) - 0x350)),
      'latin1',
    ),
};
const SWITCHES = ['wide', 'db', 'decimalComma', 'quoted', 'title', 'clutter', 'extra', 'disorder', 'gzip', 'ended'];

export const anyForm = fc.record({
  time: fc.constantFrom(...Object.keys(TIMES)),
  frequency: fc.nat(FREQUENCIES.length - 1),
  delimiter: fc.constantFrom(',', ', ', ';', '\t', '  '),
  newline: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
  ...Object.fromEntries(SWITCHES.map((name) => [name, fc.boolean()])),
});

/** `rows` are [Unix seconds, MHz, power], starting on 3 April 2000. */
export function writeForm(rows, form) {
  const { wide, db, delimiter = ',', newline = '\n' } = form;
  const [timeHeads, timeCells, options = {}] = TIMES[form.time ?? 'iso'];
  const [frequencyHead, unit, scale] = FREQUENCIES[form.frequency ?? 0];
  const mark = (number) => (form.decimalComma ? String(number).replace('.', ',') : String(number));
  const power = (value) => mark((db ? 10 * Math.log10(value) - 70 : value).toFixed(8));
  const stamp = (s) => timeCells(s).map((cell) => (typeof cell === 'number' ? mark(cell) : cell));
  const channels = [...new Set(rows.map((row) => row[1]))];
  const instants = new Map(rows.map(([s]) => [s, new Map()]));
  for (const [s, mhz, value] of rows) instants.get(s).set(mhz, power(value));
  const heads = wide
    ? channels.map((mhz) => `${mark(mhz * scale)} ${unit}`)
    : [frequencyHead, db ? 'Мощность (дБ)' : 'Level'];
  const body = wide
    ? [...instants].map(([s, values]) => [...stamp(s), ...channels.map((mhz) => values.get(mhz) ?? 'NaN')])
    : rows.map(([s, mhz, value]) => [...stamp(s), mark(mhz * scale), power(value)]);
  if (form.disorder) body.push(...body.splice(1).reverse());
  const join = (cells) =>
    cells.map((cell) => (form.quoted || cell.includes(delimiter.trim() || '\t') ? `"${cell}"` : cell)).join(delimiter);
  const header = join([...(form.extra ? ['record'] : []), ...timeHeads, ...heads]);
  const lines = body.map((cells, i) => join([...(form.extra ? [`r${i}`] : []), ...cells]));
  if (form.clutter) lines.splice(2, 0, '', '# gain checked, "ok', delimiter.repeat(2), header);
  const title = form.title ? ['Cygnus A, time and power', '# receiver 2', ''] : [];
  const bytes = ENCODINGS[form.encoding ?? 'utf8'](
    [...title, header, ...lines].join(newline) + (form.ended ? newline : ''),
  );
  return {
    bytes: form.gzip ? gzipSync(bytes) : bytes,
    options: { ...options, ...(wide && db && { power_unit: 'dB' }) },
  };
}
