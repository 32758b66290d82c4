import { createHash } from 'node:crypto';
import { appendFileSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { explainFileError, InputError } from '@driftbeam/core';
import { recordPass, type Samples } from './record-pass';
import type { Simulation } from './simulation';
import { directionsCsv, truthOf } from './truth';

/** Lists each file written, with its hash, as sha256sum does. Only files that still match it are ever removed. */
const MANIFEST = '.driftbeam-simulated';
const MANIFEST_LINES = /^([0-9a-f]{64} {2}.+\n)*$/;

const manifestLine = (name: string, content: string | Buffer): string =>
  `${createHash('sha256').update(content).digest('hex')}  ${name}`;

function plainCsv(samples: Samples): string {
  const {
    time_unix_s,
    frequency_mhz,
    power,
    pointing_azimuth_deg: azimuth,
    pointing_elevation_deg: elevation,
  } = samples;
  const lines = [`time,frequency_mhz,power${azimuth ? ',azimuth_deg,elevation_deg' : ''}`];
  let minute = { count: NaN, text: '' };
  for (let row = 0; row < power.length; row++) {
    const timeMs = Math.round(time_unix_s[row] * 1000);
    const count = Math.floor(timeMs / 60_000);
    // Formatting a date costs more than the rest of the row.
    if (count !== minute.count) minute = { count, text: new Date(timeMs).toISOString().slice(0, 17) };
    const seconds = (timeMs - 60_000 * count) / 1000;
    const pointing = azimuth && elevation ? `,${azimuth[row].toFixed(7)},${elevation[row].toFixed(7)}` : '';
    lines.push(
      `${minute.text}${seconds < 10 ? '0' : ''}${seconds}Z,${frequency_mhz[row]},${Math.round(power[row] * 1e6) / 1e6}${pointing}`,
    );
  }
  return `${lines.join('\n')}\n`;
}

/** Removes an earlier simulation, once it is certain that none of the names is taken by somebody else's file. */
function makeRoom(folder: string, names: string[]): void {
  const present = new Set(readdirSync(folder));
  const isFile = (name: string): boolean => present.has(name) && lstatSync(join(folder, name)).isFile();
  const manifest = isFile(MANIFEST) ? readFileSync(join(folder, MANIFEST), 'utf8') : undefined;
  const own = new Set<string>();
  if (manifest !== undefined && MANIFEST_LINES.test(manifest)) {
    for (const line of manifest.split('\n')) {
      const name = line.slice(66);
      if (isFile(name) && manifestLine(name, readFileSync(join(folder, name))) === line) own.add(name);
    }
    own.add(MANIFEST);
  }
  const foreign = [...names, MANIFEST].find((name) => present.has(name) && !own.has(name));
  if (foreign) {
    throw new InputError('the simulation would replace this, which it did not write or which was changed since', {
      file: join(folder, foreign),
      remedy: 'Move it, or choose another --out.',
    });
  }
  for (const name of own) rmSync(join(folder, name));
}

/** Writes a CSV for each pass, one at a time, then the truth. Gives the number of samples. */
export function writeSimulation(simulation: Simulation, folder: string): number {
  const truth = {
    'directions.csv': directionsCsv(simulation),
    'truth.json': `${JSON.stringify(truthOf(simulation), null, 2)}\n`,
  };
  const write = (name: string, content: string): void => {
    appendFileSync(join(folder, MANIFEST), `${manifestLine(name, content)}\n`);
    writeFileSync(join(folder, name), content, { flag: 'wx' });
  };
  try {
    mkdirSync(folder, { recursive: true });
    makeRoom(folder, [...simulation.passes.map(({ file }) => file), ...Object.keys(truth)]);
    let count = 0;
    for (const pass of simulation.passes) {
      const samples = recordPass(simulation, pass);
      write(pass.file, plainCsv(samples));
      count += samples.power.length;
    }
    for (const [name, content] of Object.entries(truth)) write(name, content);
    return count;
  } catch (error) {
    throw explainFileError(error, 'write', folder);
  }
}
