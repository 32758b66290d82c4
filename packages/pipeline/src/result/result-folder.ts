import { mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@driftbeam/core';
import { encodeRecord, explainWriteError } from '../cache/files';
import { withFolder } from './folder-lock';
import { fingerprint, holds, isPortable, lookAt, MANIFEST, type Manifest, readManifest } from './manifest';
import { applyChanges, type Change } from './transaction';

export interface ResultFile {
  /** Relative, with forward slashes. */
  path: string;
  content: Uint8Array;
}

function refuseForeignFiles(folder: string, before: Manifest, now: Manifest): void {
  for (const [path, print] of Object.entries(now)) {
    const file = join(folder, path);
    const found = lookAt(file);
    if (!found || (Object.hasOwn(before, path) && !found.isDirectory()) || holds(file, print)) continue;
    throw new InputError('the result would replace this, which driftbeam did not write', {
      file,
      remedy: 'Move it, or choose another --out.',
    });
  }
}

function isInPlace(folder: string, { path, content }: ResultFile): boolean {
  const file = join(folder, path);
  const found = lookAt(file);
  return found?.isFile() === true && found.size === content.length && readFileSync(file).equals(content);
}

function changesFor(folder: string, files: readonly ResultFile[], now: Manifest, manifest: Uint8Array): Change[] {
  const record = readManifest(folder);
  const before = typeof record === 'string' ? {} : record;
  refuseForeignFiles(folder, before, now);
  // A file that was edited since it was written is the user's, and stays.
  const stale = Object.keys(before).filter(
    (path) => !Object.hasOwn(now, path) && isPortable(path) && holds(join(folder, path), before[path]),
  );
  const written = [...files, { path: MANIFEST, content: manifest }];
  // A rerun that changes nothing writes nothing.
  if (written.every((file) => isInPlace(folder, file))) return [];
  return [...stale.map((path) => ({ path })), ...written];
}

/** Makes the folder and gives its real path. */
export function prepareFolder(folder: string): string {
  try {
    mkdirSync(folder, { recursive: true });
    return realpathSync(folder);
  } catch (error) {
    throw explainWriteError(error, folder);
  }
}

/** Replaces the result in an existing folder, wholly or not at all. Gives the content of its manifest. */
export function writeResultFolder(folder: string, files: readonly ResultFile[]): Uint8Array {
  const stray = files.find(({ path }) => !isPortable(path) || path.startsWith('.driftbeam-'));
  if (stray) {
    throw new InputError(`a stage gave the path "${stray.path}", which a result cannot hold`, {
      file: folder,
      remedy: 'Give a relative path, with forward slashes and none of <>:"\\|?*.',
    });
  }
  const now = Object.fromEntries(files.map(({ path, content }) => [path, fingerprint(path, content)]));
  const manifest = encodeRecord(MANIFEST, now);
  try {
    withFolder(folder, (work) => applyChanges(folder, work, changesFor(folder, files, now, manifest)));
    return manifest;
  } catch (error) {
    throw explainWriteError(error, folder);
  }
}
