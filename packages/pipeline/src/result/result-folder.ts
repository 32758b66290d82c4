import { mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@driftbeam/core';
import { encodeRecord, explainWriteError } from '../cache/files';
import { withFolder } from './folder-lock';
import { fingerprint, holds, isPortable, lookAt, MANIFEST, readManifest } from './manifest';
import { isAmong, refuseLosses } from './protect';
import { applyChanges, type Change } from './transaction';

export interface ResultFile {
  /** Relative, with forward slashes. */
  path: string;
  content: Uint8Array;
}

function isInPlace(folder: string, { path, content }: ResultFile): boolean {
  const file = join(folder, path);
  const found = lookAt(file);
  return found?.isFile() === true && found.size === content.length && readFileSync(file).equals(content);
}

interface Replacement {
  changes: Change[];
  manifest: Uint8Array;
}

function planReplacement(folder: string, files: readonly ResultFile[], inputs: readonly string[]): Replacement {
  const record = readManifest(folder);
  const before = typeof record === 'string' ? {} : record;
  const now = Object.fromEntries(files.map(({ path, content }) => [path, fingerprint(path, content)]));
  const isInput = isAmong(inputs);
  refuseLosses(folder, before, now, isInput);
  // A file that was edited since it was written is the user's, and stays.
  const unmade = Object.keys(before).filter(
    (path) => !Object.hasOwn(now, path) && isPortable(path) && holds(join(folder, path), before[path]),
  );
  // An input stays too, and stays listed, so that a later run which does not read it may replace it.
  const kept = unmade.filter((path) => isInput(join(folder, path)));
  const stale = unmade.filter((path) => !kept.includes(path));
  const manifest = encodeRecord(MANIFEST, { ...now, ...Object.fromEntries(kept.map((path) => [path, before[path]])) });
  const written = [...files.filter(({ path }) => !isInput(join(folder, path))), { path: MANIFEST, content: manifest }];
  // A rerun that changes nothing writes nothing.
  if (written.every((file) => isInPlace(folder, file))) return { changes: [], manifest };
  return { changes: [...stale.map((path) => ({ path })), ...written], manifest };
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

/**
 * Replaces the result in an existing folder, wholly or not at all, and gives the content of its manifest.
 * It never changes or removes one of the run's `inputs`, or a file that the user wrote or edited.
 */
export function writeResultFolder(
  folder: string,
  files: readonly ResultFile[],
  inputs: readonly string[] = [],
): Uint8Array {
  const stray = files.find(({ path }) => !isPortable(path) || path.startsWith('.driftbeam-'));
  if (stray) {
    throw new InputError(`a stage gave the path "${stray.path}", which a result cannot hold`, {
      file: folder,
      remedy: 'Give a relative path, with forward slashes and none of <>:"\\|?*.',
    });
  }
  try {
    return withFolder(folder, (work) => {
      const { changes, manifest } = planReplacement(folder, files, inputs);
      applyChanges(folder, work, changes);
      return manifest;
    });
  } catch (error) {
    throw explainWriteError(error, folder);
  }
}
