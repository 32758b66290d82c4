import fc from 'fast-check';
import { scratchIngest } from '../../test/ingest-files';
import { aheadOfUtcS } from './scales';

const { ingest, ingestAll } = scratchIngest();
const AT = Date.parse('2025-03-10T07:21:09Z') / 1000;
const DATE = { date: '2025-03-10' };
const ISO = '2025-03-10T07:21:09';
const AT_ONE = '2025-03-10 08:21:09';
const table = (above: string, ...stamps: unknown[]) =>
  `${above};f_mhz;power\n${stamps.map((stamp, i) => `${stamp};1420;${1 + (i % 7)}\n`).join('')}`;

// Other scales and counts of this instant are from astropy and ERFA.
test.each<[string, string | number, object?, string[]?]>([
  ['Time (TAI)', '2025-03-10T07:21:46'],
  ['time_tai', '2025-03-10 07:21:46'],
  ['TAI', '2025-03-10 07:21:46'],
  ['time', '2025-03-10 07:21:46 TAI'],
  ['GPS time', '2025-03-10 07:21:27'],
  ['gps_seconds', 1425626487],
  ['MJD (TT)', 60744.3071549074],
  ['mjd_tai', 60744.3067824074],
  ['Julian Date', 2460744.806354167],
  ['# time scale: TT\ntime', '2025-03-10 07:22:18.184'],
  ['# TIMESYS = GPS\ntime', '2025-03-10 07:21:27'],
  ['# All times are in TAI.\ntime', '2025-03-10 07:21:46'],
  ['# clock: GPS disciplined\n# integration time: 1 s\n# transit time: 19:59 LST\ntime', ISO],
  ['time', '2025-03-10 07:21:46', { time_scale: 'TAI' }],
  ['time (TAI)', '2025-03-10 07:21:46', { clock_offset_s: -37 }, ['time-scale']],
  ['Time UTC(NIST)', ISO],
  ['time (CET)', AT_ONE],
  ['time_cet', AT_ONE],
  ['Date Time, GMT+01:00', AT_ONE],
  ['Time [Europe/Berlin]', AT_ONE],
  ['Local time (UTC−3)', '2025-03-10 04:21:09'],
  ['time UTC+5.5', '2025-03-10 12:51:09'],
  ['Время, МСК', '10.03.2025 10:21:09'],
  ['time (IST)', '2025-03-10 12:51:09', { time_zone: '+05:30' }],
  ['time (CET)', ISO, { time_zone: 'UTC' }, ['time-zone-overruled']],
  ['time', `${AT_ONE} CET`],
  ['# time zone: UTC+01:00\ntime', AT_ONE],
  ['# TZ=Europe/Berlin\ntime', AT_ONE],
  ['# site: roof, utc_offset: +1\ntime', AT_ONE],
  ['Timezone;CET\ntime', AT_ONE],
  ['# Timestamps are local time (UTC+1)\ntime', AT_ONE],
  ['# Roof dish, all stamps in CET\ntime', AT_ONE],
  ['# Times are Central European Time\ntime', AT_ONE],
  ['# clock: TAI\ntime', '2025-03-10 07:21:46'],
  ['# time: 60 s\n# made 2025-04-01 12:00 CEST\n# time, frequency and power of Cyg A\ntime', AT],
  ['# start MJD: 60744.30625\nt_s', 9],
  ['# start: 2025-03-10 07:21:37 TAI\nt_s', 9],
  ['# time zone: CET\ntime_utc', ISO],
  ['time (ship)', ISO, {}, ['time-word-unknown']],
  ['# time scale: TCB\ntime', ISO, {}, ['time-word-unknown']],
  ['# clock offset: 3 s\ntime', ISO, {}, ['time-word-unknown']],
  ['# start: 2025-03-10T07:21:00Z\ntime', 9, {}, ['time-unit-assumed']],
  ['# Start time: 2025-03-10 08:21:00 CET\nElapsed (s)', 9],
  ['# Start date: 10 March 2025\n# Start time: 07:20:09\nTime [min]', 1],
  [`# t0 = ${AT - 2}\nt_ms`, 2000],
  ['# Recording started at 2025-03-10 07:21:00 UTC\nElapsed time', '00:00:09'],
  ['# start: 2025-03-10T07:21:00Z\ntime', '0 days 00:00:09'],
  ['# start: 2025-03-10T07:21:00Z\ntime', '07:21:09'],
  ['# start: 2025-03-10T07:21:00Z\ntime', AT],
  ['seconds since 2025-03-10 08:00:00 +01:00', 1269],
  ['time (hours since 2025-3-10 0:0:0)', 7.3525],
  ['time', 9, { time_origin: '2025-03-10T07:21:00Z', time_unit: 's' }],
  ['seconds_of_day', 26469, DATE],
  ['time', 26469, DATE, ['time-unit-assumed']],
  ['# date: 2025-03-10\nUT (h)', 7.3525],
  ['date;time (hhmmss)', '20250310;72109'],
  ['date;time', '45726;0.306354166667'],
  ['date;time', '2025-03-10 00:00:00+01:00;08:21:09'],
  ['Date (dd/mm/yyyy);Time (hh:mm:ss)', '10/03/2025;07:21:09'],
  ['year;month;day;hour;minute;second', '2025;3;10;7;21;9'],
  ['time', 45726.34802083333, { time_zone: 1 }, ['time-unit-assumed']],
  ['Excel date', 45726.30635416667],
  ['time;LST;elapsed', `${ISO};19:18:06;5`, {}, ['unused-columns']],
  ['Time (LST)', '19:18:03.22', DATE],
  ['date;LMST (h)', '2025-03-10;19.300869'],
  ['', ISO],
  ...[
    '10 Mar 2025 07:21:09',
    'March 10, 2025 7:21:09 a.m.',
    '10-MAR-2025 07:21:09.000',
    'Mon Mar 10 08:21:09 CET 2025',
    'Mon, 10 Mar 2025 07:21:09 +0000',
    '10 марта 2025 г. 07:21:09',
    '20250310T072109Z',
    '20250310_072109',
    '20250310072109',
    '2025-03-10_07-21-09',
    '2025:069:07:21:09.000',
  ].map((stamp): [string, string] => ['time', stamp]),
])('%j over %j', async (above, stamp, options = {}, codes = []) => {
  const read = await ingest(table(above, stamp), options);
  expect(Math.abs(read.time_unix_s[0] - AT)).toBeLessThan(/LM?ST[ )]/.test(above) ? 0.03 : 1e-3);
  expect(read.codes).toEqual(codes);
});

