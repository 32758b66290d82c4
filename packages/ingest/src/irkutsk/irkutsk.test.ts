import { FLAG, InputError } from '@driftbeam/core';
import { groupBy, sum } from '@driftbeam/numerics';
import fc from 'fast-check';
import { passiveFile, readIrkutsk, START_MS } from '../../test/irkutsk-files';
import { addPlainSpectra } from './fft/plain-spectra';
import { WINDOW } from './fft/segment';
import { vectorSpectra } from './fft/vector-spectra';

const [SCAN, TRACK, TEXT] = [
  '20171120_2359_000_0000_002_000.ISE',
  '20171120_2359_001_0000_002_001.IST',
  '20130405_WD_1.dat',
];
const TUNINGS_KHZ = [154_000, 155_000, 156_000];
const TONES_KHZ = [-203, 47, 301];
/** Each record holds its own tuning's tone, under the next tuning's label. */
const scan = (records: number, dwell = 1) =>
  Array.from({ length: records }, (_, n) => {
    const step = Math.floor(n / dwell) + 1;
    return { afterS: n, labelKhz: TUNINGS_KHZ[(step + 1) % 3], toneKhz: TONES_KHZ[step % 3] };
  });
const track = [0, 10, 20, 30].map((afterS) => ({ afterS, labelKhz: 155_000 + afterS / 5, toneKhz: -120 }));

/** For each instant of a half-horn, the centroid of its power in kHz, and the total. */
function tonesOf({ time_unix_s, frequency_mhz, power, receiver }, name = 'upper') {
  const rows = [...power.keys()].filter((row) => receiver.values[receiver.codes[row]] === name);
  return [...groupBy(rows, (row) => time_unix_s[row])].map(([unixS, own]) => {
    const total = sum(own.map((row) => power[row]));
    const khz = (1000 * sum(own.map((row) => power[row] * frequency_mhz[row]))) / total;
    return { afterS: unixS - START_MS / 1000, khz, total };
  });
}

/** A tone is placed to within half a channel. */
function expectTones(samples, expectedKhz: number[]) {
  const missed = ({ khz }) => Math.min(...expectedKhz.map((own) => Math.abs(own - khz)));
  const tones = tonesOf(samples);
  expect(Math.max(...tones.map(missed))).toBeLessThan(8);
  expect(new Set(tones.map(({ khz }) => Math.round(khz / 20))).size).toBe(expectedKhz.length);
}
const SCANNED_KHZ = TUNINGS_KHZ.map((khz, i) => khz + TONES_KHZ[i]);

test.each([
  ['vector', vectorSpectra()],
  ['plain', addPlainSpectra],
])('the %s transform gives the powers of the defining sum', (_name, addSpectra) => {
  const values = fc.sample(fc.noBias(fc.integer({ min: -32_768, max: 32_767 })), { seed: 1, numRuns: 1200 });
  const sums = new Float64Array(256).fill(1);
  addSpectra(Buffer.from(Int16Array.from(values).buffer), 5, 2, sums);
  const [i, q] = [5, 605]
    .map((from) => values.slice(from, from + 512))
    .map((own) => own.map((v) => v - sum(own) / 512));
  for (const bin of [0, 1, 2, 7, 27, 64, 99, 128, 182, 255]) {
    const powers = [0, 256].map((start) => {
      const phase = (n: number) => (2 * Math.PI * bin * n) / 256;
      const re = sum(WINDOW.map((w, n) => w * (i[start + n] * Math.cos(phase(n)) - q[start + n] * Math.sin(phase(n)))));
      const im = sum(WINDOW.map((w, n) => w * (i[start + n] * Math.sin(phase(n)) + q[start + n] * Math.cos(phase(n)))));
      return re * re + im * im;
    });
    expect((sums[bin] - 1) / sum(powers)).toBeCloseTo(1, 4);
  }
});

test.each([
  [1000, 1],
  [800, 3],
])(
  'a scan sampled at %d kHz with %d records a tuning puts each tone at its true frequency',
  async (samplingKhz, dwell) => {
    const samples = await readIrkutsk(SCAN, passiveFile(scan(45, dwell), { samplingKhz, samples: 512 }));
    expectTones(samples, SCANNED_KHZ);
    for (const { total } of tonesOf(samples)) expect(total / 1000 ** 2).toBeCloseTo(1, 2);
    for (const { total } of tonesOf(samples, 'lower')) expect(total / 500 ** 2).toBeCloseTo(1, 2);
    expect([samples.warnings, samples.tuning_mhz]).toEqual([[], undefined]);
  },
);

test('a scan with lost records, records with no frequency and repeated stamps mislabels nothing', async () => {
  const records = scan(45).filter((_, n) => n !== 10);
  records[20].labelKhz = 0;
  records[31].afterS = records[30].afterS;
  const samples = await readIrkutsk(SCAN, passiveFile(records));
  expectTones(samples, SCANNED_KHZ);
  expect(samples.taken.format).toContain('without 2 of 88 records');
});

test('a file that holds only part of a cycle mislabels nothing', async () => {
  expectTones(await readIrkutsk(SCAN, passiveFile(scan(2))), [SCANNED_KHZ[2]]);
});

test('tracking has no lag, and gives the mean time and tuning of each interval', async () => {
  const samples = await readIrkutsk(TRACK, passiveFile(track.map((record) => ({ ...record, reverse: true }))));
  expectTones(samples, [154_883]);
  expect(tonesOf(samples).map(({ afterS }) => afterS)).toEqual([5, 25]);
  expect([[...new Set(samples.tuning_mhz)], [...new Set(samples.feed)]]).toEqual([[155.001, 155.005], [-1]]);
});

