// Runs the built command as a user would. `npm test` builds it first; DRIFTBEAM_BIN names another build.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { packagePath } from '@driftbeam/core';

export const BIN = resolve(process.env.DRIFTBEAM_BIN ?? packagePath('dist', 'driftbeam.js'));

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** An empty working directory, removed after the tests of the file. Paths are relative to it. */
export function scratch() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'driftbeam-')));
  folders.push(folder);
  const path = (...parts: string[]) => resolve(folder, ...parts);
  const read = (file: string) => readFileSync(path(file), 'utf8');

  /** Gives the exit status and both streams, whatever the status. */
  function run(...args: string[]) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], { cwd: folder, encoding: 'utf8' });
    return { status, stdout, stderr };
  }

  /** Throws unless the command succeeds. */
  function succeed(...args: string[]) {
    const result = run(...args);
    if (result.status !== 0) throw new Error(`driftbeam ${args.join(' ')}: exit ${result.status}\n${result.stderr}`);
    return result;
  }

  function write(file: string, content: string | Uint8Array) {
    mkdirSync(dirname(path(file)), { recursive: true });
    writeFileSync(path(file), content);
    return path(file);
  }

  return { path, read, readJson: (file: string) => JSON.parse(read(file)), write, run, succeed };
}
