import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { explainFileError, InputError } from '@driftbeam/core';
import { readRecord, writeRecord } from '../cache/files';
import { sha256 } from '../cache/hash';

/** Lists the files of the result with their hashes. Nothing else in the folder is ever replaced or deleted. */
const MANIFEST = '.driftbeam-files.json';

export interface ResultFile {
  /** Relative, with forward slashes. */
  path: string;
  content: Uint8Array;
}

type Manifest = Record<string, string>;

const staysInside = (path: string): boolean => path.split(/[/\\]/).every((name) => !['', '.', '..'].includes(name));

function holds(file: string, hash: string): boolean {
  return existsSync(file) && lstatSync(file).isFile() && sha256(readFileSync(file)) === hash;
}

function refuseForeignFiles(folder: string, before: Manifest, now: Manifest): void {
  for (const [path, hash] of Object.entries(now)) {
    const file = join(folder, path);
    const found = lstatSync(file, { throwIfNoEntry: false });
    if (!found || (path in before && !found.isDirectory()) || holds(file, hash)) continue;
    throw new InputError('the result would replace this, which driftbeam did not write', {
      file,
      remedy: 'Move it, or choose another --out.',
    });
  }
}

/** A file that was edited since it was written is the user's, and stays. */
function removeStale(folder: string, before: Manifest, now: Manifest): void {
  for (const [path, hash] of Object.entries(before)) {
    if (path in now || !staysInside(path) || !holds(join(folder, path), hash)) continue;
    rmSync(join(folder, path));
    for (let parent = posix.dirname(path); parent !== '.'; parent = posix.dirname(parent)) {
      if (readdirSync(join(folder, parent)).length > 0 || !lstatSync(join(folder, parent)).isDirectory()) break;
      rmdirSync(join(folder, parent));
    }
  }
}

function replaceResult(folder: string, staging: string, files: readonly ResultFile[]): void {
  const manifest = join(folder, MANIFEST);
  const record = readRecord<Manifest>(manifest, MANIFEST);
  const before = typeof record === 'string' ? {} : record;
  const now = Object.fromEntries(files.map(({ path, content }) => [path, sha256(content)]));
  refuseForeignFiles(folder, before, now);
  // All that takes time or space comes before the first change to the old result.
  files.forEach(({ path, content }, i) => {
    writeFileSync(join(staging, String(i)), content);
    const parent = dirname(join(folder, path));
    mkdirSync(parent, { recursive: true });
    accessSync(parent, constants.W_OK);
  });
  writeRecord(manifest, MANIFEST, { ...now, ...before });
  files.forEach(({ path }, i) => renameSync(join(staging, String(i)), join(folder, path)));
  removeStale(folder, before, now);
  writeRecord(manifest, MANIFEST, now);
}

/** Makes the folder and gives its real path. */
export function prepareFolder(folder: string): string {
  try {
    mkdirSync(folder, { recursive: true });
    return realpathSync(folder);
  } catch (error) {
    throw explainFileError(error, 'write', folder);
  }
}

/** Replaces the result in an existing folder. */
export function writeResultFolder(folder: string, files: readonly ResultFile[]): void {
  const stray = files.find(({ path }) => !staysInside(path));
  if (stray) throw new Error(`A stage gave the path ${stray.path}, which is outside the result folder`);
  try {
    const staging = mkdtempSync(join(folder, '.driftbeam-staging-'));
    try {
      replaceResult(folder, staging, files);
    } finally {
      rmSync(staging, { recursive: true, force: true });
    }
  } catch (error) {
    throw explainFileError(error, 'write', folder);
  }
}
