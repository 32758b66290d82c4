// Writers of small binary recordings.
import { tableFromArrays, tableToIPC, Table, TimestampMillisecond, vectorFromArray, Float64 } from 'apache-arrow';

const block = (bytes: Buffer, fill: number) =>
  Buffer.concat([bytes, Buffer.alloc(-bytes.length - 2880 * Math.floor(-bytes.length / 2880), fill)]);
const header = (cards: object) =>
  block(
    Buffer.from(
      [...Object.entries(cards).map(([key, value]) => `${key.padEnd(8)}= ${value}`), 'END']
        .map((card) => card.padEnd(80))
        .join(''),
    ),
    32,
  );

/** Rows of Unix seconds, MHz and power. */
export function fitsFile(rows: number[][]) {
  const data = Buffer.from(
    Float64Array.from(rows.flatMap(([s, mhz, power]) => [s / 86400 + 40587, mhz, power])).buffer,
  ).swap64();
  const table = { XTENSION: "'BINTABLE'", BITPIX: 8, NAXIS: 2, NAXIS1: 24, NAXIS2: rows.length, TFIELDS: 3 };
  const columns = {
    TTYPE1: "'MJD'",
    TFORM1: "'D'",
    TTYPE2: "'FREQ'",
    TFORM2: "'D'",
    TUNIT2: "'MHz'",
    TTYPE3: "'POWER'",
    TFORM3: "'D'",
  };
  return Buffer.concat([
    header({ SIMPLE: 'T', BITPIX: 8, NAXIS: 0 }),
    header({ ...table, ...columns }),
    block(data, 0),
  ]);
}

/** One row at 1420 MHz, whose time is one double or a pair. */
export function timedFits(time: number[], cards: object, primary: object = {}) {
  const table = { XTENSION: "'BINTABLE'", BITPIX: 8, NAXIS: 2, NAXIS1: 16 + 8 * time.length, NAXIS2: 1, TFIELDS: 3 };
  const columns = {
    TTYPE1: 'TIME',
    TFORM1: `${time.length}D`,
    TTYPE2: 'F_MHZ',
    TFORM2: 'D',
    TTYPE3: 'POWER',
    TFORM3: 'D',
  };
  return Buffer.concat([
    header({ SIMPLE: 'T', BITPIX: 8, NAXIS: 0, ...primary }),
    header({ ...table, ...columns, ...cards }),
    block(Buffer.from(Float64Array.of(...time, 1420, 1).buffer).swap64(), 0),
  ]);
}

/** A feed table, then a table of each name and length. Count1 is the table's number, and Count2 its negative. */
export function hartraoFile(scans: [name: string, rows: number][], instrument: string) {
  const table = (cards: object, names: string[], rows: number[][]) => [
    header({
      ...{ XTENSION: "'BINTABLE'", BITPIX: 8, NAXIS: 2, NAXIS1: 8 * names.length, NAXIS2: rows.length },
      TFIELDS: names.length,
      ...Object.fromEntries(names.map((name, i) => [`TTYPE${i + 1}`, `'${name}'`])),
      ...Object.fromEntries(names.map((_, i) => [`TFORM${i + 1}`, "'D'"])),
      ...cards,
    }),
    block(Buffer.from(Float64Array.from(rows.flat()).buffer).swap64(), 0),
  ];
  return Buffer.concat([
    header({ SIMPLE: 'T', BITPIX: 8, NAXIS: 0, INSTRUME: `'${instrument}'` }),
    ...table({ EXTNAME: "'06.0D'", HABMSEP: 0.288 }, ['PSS_Value'], [[15]]),
    ...scans.flatMap(([name, length], scan) =>
      table(
        { EXTNAME: `'${name}'`, CENTFREQ: 4800 },
        ['MJD', 'Count1', 'Count2', 'Azimuth', 'Elevation'],
        Array.from({ length }, (_, row) => [53_100 + scan / 100 + row / 1e5, scan, -scan, 30, 60]),
      ),
    ),
  ]);
}

export function arrowFile(rows: (number | null)[][], form: 'file' | 'stream') {
  const column = (i: number, scale = 1) => rows.map((row) => row[i] && row[i] * scale);
  const table = new Table({
    time: vectorFromArray(column(0, 1000), new TimestampMillisecond('UTC')),
    frequency_mhz: vectorFromArray(column(1), new Float64()),
    power: vectorFromArray(column(2), new Float64()),
  }).assign(tableFromArrays({ note: rows.map(() => 'simulated') }));
  return Buffer.from(tableToIPC(table, form));
}

export function iseBlock(type: number, words: number[]) {
  const prefix = Buffer.from('ORDA\0\0\0\0\0');
  prefix[4] = type;
  prefix.writeUInt32LE(2 * words.length, 5);
  return Buffer.concat([prefix, Buffer.from(Uint16Array.from(words).buffer)]);
}

/** Records on 2015-06-06 at 155.5 MHz, of two samples whose powers are 25 and 1. */
export function iseFile(records: { hour?: number; ms: number; reverse?: boolean }[]) {
  return Buffer.concat([
    iseBlock(3, [1, 1]),
    ...records.flatMap(({ hour = 0, ms, reverse }) => [
      iseBlock(1, [7, 0, 9, 2015, 10, 1542, 11, hour, 12, 0, 13, ms, reverse ? 18 : 14, 24428, reverse ? 19 : 15, 2]),
      iseBlock(2, [3, 1, -4, 0]),
    ]),
  ]);
}