test.each([
  ['time (CST)', ISO, /"CST" .* may be -06:00 or \+08:00/],
  ['# time zone: shipboard\ntime', ISO, /"shipboard" is not a time zone/],
  ['time', `${ISO} XYZT`, /"XYZT" is not a time zone/],
  ['Elapsed (s)', 0, /time_origin/],
  ['time', 3824436069, /LabVIEW/],
  ['Time (LST)', '19:18:06', /ingest.date=/],
])('%j over %j is refused', (above, stamp, message) => expect(ingest(table(above, stamp))).rejects.toThrow(message));

test('winter letters on a summer date draw a warning', async () => {
  expect((await ingest(table('time (CET)', '2025-07-01 12:00'))).warnings).toMatch(/summer.*Europe\/Berlin/);
});

test('TAI is converted on each side of a leap second', () => {
  const leapS = Date.UTC(2017, 0) / 1000;
  expect([leapS + 35.5, leapS + 37.5, Date.UTC(1999, 5) / 1000].map((taiS) => aheadOfUtcS('TAI', taiS))).toEqual([
    36, 37, 32,
  ]);
});

test('a sidereal clock runs fast, and on through its own midnight', async () => {
  const { time_unix_s: time } = await ingest(table('LST', '23:00:00', '01:00:00'), DATE);
  expect(time[1] - time[0]).toBeCloseTo(7200 * (86164.0905 / 86400), 3);
});

test('a logger that restarts its count says so among the rows', async () => {
  const text = `${table('# start: 2025-03-10T07:21:09Z\nt (s)', 0, 10)}# start: 2025-03-10T07:31:09Z\n0;1420;1\n`;
  expect([...(await ingest(text)).time_unix_s]).toEqual([AT, AT + 10, AT + 600]);
});

test('a comment places the stamps in their integrations', async () => {
  const above = '# Stamps mark the start of each integration\n# integration time: 4 s\ntime';
  expect((await ingest(table(above, AT))).time_unix_s[0]).toBe(AT + 2);
});

describe('stamps that are too coarse', () => {
  const seconds = Array.from({ length: 400 }, (_, i) => AT + 5 * i);
  const mjd = (s: number) => s / 86_400 + 40_587;
  test.each<[string, (s: number) => unknown]>([
    ['mjd', (s) => Math.fround(mjd(s))],
    ['mjd', (s) => Math.fround(mjd(s)).toFixed(6)],
    ['mjd', (s) => Math.fround(mjd(s)).toPrecision(8)],
    ['mjd', (s) => mjd(s).toPrecision(6)],
    ['jd', (s) => Math.fround(mjd(s) + 2_400_000.5).toFixed(1)],
    ['time', (s) => Math.fround(s)],
    ['time', (s) => Math.fround(s).toExponential(7)],
  ])('%s, form %#, is refused', async (heading, write) => {
    await expect(ingest(table(heading, ...seconds.map(write)))).rejects.toThrow(/too coarse.*32-bit float/);
  });

  test('are not seen in sound ones, however round', async () => {
    const forms = fc.constantFrom(
      (s: number) => s,
      (s: number) => mjd(s).toFixed(8),
    );
    const property = fc.asyncProperty(
      fc.constantFrom(1, 10, 60, 100, 600),
      fc.nat(1e4),
      forms,
      async (stepS, first, write) => {
        const stamps = Array.from({ length: 40 }, (_, i) => write(1_740_000_000 + stepS * (first + i)));
        expect((await ingest(table('time', ...stamps))).codes).toEqual([]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });
});

describe('files with times of day', () => {
  const file = (fromS: number, rows: number) =>
    table(
      'time',
      ...Array.from({ length: rows }, (_, i) => new Date(1000 * (fromS + 6 * i)).toISOString().slice(11, 19)),
    );
  const hoursOf = async (files: Record<string, string>) =>
    (await ingestAll(files, DATE)).map(({ time_unix_s }) => (time_unix_s[0] - Date.parse(DATE.date) / 1000) / 3600);

  test('run on past midnight, whatever their names', async () => {
    expect(await hoursOf({ a: file(0, 600), b: file(3600, 30), c: file(23 * 3600, 600) })).toEqual([24, 25, 23]);
  });

  test('keep the date where none continues another', async () => {
    expect(await hoursOf({ a: file(22 * 3600, 30), b: file(3600, 30) })).toEqual([22, 1]);
  });
});
