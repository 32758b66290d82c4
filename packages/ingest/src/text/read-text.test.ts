import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { NOTES, readColumns, readRows, RECORDINGS, runStage, SAMPLES } from '@driftbeam/core';
import fc from 'fast-check';
import { anyForm, writeForm } from '../../test/text-forms';
import { ingestStage } from '../ingest-stage';

const folder = mkdtempSync(join(tmpdir(), 'text-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function ingest(content, options = {}) {
  const file = { path: join(folder, 'night'), name: 'night' };
  writeFileSync(file.path, content);
  const tables = await runStage(ingestStage, {}, { files: file.path, ...options }, { antenna: undefined, file });
  const read = readColumns(SAMPLES, tables.samples);
  return {
    ...read,
    rows: [...read.power].map((power, i) => [read.time_unix_s[i], read.frequency_mhz[i], power]),
    codes: readRows(NOTES, tables.notes).map((note) => note.code),
    basis: readRows(RECORDINGS, tables.recordings)[0].time_basis,
  };
}

const unix = (text) => Date.parse(text) / 1000;
const START = unix('2000-04-03T23:59:57Z');
const ROWS = Array.from({ length: 18 }, (_, i) => [START + Math.floor(i / 3), 156 + (i % 3) / 64, 1 + i * 0.731]);
const HEADER = 'time,frequency_mhz,power\n';
const RTL = ['08:00:10', '08:00:20']
  .map((time) => [
    `2025-10-14, ${time}, 156000000, 157000000, 250000.00, 99, -10.00, -20.00, -1.#J, 10.00, 10.00\n`,
    `2025-10-14, ${time}, 157000000, 158000000, 250000.00, 99, 0.00, 10.00, 20.00, 30.00, 30.00\n`,
  ])
  .flat()
  .join('');

test('every combination of forms gives the clean table', async () => {
  const property = fc.asyncProperty(anyForm, async (form) => {
    const { bytes, options } = writeForm(ROWS, form);
    const { rows } = await ingest(bytes, options);
    expect(rows).toHaveLength(ROWS.length);
    rows.forEach(([s, mhz, power], i) => {
      const truth = ROWS.find((row) => Math.abs(row[0] - s) < 1e-4 && row[1] === mhz);
      expect(s).toBeCloseTo(ROWS[i][0], 3);
      expect(power * (form.db ? 1e7 : 1)).toBeCloseTo(truth[2], 6);
    });
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
}, 60_000);

test('a file cut anywhere gives true samples or a clear error', async () => {
  const property = fc.asyncProperty(anyForm, fc.nat(400), async (form, lost) => {
    const { bytes, options } = writeForm(ROWS, form);
    const whole = await ingest(bytes, options);
    const cut = await ingest(bytes.subarray(0, Math.max(0, bytes.length - lost)), options).catch((error) => error);
    if (!cut.rows) return expect(cut.exitCode).toBe(2);
    for (const row of cut.rows) if (!Number.isNaN(row[2])) expect(whole.rows).toContainEqual(row);
  });
  await fc.assert(property, { seed: 5, numRuns: 150 });
}, 60_000);

test('damaged bytes give a result or a clear error', async () => {
  const file = fc.oneof(
    anyForm.map((form) => writeForm(ROWS, form)),
    fc.constant({ bytes: RTL, options: {} }),
  );
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(file, damage, async ({ bytes, options }, changes) => {
    const damaged = Buffer.from(bytes);
    for (const [at, byte] of changes) damaged[at % damaged.length] = byte;
    const read = await ingest(damaged, options).catch((error) => error);
    if (read.rows) expect(read.rows.every(([s, mhz]) => Number.isFinite(s) && mhz > 0)).toBe(true);
    else expect(read).toMatchObject({ exitCode: 2 });
  });
  await fc.assert(property, { seed: 6, numRuns: 300 });
}, 60_000);

test('rtl_power bins are centred from the low edge, and stamped mid-integration', async () => {
  const { rows, basis } = await ingest(RTL, { time_zone: '+08:00' });
  const powers = [0.1, 0.01, NaN, 10, 1, 10, 100, 1000];
  const sweep = (s) => powers.map((power, i) => [s, 156 + i / 4, Number.isNaN(power) ? NaN : expect.closeTo(power, 9)]);
  expect(rows).toEqual([...sweep(unix('2025-10-14T00:00:05Z')), ...sweep(unix('2025-10-14T00:00:15Z'))]);
  expect(basis).toBe('UTC+08:00, as given; each marks the end of 10 s');
});

test('bins are averaged as linear power, and an unnamed zone is warned of', async () => {
  const { rows, codes } = await ingest(RTL, { average_bins: 4 });
  expect(rows.slice(0, 2).map((row) => row.slice(1))).toEqual([
    [156.375, NaN],
    [157.375, 277.75],
  ]);
  expect(codes).toEqual(['time-zone-assumed']);
});

test('options give columns, frequency, clock offset and stamp position', async () => {
  const options = { columns: { time: 'when', power: 'Ch A' }, frequency_mhz: 408, clock_offset_s: -3, stamp: 'start' };
  const read = await ingest(`when,Ch A,feed\n${START},5,reverse\n${START + 2},6,1\n`, options);
  expect([read.rows, [...read.feed]]).toEqual([
    [
      [START - 2, 408, 5],
      [START, 408, 6],
    ],
    [-1, 1],
  ]);
});

test.each([
  ['14/10/2025 13:00,150,1', {}, '2025-10-14T13:00Z'],
  ['10/14/2025 1:00:00 PM,150,1', {}, '2025-10-14T13:00Z'],
  ['03/04/2000 01:00:00,150,1', { date_order: 'month-first' }, '2000-03-04T01:00Z'],
  ['03.04.2000 01:00:00,150,1', {}, '2000-04-03T01:00Z'],
  ['2025-10-26 03:00:00,150,1', { time_zone: 'Europe/Berlin' }, '2025-10-26T02:00Z'],
])('%s is read', async (row, options, time) => {
  expect((await ingest(HEADER + row, options)).rows).toEqual([[unix(time), 150, 1]]);
});

test.each([
  [`${HEADER}03/04/2000 01:00:00,150,1\n`, {}, 'ingest.date_order='],
  [`${HEADER}01:00:00,150,1\n`, {}, 'ingest.date='],
  [`${HEADER}12.5,150,1\n`, {}, 'ingest.time_unit='],
  [`${HEADER}2025-10-26 02:30:00,150,1\n`, { time_zone: 'Europe/Berlin' }, 'repeat'],
  [`${HEADER}2025-03-30 02:30:00,150,1\n`, { time_zone: 'Europe/Berlin' }, 'skip'],
  [`${HEADER}${START},150,1\n`, { time_zone: 'IST' }, 'not a time zone'],
  [`${HEADER}${START},150,-71\n`, {}, 'ingest.power_unit=dB'],
  [`${HEADER}${START},150,999\n${START},151,"1,234"\n`, {}, 'thousands'],
  [`${HEADER}${START},150,1\ntime,power,frequency_mhz\n`, {}, 'header differs'],
  [`time,f,power\n${START},157300,1\n`, {}, 'ingest.frequency_unit='],
  [`time,power\n${START},1\n`, {}, 'ingest.frequency_mhz='],
  [gzipSync(Buffer.alloc(4 << 20, '1')), {}, 'longer than 1 MiB'],
])('an ambiguous or oversized file is refused (%#)', async (content, options, message) => {
  await expect(ingest(content, options)).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringContaining(message),
  });
});

test('a wide table may have its time last', async () => {
  expect((await ingest(`150 MHz,151 MHz,time\n1,2,${START}\n`)).rows).toEqual([
    [START, 150, 1],
    [START, 151, 2],
  ]);
});
