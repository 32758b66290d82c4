import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FLAG, NOTES, readRows, RECORDINGS, runStage, SAMPLES } from '@driftbeam/core';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { flagStage } from './flag/flag-stage';
import { ingestStage } from './ingest-stage';

const START_S = 1_700_000_000;
const folder = mkdtempSync(join(tmpdir(), 'receivers-'));
afterAll(() => rmSync(folder, { recursive: true }));

const csv = (header: string, rows: unknown[][]) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;
const resultOf = (tables) => ({
  tables,
  rows: readRows(SAMPLES, tables.samples),
  warnings: readRows(NOTES, tables.notes).map(({ message }) => message),
});

async function ingest(content: string | Uint8Array, options = {}) {
  const path = join(folder, 'night.csv');
  writeFileSync(path, content);
  const setting = { antenna: undefined, file: { path, name: 'night.csv' } };
  return resultOf(await runStage(ingestStage, {}, ingestStage.options.parse({ files: path, ...options }), setting));
}

async function flag({ tables }) {
  const options = flagStage.options.parse({});
  return resultOf(await runStage(flagStage, { samples: [tables.samples] }, options, { antenna: undefined }));
}

const powers = ({ rows }) => rows.map(({ receiver, power }) => `${receiver} ${power}`).join(', ');
const noise = (i: number) => 0.01 * Math.sin(i * i);

test.each([
  ['power_upper,power_lower', '10,20', 'upper 10, lower 20'],
  ['Power H (dB),Power V (dB)', '10,20', 'H 10, V 100'],
  ['power_x_dbm,power_y_dbm', '10,20', 'x 10, y 100'],
  ['power_1,power_2', '10,20', '1 10, 2 20'],
  ['pol,power', 'RCP,10', 'RCP 10'],
  ['Polarization,power_a,power_b', 'H,10,20', 'H a 10, H b 20'],
  ['receiver,polarisation,power', 'east,V,10', 'east V 10'],
  ['receiver,power', ',10', 'undefined 10'],
  ['power_dbm', '20', 'undefined 100'],
  ['power_db,power_spare', '20,5', 'undefined 100'],
  ['power,power_a,power_b', '10,20,30', 'undefined 10'],
])('the columns %s', async (header, cells, expected) => {
  expect(powers(await ingest(csv(`time,frequency_mhz,${header}`, [[START_S, 157, cells]])))).toBe(expected);
});

test('options choose one power column, or leave the receivers unread', async () => {
  const text = csv('time,pol,power_1,power_2', [[START_S, 'H', 10, 20]]);
  expect(powers(await ingest(text, { frequency_mhz: 157 }))).toBe('H 1 10, H 2 20');
  const columns = { power: 'power_2', receiver: false };
  expect(powers(await ingest(text, { frequency_mhz: 157, columns }))).toBe('undefined 20');
});

test('statistics and angles do not pass for receivers', async () => {
  await expect(ingest(csv('time,f_mhz,power_mean,power_std', [[START_S, 157, 1, 2]]))).rejects.toThrow(
    /no power column/,
  );
  const angles = Array.from({ length: 99 }, (_, i) => [START_S + i, 157, i, 1]);
  await expect(ingest(csv('time,f_mhz,pol,power', angles))).rejects.toThrow(
    /:66: .* more than 64 receivers.*\n.*receiver=false/,
  );
});

test('a name that the end of the file cuts short makes no receiver', async () => {
  const read = await ingest(`time,f_mhz,power,pol\n${START_S},157,1,upper\n${START_S + 1},157,2,upp`);
  expect(powers(read)).toBe('upper 1');
});

test('tuning and weather follow their samples through sorting and averaging', async () => {
  const rows = [1, 0].flatMap((t) =>
    [157, 158].map((f) => [START_S + t, f, 157_500, -t, 990, t ? -999 : 40, f, 2 * f]),
  );
  const header = 'time,f_mhz,Tuning (kHz),Temperature (°C),pressure_hpa,humidity_percent,power_b,power_a';
  const read = await ingest(csv(header, rows), { average_bins: 2 });
  expect(powers(read)).toBe('b 157.5, a 315, b 157.5, a 315');
  expect(read.rows[1]).toMatchObject({ tuning_mhz: 157.5, pressure_hpa: 990, humidity_percent: 40 });
  expect(read.rows[2]).toMatchObject({ temperature_c: -1, humidity_percent: NaN });
  expect(read.warnings).toEqual([expect.stringMatching(/humidity_percent are not used: 2, the first of them "-999"/)]);
});

