import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { explainFileError } from '@driftbeam/core';
import { type Table, tableFromIPC, tableToIPC } from 'apache-arrow';
import { readRecord, writeAtomically, writeRecord } from './files';
import { hashFile, sha256 } from './hash';

/** Enough for the next stage to find a recording's tables still in memory, however long the season. */
const FRESH_BYTES = 32 << 20;

/** The hash of each table, by kind. */
export type TableHashes = Record<string, string>;

/** A cache folder, opened for one run: a table that has been verified once is trusted until the run ends. */
export class Cache {
  private readonly verified = new Map<string, Promise<boolean>>();
  private readonly written = new Set<string>();
  private readonly fresh = new Map<string, Uint8Array>();
  private freshBytes = 0;

  constructor(readonly folder: string) {}

  /** The tables that were stored under a key, provided that every one of them is intact. */
  async find(key: string): Promise<TableHashes | 'absent' | 'damaged'> {
    const tables = readRecord<TableHashes>(this.path('entries', key, 'json'), key);
    if (typeof tables === 'string') return tables;
    const intact = await Promise.all(Object.values(tables).map((hash) => this.isIntact(hash)));
    return intact.every(Boolean) ? tables : 'damaged';
  }

  /** The entry is written after its tables, so that an interrupted run leaves none that points at nothing. */
  store(key: string, tables: Record<string, Table>): TableHashes {
    const hashes = Object.fromEntries(Object.entries(tables).map(([kind, table]) => [kind, this.storeTable(table)]));
    writeRecord(this.path('entries', key, 'json'), key, hashes);
    return hashes;
  }

  /** Takes a hash from `find` or `store`. A fresh table too is decoded from its bytes, to be just like a cached one. */
  load(hash: string): Table {
    const file = this.path('tables', hash, 'arrow');
    try {
      return tableFromIPC(this.fresh.get(hash) ?? readFileSync(file));
    } catch (error) {
      throw explainFileError(error, 'read', file);
    }
  }

  /** What a step last ran on. It words the reason for a rerun, and never decides one. */
  recall<T extends object>(id: string): T | undefined {
    const record = readRecord<T>(this.path('history', id, 'json'), id);
    return typeof record === 'string' ? undefined : record;
  }

  remember(id: string, record: object): void {
    writeRecord(this.path('history', id, 'json'), id, record);
  }

  private path(section: string, hash: string, extension: string): string {
    return join(this.folder, section, `${hash}.${extension}`);
  }

  private isIntact(hash: string): Promise<boolean> {
    if (this.written.has(hash)) return Promise.resolve(true);
    const verdict =
      this.verified.get(hash) ??
      hashFile(this.path('tables', hash, 'arrow')).then(
        (actual) => actual === hash,
        () => false,
      );
    this.verified.set(hash, verdict);
    return verdict;
  }

  private storeTable(table: Table): string {
    const bytes = tableToIPC(table, 'file');
    const hash = sha256(bytes);
    if (this.written.has(hash)) return hash;
    writeAtomically(this.path('tables', hash, 'arrow'), bytes);
    this.written.add(hash);
    this.fresh.set(hash, bytes);
    this.freshBytes += bytes.length;
    for (const [oldest, { length }] of this.fresh) {
      if (this.freshBytes <= FRESH_BYTES) break;
      this.fresh.delete(oldest);
      this.freshBytes -= length;
    }
    return hash;
  }
}
