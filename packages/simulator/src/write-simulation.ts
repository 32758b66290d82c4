import { createHash } from 'node:crypto';
import {
  appendFileSync,
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { explainFileError, InputError, SIMULATED_MARK } from '@driftbeam/core';
import { passFile } from './pass-file';
import type { Simulation } from './simulation';
import { directionsCsv, truthOf } from './truth';
import { WEATHER_FILE, weatherCsv } from './weather';

/** The mark lists each file written. Only files that still match it are ever removed. */
const MANIFEST = SIMULATED_MARK;
const MANIFEST_LINES = /^([0-9a-f]{64} {2}.+\n)*$/;
const TRUTH_FILE = 'truth.json';

const manifestLine = (name: string, content: string | Buffer): string =>
  `${createHash('sha256').update(content).digest('hex')}  ${name}`;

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

/** A file that could not be finished is removed, since the next simulation would take it for somebody else's. */
function write(folder: string, name: string, pieces: Iterable<string | Buffer>): void {
  const [hash, descriptor] = [createHash('sha256'), openSync(join(folder, name), 'wx')];
  try {
    for (const piece of pieces) {
      writeFileSync(descriptor, piece);
      hash.update(piece);
    }
    appendFileSync(join(folder, MANIFEST), `${hash.digest('hex')}  ${name}\n`);
  } catch (error) {
    rmSync(join(folder, name));
    throw error;
  } finally {
    closeSync(descriptor);
  }
}

/** Writes a file for each pass, one at a time, then the truth. Gives the number of samples. */
export function writeSimulation(simulation: Simulation, folder: string): number {
  const tables = {
    ...(simulation.weather && { [WEATHER_FILE]: weatherCsv(simulation.weather, simulation.passes) }),
    'directions.csv': directionsCsv(simulation),
  };
  try {
    mkdirSync(folder, { recursive: true });
    makeRoom(folder, [...simulation.passes.map(({ file }) => file), ...Object.keys(tables), TRUTH_FILE]);
    let count = 0;
    const faults = simulation.passes.map((pass) => {
      const file = passFile(simulation, pass);
      write(folder, pass.file, file.pieces);
      count += file.samples;
      return file.faults;
    });
    for (const [name, content] of Object.entries(tables)) write(folder, name, [content]);
    write(folder, TRUTH_FILE, [`${JSON.stringify(truthOf(simulation, faults), null, 2)}\n`]);
    return count;
  } catch (error) {
    throw explainFileError(error, 'write', folder);
  }
}