test('weather that is no number draws a warning, and a blank does not', async () => {
  const rows = ['(12.5)', '', 'N/A'].map((cell, i) => [START_S + i, 157, 1, cell]);
  const { warnings } = await ingest(csv('time,f_mhz,power,temperature_c', rows));
  expect(warnings).toEqual([expect.stringContaining('not used: 1, the first of them "(12.5)"')]);
});

test('a binary table gives the same columns', async () => {
  const table = tableFromArrays({
    time: new Float64Array([START_S, START_S]),
    frequency_mhz: new Float64Array([157, 157]),
    power: new Float64Array([1, 2]),
    pol: ['V', 'H'],
    tuning_mhz: new Float64Array([157.25, 157.25]),
    temperature_c: new Float32Array([-20, -20]),
  });
  const read = await ingest(tableToIPC(table, 'file'));
  expect(powers(read)).toBe('V 1, H 2');
  expect(read.rows[1]).toMatchObject({ tuning_mhz: 157.25, temperature_c: -20 });
});

test('tables join where only some name a receiver', async () => {
  const plain = await ingest(csv('time,f_mhz,power', [[START_S, 157, 1]]));
  const named = await ingest(csv('time,f_mhz,pol,power', [[START_S, 157, 'H', 2]]));
  expect(readRows(SAMPLES, [plain.tables.samples, named.tables.samples]).map((row) => row.receiver)).toEqual(['', 'H']);
});

test('each receiver is flagged by its own level', async () => {
  const rows = Array.from({ length: 200 }, (_, i) => [
    START_S + i,
    157,
    (i === 90 ? 2 : 1) + noise(i),
    50 + noise(i),
    7,
  ]);
  const flagged = await flag(await ingest(csv('time,f_mhz,power_weak,power_strong,power_off', rows)));
  const hit = flagged.rows.filter((row) => row.flag && row.receiver !== 'off');
  expect(hit).toMatchObject([{ receiver: 'weak', time_unix_s: START_S + 90, flag: FLAG.spike }]);
  expect(flagged.warnings[0]).toMatch(/^night.csv, receiver off: left out the channel at 157 MHz as dead/);
});

describe('a simulated receiver of four bins that retunes', () => {
  const recording = (tuningAt: (t: number) => number) =>
    csv(
      'time,frequency_mhz,tuning_mhz,power',
      Array.from({ length: 800 }, (_, i) => {
        const [t, bin] = [i >> 2, i % 4];
        const power = bin === 3 ? 0.5 : 1 + bin + noise(i) + Number(i === 401);
        return [START_S + 10 * t, (tuningAt(t) + (bin - 1.5) / 10).toFixed(4), tuningAt(t), power];
      }),
    );
  const tracking = recording((t) => 157 + t / 10_000);

  test('has its bins for channels where it tracks', async () => {
    const read = await ingest(tracking);
    expect(readRows(RECORDINGS, read.tables.recordings)[0].channels).toBe(4);
    const { rows, warnings } = await flag(read);
    expect(rows.flatMap((row, i) => (row.flag === FLAG.spike ? [i] : []))).toEqual([401]);
    expect(warnings[0]).toMatch(/the bin at 0.15 MHz from the tuning as dead/);
  });

  test('is averaged by bin where it tracks', async () => {
    const { rows } = await ingest(tracking, { average_bins: 2 });
    expect(rows).toHaveLength(400);
    expect(rows[398].frequency_mhz).toBeCloseTo(157.0199 - 0.1, 9);
    expect(rows[398].power).toBeCloseTo(1.5, 1);
  });

  test.each([3, 20])('keeps its frequencies for channels where it steps through %i tunings', async (count) => {
    const read = await ingest(recording((t) => 150 + (t % count)));
    expect(readRows(RECORDINGS, read.tables.recordings)[0].channels).toBe(4 * count);
  });
});
