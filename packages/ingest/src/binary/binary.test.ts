import { readFileSync } from 'node:fs';
import { FLAG, InputError, packagePath } from '@driftbeam/core';
import fc from 'fast-check';
import { describeWithReferenceData } from '@driftbeam/core/test/reference-data';
import { arrowFile, fitsFile, iseFile, timedFits } from '../../test/binary-files';
import { SampleBuilder } from '../sample-builder';
import { binaryReaderFor } from '.';

const fixture = (name) => readFileSync(packagePath('packages/ingest/test/binary-fixtures', name));
const START_S = Date.parse('2000-04-04T01:00:00Z') / 1000;
const ROWS = Array.from({ length: 40 }, (_, i) => [START_S + i, 156 + (i % 2) / 2, i === 7 ? null : 1 + i / 2]);
const PARQUET = ['snappy-us', 'zstd-ns-index', 'gzip-ms-decimal', 'plain-text', 'date-and-time', 'zoned'];
const TABLES = {
  'astropy.fits': fixture('astropy.fits'),
  'mjd.fits': fitsFile(ROWS.map((row) => row.map((value) => value ?? NaN))),
  'file.arrow': arrowFile(ROWS, 'file'),
  'stream.arrow': arrowFile(ROWS, 'stream'),
  ...Object.fromEntries(PARQUET.map((name) => [`${name}.parquet`, fixture(`${name}.parquet`)])),
};
const ISE = iseFile([{ ms: 0 }, { ms: 500 }, { ms: 600, reverse: true }, { hour: 8, ms: 1200 }, { ms: 2200 }]);

async function read(bytes, options = {}) {
  const warnings = [];
  const builder = new SampleBuilder();
  const input = {
    path: 'file',
    options: { files: 'file', ...options },
    async *chunks() {
      for (let at = 0; at < bytes.length; at += 101) yield bytes.subarray(at, at + 101);
    },
    bytes: async () => bytes,
    warn: (code) => warnings.push(code),
    progress: async () => {},
  };
  await binaryReaderFor(bytes, 'file')?.(input, builder);
  return { ...builder.finish('file'), warnings };
}

test.each(Object.keys(TABLES))('%s gives the rows that were written', async (name) => {
  const samples = await read(TABLES[name]);
  expect(samples.power).toHaveLength(ROWS.length);
  ROWS.forEach(([time, frequency, power], i) => {
    expect(samples.time_unix_s[i]).toBeCloseTo(time, 4);
    expect(samples.frequency_mhz[i]).toBeCloseTo(frequency, 9);
    expect([samples.power[i], samples.flag[i]]).toEqual(power ? [power, 0] : [NaN, FLAG.missing]);
  });
});

test('a time zone moves only timestamps that have none', async () => {
  const first = async (name) => (await read(TABLES[name], { time_zone: 8 })).time_unix_s[0];
  expect([await first('snappy-us.parquet'), await first('zoned.parquet')]).toEqual([START_S - 8 * 3600, START_S]);
});

test('an absent table, a vector column and a workbook are refused by name', async () => {
  await expect(read(TABLES['astropy.fits'], { tables: 'other' })).rejects.toThrow('table 1 "DRIFT"');
  await expect(read(TABLES['astropy.fits'], { columns: { power: 'vector' } })).rejects.toThrow('one number');
  await expect(read(Buffer.from('\xd0\xcf\x11\xe0', 'latin1'))).rejects.toThrow('Save the sheet as');
});

test('ISE keeps the feed end, flags the late side of a clock jump and takes a sample range', async () => {
  const { feed, flag, power, warnings } = await read(ISE);
  expect([[...feed], [...flag], [...power]]).toEqual([
    [1, -1, 1, 1],
    [0, 0, 0, FLAG.clock_jump],
    [13, 13, 13, 13],
  ]);
  expect(warnings).toEqual(['clock-jump']);
  expect((await read(ISE, { sample_range: { from: 0, to: 0 } })).power[0]).toBe(25);
});

test('ISE cut short keeps its whole records', async () => {
  const { power, warnings } = await read(ISE.subarray(0, -3));
  expect(power).toHaveLength(3);
  expect(warnings).toContain('cut-short');
});

describeWithReferenceData('a second of the Irkutsk radar', (reference) => {
  test.each([
    [undefined, [155.5, 926031.44], [159.5, 138443.75]],
    [3, [155.8, 207043.12], [159.8, 98109.78]],
  ])('receiver channel %s has the known means', async (receiver_channel, ...means) => {
    const bytes = readFileSync(reference('real/irkutsk-raw/20150606_0000_000_0000_002_000.ISE'));
    const { frequency_mhz, power } = await read(bytes, { receiver_channel });
    expect(power).toHaveLength(2);
    for (const [mhz, mean] of means) expect(power[frequency_mhz.indexOf(mhz)]).toBeCloseTo(mean, 1);
  });
});

test.each(
  Object.entries({
    ...TABLES,
    'raw.ISE': ISE,
    'timed.fits': timedFits([9, 0], { MJDREF: 60744, TCTYP1: 'TAI', TIMEPIXR: 0.2, TIMEDEL: 1 }),
  }),
)(
  '%s, cut or mutated, gives a result or an InputError',
  async (_name, whole) => {
    const place = fc.noBias(fc.nat(whole.length - 1));
    const edits = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 4 });
    const survives = fc.asyncProperty(edits, fc.option(place, { freq: 2 }), async (changes, length) => {
      const bytes = Buffer.from(whole);
      for (const [at, value] of changes) bytes[at] = value;
      await read(bytes.subarray(0, length ?? undefined)).then(
        ({ time_unix_s }) => expect(time_unix_s.every(Number.isFinite)).toBe(true),
        (error) => expect(error).toBeInstanceOf(InputError),
      );
    });
    await fc.assert(survives, { seed: 4, numRuns: 150, endOnFailure: true });
  },
  60_000,
);
