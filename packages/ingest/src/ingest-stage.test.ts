import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FLAG, FLAG_COUNTS, NOTES, readColumns, readRows, RECORDINGS, runStage, SAMPLES } from '@driftbeam/core';
import fc from 'fast-check';
import { ingestStage } from './ingest-stage';

const HEADER = 'time,frequency_mhz,power\n';
const STAMP = '2000-04-04T01:00:38Z';
const folder = mkdtempSync(join(tmpdir(), 'ingest-'));
afterAll(() => rmSync(folder, { recursive: true }));

function ingestFile(path: string, feed?: 'forward' | 'reverse') {
  return runStage(ingestStage, {}, { files: path, feed }, { antenna: undefined, file: { path, name: 'night.csv' } });
}

async function ingest(text: string, feed?: 'forward' | 'reverse') {
  writeFileSync(join(folder, 'night.csv'), text);
  const tables = await ingestFile(join(folder, 'night.csv'), feed);
  return { ...readColumns(SAMPLES, tables.samples), tables };
}

test('times and numbers come back as the language itself reads them', async () => {
  const row = fc.tuple(
    fc.integer({ min: 0, max: 4_102_444_800_000 }),
    fc.double({ min: 1e-3, max: 1e6, noNaN: true }),
    fc
      .double({ min: 0, max: 1e12, noNaN: true })
      .chain((x) => fc.constantFrom(String(x), x.toFixed(4), x.toExponential(5))),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1 }), async (rows) => {
      const read = await ingest(
        HEADER + rows.map(([ms, ...rest]) => [new Date(ms).toISOString(), ...rest].join() + '\n').join(''),
      );
      const sorted = rows.toSorted((a, b) => a[0] - b[0]);
      sorted.forEach(([ms], i) => expect(read.time_unix_s[i]).toBeCloseTo(ms / 1000, 5));
      expect([...read.frequency_mhz]).toEqual(sorted.map((cells) => cells[1]));
      expect([...read.power]).toEqual(sorted.map((cells) => Number(cells[2])));
    }),
    { seed: 1 },
  );
});

test('a file of several chunks, with a mark, CRLF and pointing, loses no row', async () => {
  const rows = Array.from(
    { length: 60_000 },
    (_, i) => `${i % 360},${new Date(i * 1000).toISOString()},${150 + (i % 3)},${i},45\r\n`,
  );
  const read = await ingest(`\ufeffazimuth_deg,time,frequency_mhz,power,elevation_deg\r\n${rows.join('')}\r\n`);
  expect(read.power.every((power, i) => power === i && read.pointing_azimuth_deg?.[i] === i % 360)).toBe(true);
  expect(readRows(RECORDINGS, read.tables.recordings)).toMatchObject([
    { recording: 'night.csv', samples: 60_000, channels: 3, start_unix_s: 0, end_unix_s: 59_999 },
  ]);
});

test('a sample with no power is kept and flagged', async () => {
  const read = await ingest(
    HEADER + ['', 'NaN', '-inf', '1e999', '0', '2'].map((power) => `${STAMP},150,${power}\n`).join(''),
  );
  expect([...read.power]).toEqual([NaN, NaN, NaN, NaN, 0, 2]);
  expect([...read.flag]).toEqual([...Array(4).fill(FLAG.missing), 0, 0]);
  expect(readRows(FLAG_COUNTS, read.tables.flag_counts)).toEqual([
    { recording: 'night.csv', flag: 'missing', samples: 4 },
  ]);
});

test('second 60 runs into the next second', async () => {
  const read = await ingest(`${HEADER}2016-12-31T23:59:60.5Z,150,1`);
  expect(read.time_unix_s[0]).toBe(Date.UTC(2017, 0, 1) / 1000 + 0.5);
});

test.each([
  [undefined, 0],
  ['forward', 1],
  ['reverse', -1],
] as const)('the feed %s is %d', async (feed, expected) => {
  expect([...(await ingest(`${HEADER}${STAMP},150,1`, feed)).feed]).toEqual([expected]);
});

test('a column that is not read is named', async () => {
  const { tables } = await ingest(`time,frequency_mhz,power,azimut\n${STAMP},150,1,3`);
  expect(readRows(NOTES, tables.notes)).toEqual([
    { code: 'unused-columns', message: expect.stringContaining('azimut') },
  ]);
});

test.each([
  ['2000-02-30T00:00:00Z,150,1', 'valid time'],
  ['2100-02-29T00:00:00Z,150,1', 'valid time'],
  ['2000-04-04T24:00:00Z,150,1', 'valid time'],
  ['2000-04-04T01:00:38.5e1Z,150,1', 'valid time'],
  ['2000-04-04T01:00:38+25:00,150,1', 'valid time'],
  [`${STAMP},,1`, 'valid frequency'],
  [`${STAMP},-150,1`, 'valid frequency'],
  [`${STAMP},150,0x10`, 'valid power'],
  [`${STAMP},150,1.2.3`, 'valid power'],
  [`${STAMP},150,1,5`, 'this row has 4'],
  [`${STAMP},15`, 'this row has 2'],
])('the row %s is refused with its line', async (row, cause) => {
  await expect(ingest(`${HEADER}${STAMP},150,1\n\n${row}\n`)).rejects.toMatchObject({
    exitCode: 2,
    reason: expect.stringContaining(cause),
    fault: { file: join(folder, 'night.csv'), line: 4 },
  });
});

test.each([
  ['no samples', ''],
  ['no samples', HEADER],
  ['no power column', 'time,frequency_mhz,volts\n'],
  ['more than one power column', 'time,frequency_mhz,power,power\n'],
  ['no elevation column', 'time,frequency_mhz,power,azimuth_deg\n'],
  ['negative', `${HEADER}${STAMP},150,-71.5`],
  ['longer than 1 MiB', 'x'.repeat(3 << 20)],
])('a file is refused: %s', async (cause, text) => {
  await expect(ingest(text)).rejects.toMatchObject({ exitCode: 2, reason: expect.stringContaining(cause) });
});

test('a missing file and a folder are faults of the input', async () => {
  await expect(ingestFile(join(folder, 'absent.csv'))).rejects.toMatchObject({ exitCode: 2 });
  await expect(ingestFile(folder)).rejects.toMatchObject({ exitCode: 2 });
});
