// The names of the cache's files. They are unlike any other program's, as pruning goes by them.
import { join } from 'node:path';
import { OWNER_PATTERN } from './owner';

const EXTENSIONS = { tables: 'arrow', entries: 'json', history: 'json' };

export type Section = keyof typeof EXTENSIONS;
export const SECTIONS = Object.keys(EXTENSIONS) as Section[];

/** The hash of each table, by kind. */
export type TableHashes = Record<string, string>;

/** What one call of a stage gave. */
export interface Entry {
  stage: string;
  tables: TableHashes;
}

export const cachePath = (folder: string, section: Section, hash: string): string =>
  join(folder, section, `${hash}.driftbeam.${EXTENSIONS[section]}`);

/** Nothing for a file that is not the cache's. Only a temporary file has an owner. */
export function parseCacheName(section: Section, name: string): { hash: string; ownerTag?: string } | undefined {
  const pattern = `^([0-9a-f]{64})\\.driftbeam\\.${EXTENSIONS[section]}(?:\\.(${OWNER_PATTERN})\\.tmp)?$`;
  const match = new RegExp(pattern).exec(name);
  return match ? { hash: match[1], ownerTag: match[2] } : undefined;
}
