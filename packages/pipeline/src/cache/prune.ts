import { rmSync } from 'node:fs';
import { explainWriteError } from './files';
import { type CacheFile, findDamage } from './survey';

const DAY_MS = 86_400_000;

export interface PruneLimits {
  /** Since last use. */
  olderThanDays?: number;
  maxBytes?: number;
  all?: boolean;
}

/** The records that stay, the latest used first, and their tables. A table that entries share counts once. */
function keptWithin(
  sound: CacheFile[],
  { olderThanDays = Infinity, maxBytes = Infinity }: PruneLimits,
): Set<CacheFile> {
  const tables = new Map(sound.filter(({ kind }) => kind === 'tables').map((table) => [table.hash, table]));
  const records = sound.filter(({ kind }) => kind === 'entries' || kind === 'history');
  const kept = new Set<CacheFile>();
  let bytes = 0;
  for (const record of records.sort((a, b) => b.usedMs - a.usedMs)) {
    const needed = new Set([record, ...record.tables.flatMap((hash) => tables.get(hash) ?? [])]);
    bytes += [...needed].reduce((sum, file) => sum + (kept.has(file) ? 0 : file.bytes), 0);
    if (bytes > maxBytes || Date.now() - record.usedMs > olderThanDays * DAY_MS) break;
    needed.forEach((file) => kept.add(file));
  }
  return kept;
}

/** Which of a survey's files to remove: what is damaged, orphaned, abandoned or beyond the limits. */
export function planPrune(files: readonly CacheFile[], limits: PruneLimits): CacheFile[] {
  if (limits.all) return [...files];
  const damage = findDamage(files);
  const sound = files.filter((file) => !damage.has(file));
  const kept = keptWithin(sound, limits);
  return files.filter((file) => !kept.has(file));
}

/** In the survey's order entries go before tables, so that an interrupted prune leaves none that points at nothing. */
export function removeCacheFiles(files: readonly CacheFile[]): void {
  for (const { path } of files) {
    try {
      rmSync(path, { force: true });
    } catch (error) {
      throw explainWriteError(error, path);
    }
  }
}
