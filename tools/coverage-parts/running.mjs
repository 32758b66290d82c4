// What the tools that run seeded cases have in common: their flags, a folder for each case, and the command.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

export const text = (value) => ({ type: 'string', default: value });

export function existingPath(path) {
  if (!existsSync(path)) throw new Error(`${resolve(path)} does not exist`);
  return resolve(path);
}

/** `settle` checks a tool's own flags, and gives `runs` its default. */
export function readFlags(own, settle) {
  const bin = text(fileURLToPath(new URL('../../dist/driftbeam.js', import.meta.url)));
  const options = { runs: text(), seed: text('1'), jobs: text('2'), bin, rows: text(), keep: text(), ...own };
  try {
    const { values } = parseArgs({ options });
    settle(values);
    for (const name of ['runs', 'seed', 'jobs']) {
      if (!/^[1-9]\d*$/.test(values[name])) throw new Error(`--${name} takes a whole number from 1`);
      values[name] = Number(values[name]);
    }
    return { ...values, bin: existingPath(values.bin) };
  } catch (error) {
    console.error(`error: ${error.message}`);
    process.exit(2);
  }
}

export async function inFolder(keep, name, work) {
  const folder = keep ? resolve(keep, `${name}`) : mkdtempSync(join(tmpdir(), 'driftbeam-case-'));
  try {
    mkdirSync(folder, { recursive: true });
    return await work(folder);
  } finally {
    if (!keep) rmSync(folder, { recursive: true, force: true });
  }
}

export const driftbeam = (bin, cwd, args) =>
  new Promise((done) =>
    execFile(process.execPath, [bin, ...args], { cwd }, (error, _stdout, stderr) =>
      done({ exit: error ? (error.code ?? error.signal) : 0, message: stderr.trim() }),
    ),
  );
