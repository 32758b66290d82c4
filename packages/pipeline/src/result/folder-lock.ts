// One process at a time changes a result folder. Each makes a work folder of its own name and then looks for rivals,
// so of two that start together at least one sees the other. No lock has to be broken after a kill.
import { mkdirSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { sleep } from '../cache/files';
import { isAbandoned, newOwnerTag, OWNER_PATTERN } from '../cache/owner';
import { lookAt } from './manifest';
import { isUnfinished, rollBack } from './transaction';

const PREFIX = '.driftbeam-work-';
const WORK_FOLDER = new RegExp(`^\\${PREFIX}(${OWNER_PATTERN})$`);
const LONGEST_PAUSE_MS = 100;

export function workFolders(folder: string): { path: string; abandoned: boolean }[] {
  return readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    const ownerTag = WORK_FOLDER.exec(name)?.[1];
    const stats = ownerTag && lookAt(path);
    return stats && stats.isDirectory() ? [{ path, abandoned: isAbandoned(ownerTag, stats.mtimeMs) }] : [];
  });
}

/** Waits until no other process is at work, and gives the work folders that dead ones left. */
function claim(folder: string, work: string): string[] {
  for (;;) {
    mkdirSync(work);
    const others = workFolders(folder).filter(({ path }) => path !== work);
    if (others.every(({ abandoned }) => abandoned)) return others.map(({ path }) => path);
    rmdirSync(work);
    sleep(Math.random() * LONGEST_PAUSE_MS);
  }
}

/** Runs a job alone in a folder, after undoing whatever a killed process left half done there. */
export function withFolder<T>(folder: string, job: (work: string) => T): T {
  const work = join(folder, PREFIX + newOwnerTag());
  try {
    for (const abandoned of claim(folder, work)) {
      rollBack(folder, abandoned);
      rmSync(abandoned, { recursive: true, force: true });
    }
    return job(work);
  } finally {
    // If even undoing failed, the old files are in here, and the next process tries again.
    if (!isUnfinished(work)) rmSync(work, { recursive: true, force: true });
  }
}
