// Made-up scans of a source at azimuth 180°, elevation 0°, and a way to read and flag any file.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FLAG_COUNTS, NOTES, readColumns, readRows, RECORDINGS, runStage, SAMPLES } from '@driftbeam/core';
import { flagStage, ingestStage } from '../src';

export const START_S = Date.parse('2025-03-10T11:00:00Z') / 1000;
export type Aim = [azimuthDeg: number, elevationDeg: number];

export const range = (length: number) => Array.from({ length }, (_, i) => i);
/** Up to ±0.5, and the same on every run. */
export const noise = (i: number) => (Math.abs(Math.sin(i * 12.9898 + 1) * 43_758.5453) % 1) - 0.5;
export const beam = ([azimuth, elevation]: Aim, widthDeg = 2) =>
  2 ** ((-4 * ((azimuth - 180) ** 2 + elevation ** 2)) / widthDeg ** 2);

/** Thirteen lines of `perLine` rows each, over 12° by 8°. */
export const raster = (perLine: number, zigzag: boolean): Aim[] =>
  range(13 * perLine).map((row) => {
    const line = Math.floor(row / perLine);
    const along = (12 * (row % perLine)) / perLine - 6;
    return [180 + (zigzag && line % 2 ? -along : along) + 0.037 * line, (line - 6) / 1.5];
  });

export const grid = (readings: number, stepDeg = 1): Aim[] =>
  range(49 * readings).map((row) => {
    const point = Math.floor(row / readings);
    return [180 + stepDeg * ((point % 7) - 3), stepDeg * (Math.floor(point / 7) - 3)];
  });

/** A row a second. */
export const tableOf = (logged: Aim[], power: (row: number) => number) =>
  'time,frequency_mhz,az,el,power\n' +
  logged.map((aim, row) => `${START_S + row},1420,${aim},${power(row) + 0.01 * noise(row)}\n`).join('');

export async function readAndFlag(content: string | Buffer, options: object = {}, flagOptions: object = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'scans-'));
  const path = join(folder, 'scan');
  writeFileSync(path, content);
  const setting = { antenna: undefined, file: { path, name: 'scan' } };
  const read = await runStage(ingestStage, {}, ingestStage.options.parse({ files: path, ...options }), setting).finally(
    () => rmSync(folder, { recursive: true }),
  );
  const flagged = await runStage(flagStage, { samples: [read.samples] }, flagStage.options.parse(flagOptions), setting);
  const samples = readColumns(SAMPLES, flagged.samples);
  return {
    ...samples,
    recording: readRows(RECORDINGS, read.recordings)[0],
    counts: Object.fromEntries(readRows(FLAG_COUNTS, flagged.flag_counts).map((row) => [row.flag, row.samples])),
    warnings: readRows(NOTES, [read.notes, flagged.notes]).map(({ code }) => code),
    rowsWith: (bits: number) => range(samples.flag.length).filter((row) => samples.flag[row] & bits),
  };
}
