import { FLAG, InputError } from '@driftbeam/core';
import fc from 'fast-check';
import { fixture, readContainer as read } from '../../test/containers';
import { rowsXml, workbookParts, zipFile } from '../../test/workbooks';
import { readWholeTable } from '.';
import { dateText, styleOfFormat } from './workbook/date-cells';

const START_S = Date.parse('2000-04-04T01:00:00Z') / 1000;
const FORMATS = {
  'lz4.feather': 'Arrow IPC',
  'zstd.feather': 'Arrow IPC',
  'packed.nc': 'NetCDF-4',
  'classic.nc': 'NetCDF-3',
  'offset64.nc': 'NetCDF-3',
  'data64.nc': 'NetCDF-3',
  'group.h5': 'HDF5',
  'compound.h5': 'HDF5',
  'compound-big.h5': 'HDF5',
  'compound-mixed.h5': 'HDF5',
  '1904.xlsx': 'Excel workbook',
  'laid-out.xlsx': 'Excel workbook',
};

test.each(Object.entries(FORMATS))('%s gives the rows that were written', async (name, format) => {
  const samples = await read(fixture(name));
  expect(samples.taken.format).toBe(format);
  expect(samples.power).toHaveLength(40);
  for (let i = 0; i < 40; i++) {
    expect([samples.time_unix_s[i], samples.frequency_mhz[i]]).toEqual([START_S + i, 156 + (i % 2) / 2]);
    expect([samples.power[i], samples.flag[i]]).toEqual(i === 7 ? [NaN, FLAG.missing] : [1 + i / 2, 0]);
  }
});

test.each(['lz4', 'zstd'])('a %s buffer of several blocks is unpacked whole', async (codec) => {
  const { columns } = await readWholeTable(fixture(`long-${codec}.feather`), 'file');
  expect(Array.from(columns[0].values).join()).toBe(Array.from({ length: 40_000 }, (_, i) => i % 251).join());
});

describe.each(['cube.nc', 'cube-classic.nc'])('%s', (name) => {
  const pointing = { azimuth: 'azi+northangle', elevation: 'elv' };

  test('gives a sample for each time, frequency and polarisation', async () => {
    const samples = await read(fixture(name), { columns: pointing });
    expect(samples.taken.powerUnit).toBe('dB');
    expect(samples.warnings).toContain('rows-without-time');
    expect(samples.power).toHaveLength(12);
    samples.power.forEach((power, i) => {
      const t = samples.time_unix_s[i] - START_S;
      const f = (samples.frequency_mhz[i] - 1000) / 500;
      const p = ['H', 'V'].indexOf(samples.receiver.values[samples.receiver.codes[i]]);
      expect(power).toBe(f === 2 && p === 1 && t === 1 ? NaN : 100 * t + 10 * f + p + 1);
      expect([samples.pointing_azimuth_deg[i], samples.pointing_elevation_deg[i]]).toEqual([210 + t, 40 + t]);
    });
  });

  test('is refused for a power along range gates, or a variable that it lacks', async () => {
    await expect(read(fixture(name), { columns: { power: 'echo' } })).rejects.toThrow('axis "gate" of 5 places');
    await expect(read(fixture(name), { columns: { power: 'snr' } })).rejects.toThrow(/"snr" among .*"echo"/);
  });
});

test('groups are joined only when they are named, and keep their pointing', async () => {
  await expect(read(fixture('scans.h5'))).rejects.toThrow('several groups');
  const samples = await read(fixture('scans.h5'), { tables: ['scan0', '/scan1'] });
  expect([...samples.pointing_azimuth_deg]).toEqual([5, 5, 6, 6]);
  expect([...new Set(samples.frequency_mhz)]).toEqual([1420.4]);
});

test.each([
  ['group.h5', { columns: { power: 'spare' } }, 'plug-in "lzf"'],
  ['square.h5', {}, 'either axis could be time'],
  ['filterbank.h5', {}, 'this is a filterbank'],
  ['bomb.h5', {}, '500 times its size'],
  ['bomb.feather', {}, '500 times its size'],
])('%s with %j is refused', async (name, options, cause) => {
  await expect(read(fixture(name), options)).rejects.toThrow(cause);
});

