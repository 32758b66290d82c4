import { readFileSync } from 'node:fs';
import { parse } from 'node:path';
import { explainFileError, InputError, type TableSpec } from '@driftbeam/core';
import { readWholeTable, type WholeTable } from '@driftbeam/ingest';
import { sha256 } from '@driftbeam/pipeline';
import { toParquet } from '@driftbeam/report';
import { tableToIPC } from 'apache-arrow';
import { type KindedTable, typedTable } from './typed-columns';

export const TABLE_FORMATS = ['arrow', 'parquet'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** The kinds of table that are known, by name. */
export type Kinds = ReadonlyMap<string, TableSpec>;

export interface TableFile {
  path: string;
  hash: string;
  content: WholeTable;
}

export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
}

export async function openTableFile(path: string, remedy: string): Promise<TableFile> {
  const bytes = readBytes(path);
  const content = await readWholeTable(bytes, path);
  if (!content) throw new InputError('this is neither an Arrow IPC nor a Parquet file', { file: path, remedy });
  return { path, hash: sha256(bytes), content };
}

/** From the metadata, or else from a name such as samples.parquet or samples-edited.parquet. */
export function kindOf({ path, content }: TableFile, kinds: Kinds): string | undefined {
  const stated = content.metadata.get('driftbeam.table');
  // A kind names a file in the next folder, so it must not hold a path.
  if (stated && /^[\w-]+$/.test(stated)) return stated;
  const stem = `${parse(path).name}.`;
  const fitting = [...kinds.keys()].filter((kind) => stem.startsWith(kind) && /[-_. ]/.test(stem[kind.length]));
  return fitting.sort((a, b) => b.length - a.length)[0];
}

/** Runs a check of a file's content, and lays a fault to that file. */
export function inFile<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { ...error.fault, file }) : error;
  }
}

export function tableOf({ path, content }: TableFile, kind: string, kinds: Kinds): KindedTable {
  return inFile(path, () => typedTable(content, kinds.get(kind) ?? { name: kind, description: '', columns: {} }));
}

export async function encodeTable({ spec, table }: KindedTable, format: TableFormat): Promise<Uint8Array> {
  return format === 'arrow' ? tableToIPC(table, 'file') : toParquet(spec, table);
}
