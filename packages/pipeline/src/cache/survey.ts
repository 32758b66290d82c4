import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { explainFileError } from '@driftbeam/core';
import { readRecord } from './files';
import { hasHash } from './hash';
import { type Entry, parseCacheName, type Section, SECTIONS } from './layout';
import { isAbandoned } from './owner';

export interface CacheFile {
  kind: Section | 'abandoned';
  path: string;
  hash: string;
  bytes: number;
  usedMs: number;
  /** Of an entry that can be read. */
  stage?: string;
  /** The hashes of the tables that an entry names. */
  tables: string[];
  /** A record that fails its checksum. */
  unreadable?: boolean;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw explainFileError(error, 'read', folder);
  }
}

function describe(section: Section, folder: string, name: string): CacheFile[] {
  const path = join(folder, name);
  const parsed = parseCacheName(section, name);
  const stats = parsed && lstatSync(path, { throwIfNoEntry: false });
  if (!parsed || !stats?.isFile()) return [];
  const file = { kind: section, path, hash: parsed.hash, bytes: stats.size, usedMs: stats.mtimeMs, tables: [] };
  if (parsed.ownerTag) return isAbandoned(parsed.ownerTag, stats.mtimeMs) ? [{ ...file, kind: 'abandoned' }] : [];
  if (section === 'tables') return [file];
  const record = readRecord<Entry>(path, file.hash);
  if (record === 'absent') return [];
  if (record === 'damaged') return [{ ...file, unreadable: true }];
  return [section === 'entries' ? { ...file, stage: record.stage, tables: Object.values(record.tables) } : file];
}

/** The files of a folder that are the cache's own, less those being written. It reads no table. */
export function surveyCache(folder: string): CacheFile[] {
  const present = namesIn(folder);
  // Tables last: a run writes them first, so that every entry seen here has its tables seen too.
  const sections = SECTIONS.filter((section) => present.includes(section)).reverse();
  return sections.flatMap((section) => {
    const path = join(folder, section);
    return lstatSync(path).isFile() ? [] : namesIn(path).flatMap((name) => describe(section, path, name));
  });
}

/** Reads every table, and says what is wrong with each file that a run would not accept. */
export function findDamage(files: readonly CacheFile[]): Map<CacheFile, string> {
  const damage = new Map<CacheFile, string>();
  const intact = new Map<string, boolean>();
  for (const table of files.filter(({ kind }) => kind === 'tables')) {
    intact.set(table.hash, hasHash(table.path, table.hash));
    if (!intact.get(table.hash)) damage.set(table, 'the table was altered, cut short or cannot be read');
  }
  for (const file of files) {
    const lost = file.tables.find((hash) => !intact.get(hash));
    if (file.unreadable) damage.set(file, 'the record was altered, cut short or cannot be read');
    else if (lost)
      damage.set(file, `a table of this ${file.stage} entry is ${intact.has(lost) ? 'damaged' : 'missing'}`);
  }
  return damage;
}
