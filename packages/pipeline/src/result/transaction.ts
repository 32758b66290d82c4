// Changes several files of a folder, all or none. The work folder holds the new files, the old ones and a journal.
// While the journal exists the change can be undone, by this process or by the next; deleting it commits.
import {
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  realpathSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, posix, sep } from 'node:path';
import { encodeRecord, readRecord, renameOver, writeAtomically } from '../cache/files';
import { fingerprint, holds, isPortable, lookAt } from './manifest';

const JOURNAL = 'journal';

/** With no content, the file is deleted. */
export interface Change {
  path: string;
  content?: Uint8Array;
}

type Journal = { path: string; existed: boolean; print?: string }[];

export const isUnfinished = (work: string): boolean => existsSync(join(work, JOURNAL));

function keepOld(file: string, backup: string): void {
  try {
    linkSync(file, backup);
  } catch {
    // FAT and some network file systems have no hard links.
    copyFileSync(file, backup);
  }
}

function removeEmptyParents(folder: string, path: string): void {
  try {
    for (let parent = posix.dirname(path); parent !== '.'; parent = posix.dirname(parent)) {
      rmdirSync(join(folder, parent));
    }
  } catch {
    // The first folder that holds anything ends the climb.
  }
}

/** A journal may have come with a folder from elsewhere, so it is not followed through a link to the outside. */
function liesInside(folder: string, path: string): boolean {
  const parent = dirname(join(folder, path));
  return (
    isPortable(path) &&
    existsSync(parent) &&
    statSync(parent).isDirectory() &&
    join(realpathSync(parent), sep).startsWith(join(realpathSync(folder), sep))
  );
}

/** Undoes an unfinished change, but for files that the user has touched since. It can itself be cut short and repeated. */
export function rollBack(folder: string, work: string): void {
  const journal = readRecord<Journal>(join(work, JOURNAL), JOURNAL);
  if (typeof journal === 'string') return;
  journal.forEach(({ path, existed, print }, i) => {
    const [file, backup] = [join(folder, path), join(work, `old-${i}`)];
    if (!liesInside(folder, path) || (lookAt(file) && !holds(file, print))) return;
    if (!existed) rmSync(file, { force: true });
    else if (lookAt(backup)) renameOver(backup, file);
  });
  for (const { path } of journal) if (liesInside(folder, path)) removeEmptyParents(folder, path);
  rmSync(join(work, JOURNAL));
}

export function applyChanges(folder: string, work: string, changes: readonly Change[]): void {
  // All that takes time or space comes before the first change to the old result.
  const journal: Journal = changes.map(({ path, content }, i) => {
    const existed = lookAt(join(folder, path)) !== undefined;
    if (existed) keepOld(join(folder, path), join(work, `old-${i}`));
    if (content) writeFileSync(join(work, `new-${i}`), content);
    return { path, existed, print: content && fingerprint(path, content) };
  });
  writeAtomically(join(work, JOURNAL), encodeRecord(JOURNAL, journal));
  try {
    for (const { path } of changes) mkdirSync(dirname(join(folder, path)), { recursive: true });
    changes.forEach(({ path, content }, i) => {
      if (content) renameOver(join(work, `new-${i}`), join(folder, path));
      else rmSync(join(folder, path));
    });
  } catch (error) {
    rollBack(folder, work);
    throw error;
  }
  rmSync(join(work, JOURNAL));
  for (const { path, content } of changes) if (!content) removeEmptyParents(folder, path);
}
