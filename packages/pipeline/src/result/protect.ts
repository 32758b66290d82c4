// What a result must leave as it is: the run's own inputs, and whatever the user has written or edited.
import { realpathSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { InputError } from '@driftbeam/core';
import { holds, lookAt, type Manifest } from './manifest';

const MOST_NAMED = 5;

function realPathOf(file: string): string | undefined {
  try {
    return realpathSync.native(file);
  } catch {
    return undefined;
  }
}

/** Tells whether a file is one of these, by whatever path or link either is named. */
export function isAmong(files: readonly string[]): (file: string) => boolean {
  const real = new Set(files.flatMap((file) => realPathOf(file) ?? []));
  return (file) => real.has(realPathOf(file) ?? '');
}

function refuseFileAtFolder(folder: string, path: string): void {
  const parent = posix.dirname(path);
  if (parent === '.') return;
  refuseFileAtFolder(folder, parent);
  const place = join(folder, parent);
  if (!lookAt(place) || statSync(place, { throwIfNoEntry: false })?.isDirectory()) return;
  throw new InputError('cannot write: the result needs a folder of this name, and a file is in the way', {
    file: place,
    remedy: 'Move it, or choose another --out.',
  });
}

/** An empty file, as a power cut leaves, holds nothing to lose. */
function isUntouched(file: string, print: string): boolean {
  const found = lookAt(file);
  return (found?.isFile() === true && found.size === 0) || holds(file, print);
}

/** Throws unless the files of `now` can be written with no loss. `before` lists the folder's previous result. */
export function refuseLosses(
  folder: string,
  before: Manifest,
  now: Manifest,
  isInput: (file: string) => boolean,
): void {
  const edited: string[] = [];
  for (const [path, print] of Object.entries(now)) {
    refuseFileAtFolder(folder, path);
    const file = join(folder, path);
    if (!lookAt(file) || holds(file, print)) continue;
    if (isInput(file)) {
      throw new InputError('the result would replace this, which is an input of the run', {
        file,
        remedy: 'Choose another --out, or copy the file out of the folder and name the copy.',
      });
    }
    if (!Object.hasOwn(before, path)) {
      throw new InputError('the result would replace this, which driftbeam did not write', {
        file,
        remedy: 'Move it, or choose another --out.',
      });
    }
    if (!isUntouched(file, before[path])) edited.push(path);
  }
  if (edited.length === 0) return;
  const [first, ...others] = edited;
  const more = others.length > MOST_NAMED ? ` and ${others.length - MOST_NAMED} more` : '';
  const too = others.length > 0 ? `. The same holds for ${others.slice(0, MOST_NAMED).join(', ')}${more}` : '';
  throw new InputError(`the result would replace this, which was edited since driftbeam wrote it${too}`, {
    file: join(folder, first),
    remedy: 'Move it, delete it if the change can go, or choose another --out.',
  });
}