test('the later side of a jump of 8 hours and 12 minutes is flagged', async () => {
  const records = track.map((record, n) => ({ ...record, afterS: record.afterS + (n === 1 ? 29_520 : 0) }));
  const { time_unix_s, flag, warnings } = await readIrkutsk(TRACK, passiveFile(records));
  expect([...flag]).toEqual(Array.from(time_unix_s, (s) => (s > START_MS / 1000 + 3600 ? FLAG.clock_jump : 0)));
  expect(warnings).toEqual(['clock-jump']);
  expect((await readIrkutsk(TRACK.replace('2359', '1559'), passiveFile(track))).warnings).toEqual(['clock-jump']);
});

test('options choose the mode of a renamed file, and one half-horn', async () => {
  const file = passiveFile(scan(12));
  await expect(readIrkutsk('night.ISE', file)).rejects.toThrow('ise_mode=scanning');
  expectTones(await readIrkutsk('night.ISE', file, { ise_mode: 'scanning' }), SCANNED_KHZ);
  expect((await readIrkutsk(SCAN, file, { receiver_channel: 3 })).receiver.values).toEqual(['lower']);
  const sounding = await readIrkutsk(SCAN, file, { ise_mode: 'sounding', receiver_channel: 1 });
  expect((await readIrkutsk('night.ISE', file, { receiver_channel: 1 })).warnings).toEqual(['passive-as-sounding']);
  expect([...new Set(sounding.frequency_mhz)].sort()).toEqual([154, 155, 156]);
});

test.each([
  ['no sampling rate', passiveFile(scan(4), { samplingKhz: 5 })],
  ['a spectrum takes 256 samples', passiveFile(scan(4), { samples: 100 })],
  ['only one tuning', passiveFile(scan(4, 10))],
  ['without a cycle', passiveFile(scan(30).map((record, n) => ({ ...record, labelKhz: 155_000 + n })))],
  ['more than 256 tunings', passiveFile(scan(260).map((record, n) => ({ ...record, labelKhz: 155_000 + n })))],
])('a scan is refused for %s', (cause, file) => expect(readIrkutsk(SCAN, file)).rejects.toThrow(cause));

const textOf = (dates: string[], separator = ' ') =>
  Buffer.from(
    [
      `${dates[0]} 23.75 154000 0 0 0 1.5e3 0 0 0 20.25`,
      `${dates[0]} 23.9 -1`,
      `${dates[1]} 0.5 154125 0 0 0 7 0 0 0 8.50 9`,
    ]
      .map((row) => `${row.replaceAll(' ', separator)}\r\n`)
      .join(''),
  );
const DATES = ['2013 4 5', '2013 4 6'];

test.each([
  [DATES, ' '],
  [['05 04 2013', '06 04 2013'], '\t'],
  [['13 04 05', '13 04 06'], ';'],
  [['4 5 2013', '4 6 2013'], '   '],
])('a text file dated %j gives both half-horns', async (dates, separator) => {
  const { time_unix_s, frequency_mhz, power, receiver } = await readIrkutsk(TEXT, textOf(dates, separator));
  const rows = Array.from(power, (value, row) => [
    new Date(1000 * time_unix_s[row]).toISOString().slice(0, 19),
    frequency_mhz[row],
    receiver.values[receiver.codes[row]],
    value,
  ]);
  expect(rows).toEqual([
    ['2013-04-05T23:45:00', 154, 'upper', 1500],
    ['2013-04-05T23:45:00', 154, 'lower', 20.25],
    ['2013-04-06T00:30:00', 154.125, 'upper', 7],
    ['2013-04-06T00:30:00', 154.125, 'lower', 8.5],
  ]);
});

test('a text file with a foreign date is refused at its line, and one cut short keeps its whole rows', async () => {
  await expect(readIrkutsk(TEXT, textOf([DATES[0], '2013 9 9']))).rejects.toThrow(`${TEXT}:3: the first three cells`);
  const { power, warnings } = await readIrkutsk(TEXT, textOf(DATES).subarray(0, -6));
  expect([power.length, warnings]).toEqual([2, ['last-line-cut']]);
});

test.each([
  [SCAN, passiveFile(scan(4))],
  [TRACK, passiveFile(track)],
  [TEXT, textOf(DATES)],
])(
  '%s, cut or mutated, gives a result or an InputError',
  async (name, whole) => {
    const places = [...whole.keys()];
    // Most bytes of a raw file are samples, so half the edits go to the headers.
    const inHeaders = places.filter(
      (at) => name === TEXT || whole.subarray(Math.max(0, at - 45), at + 4).includes('ORDA'),
    );
    const place = fc.noBias(fc.oneof(fc.nat(whole.length - 1), fc.constantFrom(...inHeaders)));
    const edits = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 4 });
    const survives = fc.asyncProperty(edits, fc.option(place, { freq: 2 }), async (changes, length) => {
      const bytes = Buffer.from(whole);
      for (const [at, value] of changes) bytes[at] = value;
      await readIrkutsk(name, bytes.subarray(0, length ?? undefined)).then(
        ({ time_unix_s, frequency_mhz }) =>
          expect([...time_unix_s, ...frequency_mhz].every(Number.isFinite)).toBe(true),
        (error) => expect(error).toBeInstanceOf(InputError),
      );
    });
    await fc.assert(survives, { seed: 4, numRuns: 150, endOnFailure: true });
  },
  60_000,
);
