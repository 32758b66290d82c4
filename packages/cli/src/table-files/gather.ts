// From the INPUT arguments of `stage` to tables, each with its kind and lineage.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { explainFileError, InputError, suggest } from '@driftbeam/core';
import { checkReadings } from './check-readings';
import { type Lineage, type Manifest, readManifest } from './manifest';
import { inFile, kindOf, type Kinds, openTableFile, tableOf } from './table-file';
import type { KindedTable } from './typed-columns';

export interface InputTable extends KindedTable, Lineage {
  path: string;
  hash: string;
  /** Named by itself, not through its folder. */
  named: boolean;
  /** Not as a stage wrote it. */
  edited: boolean;
  manifest?: Manifest;
}

export type Warn = (message: string) => void;

const TABLE_NAME = /^[^.].*\.(arrow|feather|ipc|parquet|pq)$/i;

function tableFilesIn(folder: string): string[] {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => TABLE_NAME.test(name));
  } catch (error) {
    throw explainFileError(error, 'read', folder);
  }
  if (names.length > 0) return names.sort().map((name) => join(folder, name));
  throw new InputError('the folder holds no .arrow or .parquet file', {
    file: folder,
    remedy: 'Name a folder that `driftbeam stage` wrote. Recordings go through `driftbeam stage ingest` first.',
  });
}

interface Place {
  path: string;
  named: boolean;
  kind?: string;
}

function placesOf(input: string, kinds: Kinds): Place[] {
  if (existsSync(input) && statSync(input).isDirectory())
    return tableFilesIn(input).map((path) => ({ path, named: false }));
  const [, kind, path] = (!existsSync(input) && /^([\w-]+)=(.+)$/s.exec(input)) || [];
  if (!kind) return [{ path: input, named: true }];
  if (kinds.has(kind)) return [{ path, named: true, kind }];
  throw new InputError(`unknown kind of table "${kind}"`, { file: input, remedy: suggest(kind, [...kinds.keys()]) });
}

async function readInput({ path, named, ...place }: Place, kinds: Kinds, warn: Warn): Promise<InputTable[]> {
  const file = await openTableFile(path, 'Recordings go through `driftbeam stage ingest` first.');
  const manifest = readManifest(dirname(path));
  const listed = Object.entries(manifest?.tables ?? {}).find(([, entry]) => entry.file === basename(path));
  const kind = place.kind ?? kindOf(file, kinds) ?? (listed && /^[\w-]+$/.test(listed[0]) ? listed[0] : undefined);
  if (!kind) {
    const reason = 'neither its metadata nor its name says which kind of table this is';
    if (named) throw new InputError(reason, { file: path, remedy: `Give it as KIND=FILE, such as samples=${path}.` });
    warn(`${path} is not used: ${reason}`);
    return [];
  }
  const table = inFile(path, () => checkReadings(tableOf(file, kind, kinds), (message) => warn(`${path}: ${message}`)));
  const entry = listed?.[0] === kind ? listed[1] : undefined;
  const edited = entry?.sha256 !== file.hash;
  // An edit counts as a run that follows the one which wrote the file.
  const { makers = [], ancestors = [] } = entry ?? {};
  const lineage = edited ? { makers: [file.hash], ancestors: [...ancestors, ...makers] } : { makers, ancestors };
  return [{ ...table, ...lineage, path, named, manifest, hash: file.hash, edited }];
}

export async function gatherTables(inputs: readonly string[], kinds: Kinds, warn: Warn): Promise<InputTable[]> {
  const tables: InputTable[] = [];
  for (const place of inputs.flatMap((input) => placesOf(input, kinds)))
    tables.push(...(await readInput(place, kinds, warn)));
  return tables;
}