describe('a workbook', () => {
  const HEADER = ['time', 'frequency_mhz', 'power', 'az', 'el'];
  const drift = (s: number, header = HEADER) =>
    rowsXml([header, [START_S + s, 156, 1, s, 9], [START_S + s + 1, 156, 2, s, 9]]);
  const book = (sheets, claim?) => zipFile(workbookParts(sheets), claim);

  test('with two recordings is read only as the user chooses', async () => {
    const two = book({ a: drift(10), b: drift(20), db: drift(30, HEADER.with(2, 'power_db')) });
    await expect(read(two)).rejects.toThrow('several sheets hold recordings: "a", "b", "db"');
    expect([...(await read(two, { tables: ['A', 2] })).pointing_azimuth_deg]).toEqual([10, 10, 20, 20]);
    await expect(read(two, { tables: ['a', 'db'] })).rejects.toThrow('differ in their columns or units');
  });

  test('names the sheet and the row of a fault', async () => {
    const faulty = `${drift(10)}<x:row r="9"/>${rowsXml([
      [START_S, 156, 'high', 1, 9],
      [START_S, 156, 1, 1, 9],
    ])}`;
    await expect(read(book({ notes: rowsXml([['a night']]), night: faulty }))).rejects.toThrow(
      /^file:10: in the sheet "night"/,
    );
  });

  test.each([
    ['claims too much', book({ a: drift(0) }, (size) => (size > 400 ? 2 ** 29 : size)), 'more than 256 MiB'],
    ['claims far more than its size', book({ a: drift(0) }, (size) => (size > 400 ? 2 ** 27 : size)), '500 times'],
    ['holds more than it claims', book({ a: drift(0) }, (size) => Math.min(size, 400)), 'damaged'],
    ['has a cell far away', book({ a: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' }), 'stray cell'],
    ['has an endless text', book({ a: rowsXml([['x'.repeat(5 << 20)]]) }), 'too long'],
  ])('that %s is refused', async (_, bytes, cause) => {
    await expect(read(bytes)).rejects.toThrow(cause);
  });

  test.each([
    ['yyyy\\-mm\\-dd\\ hh:mm:ss.000', 'date and time'],
    ['[$-409]d\\-mmm\\-yy;@', 'date'],
    ['[$-F400]h:mm:ss\\ AM/PM', 'time'],
    ['[h]:mm', 'duration'],
    ['0.0 dB', undefined],
    ['[Red]General', undefined],
    ['0.00E+00', undefined],
  ])('format %s shows a %s', (code, style) => expect(styleOfFormat(code)).toBe(style));

  test('gives back a stamp to the millisecond from the 15 digits that Excel writes', () => {
    const stamp = fc.integer({ min: 0, max: 4e12 });
    const survives = fc.property(stamp, (ms) => {
      const days = Number(((ms - Date.parse('1899-12-30')) / 86_400_000).toPrecision(15));
      expect(Date.parse(`${dateText(days, 'date and time', 1900)}Z`)).toBe(ms);
    });
    fc.assert(survives, { seed: 1 });
  });

  test('whose XML is cut or mutated gives a result or an InputError', async () => {
    const parts = workbookParts({ a: drift(10) });
    const edit = fc.tuple(fc.constantFrom(...Object.keys(parts)), fc.nat(), fc.nat(30), fc.constantFrom(...'<>"/&9x '));
    const survives = fc.asyncProperty(edit, async ([name, place, cut, put]) => {
      const at = place % parts[name].length;
      await expectSurvival(zipFile({ ...parts, [name]: parts[name].slice(0, at) + put + parts[name].slice(at + cut) }));
    });
    await fc.assert(survives, { seed: 4, numRuns: 150, endOnFailure: true });
  });
});

const expectSurvival = (bytes: Buffer) =>
  read(bytes).then(
    ({ time_unix_s }) => expect(time_unix_s.every(Number.isFinite)).toBe(true),
    (error) => expect(error).toBeInstanceOf(InputError),
  );

// Each failure of the HDF5 library costs a new thread, hence the few runs.
test.each([
  ...['lz4.feather', 'zstd.feather', 'classic.nc', 'data64.nc', 'cube-classic.nc', '1904.xlsx'].map((name) => [
    name,
    150,
  ]),
  ...['packed.nc', 'group.h5', 'compound.h5'].map((name) => [name, 10]),
])('%s, cut or mutated, gives a result or an InputError', async (name, numRuns) => {
  const whole = fixture(name);
  const place = fc.noBias(fc.nat(whole.length - 1));
  const edits = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 4 });
  const survives = fc.asyncProperty(edits, fc.option(place, { freq: 3 }), async (changes, length) => {
    const bytes = Buffer.from(whole);
    for (const [at, value] of changes) bytes[at] = value;
    await expectSurvival(bytes.subarray(0, length ?? undefined));
  });
  await fc.assert(survives, { seed: 4, numRuns, endOnFailure: true });
});
