import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { explainFileError, InputError } from '@driftbeam/core';
import { type Table, tableFromIPC } from 'apache-arrow';
import { type EncodedTable, TableEncoder } from './encode';
import { encodeRecord, explainWriteError, isMissing, readRecord, sizeOf, touch, writeAtomically } from './files';
import { hasHash, sha256 } from './hash';
import { cachePath, type Entry, type Section, type TableHashes } from './layout';

export type { TableHashes };

/** Enough for the next stage to find a recording's tables still in memory, and for the angles of a million samples. */
const RECENT_BYTES = 64 << 20;

/** Decoding a table of a few rows costs far more than keeping it. */
const SMALL_BYTES = 8 << 10;

/** Any write to a file, or another file in its place, changes this. No program can set the change time back. */
function identityOf(file: string): string | undefined {
  try {
    const { ino, size, ctimeMs } = statSync(file);
    return `${ino} ${size} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}

/** `checked` is the file's identity when this run hashed it. A large file that still has it is not hashed again. */
function readTable(file: string, hash: string, checked: string | undefined): Uint8Array {
  try {
    const bytes = readFileSync(file);
    if (bytes.length > SMALL_BYTES && checked && identityOf(file) === checked) return bytes;
    if (sha256(bytes) === hash) return bytes;
  } catch (error) {
    if (!isMissing(error)) throw explainFileError(error, 'read', file);
  }
  const remedy = 'Run again, and it will be computed anew.';
  throw new InputError('this table of the cache was altered or removed while it was in use', { file, remedy });
}

interface Held {
  size: number;
  /** The table, or the bytes that it is yet to be decoded from. */
  content: Table | Uint8Array;
}

const heldAs = (bytes: Uint8Array): Held => ({ size: bytes.length, content: bytes });

/** A cache folder, opened for one run. */
export class Cache {
  private readonly verified = new Map<string, boolean>();
  private readonly identities = new Map<string, string | undefined>();
  private readonly small = new Map<string, Table>();
  private readonly encoder = new TableEncoder();
  private readonly written = new Set<string>();
  /** The tables last written or read, the latest last. */
  private readonly recent = new Map<string, Held>();
  private readonly used = new Set<string>();
  private recentBytes = 0;

  constructor(
    readonly folder: string,
    private readonly mostRecentBytes = RECENT_BYTES,
  ) {}

  /** The tables that were stored under a key, provided that every one of them is intact. */
  find(key: string): TableHashes | 'absent' | 'damaged' {
    const entry = this.read<Entry>('entries', key);
    if (typeof entry === 'string') return entry;
    return Object.values(entry.tables).every((hash) => this.isIntact(hash)) ? entry.tables : 'damaged';
  }

  /** The entry is written after its tables, so that an interrupted run leaves none that points at nothing. */
  store(key: string, tables: Record<string, Table | EncodedTable>, stage: string): TableHashes {
    const hashes = Object.fromEntries(Object.entries(tables).map(([kind, table]) => [kind, this.storeTable(table)]));
    this.write('entries', key, encodeRecord(key, { stage, tables: hashes } satisfies Entry));
    return hashes;
  }

  /** Takes a hash from `find` or `store`. A fresh table too, unless large, is decoded from its bytes, to be just like a cached one. */
  load(hash: string): Table {
    const known = this.small.get(hash);
    if (known) return known;
    const file = cachePath(this.folder, 'tables', hash);
    const held: Held = this.recent.get(hash) ?? heldAs(readTable(file, hash, this.identities.get(hash)));
    const table = (held.content = 'batches' in held.content ? held.content : tableFromIPC(held.content));
    if (held.size <= SMALL_BYTES) this.small.set(hash, table);
    else this.hold(hash, held);
    return table;
  }

  /** What a step last ran on, or what a result folder was last given. Neither decides whether a step runs. */
  recall<T extends object>(id: string): T | undefined {
    const record = this.read<T>('history', id);
    return typeof record === 'string' ? undefined : record;
  }

  remember(id: string, record: object): void {
    this.write('history', id, encodeRecord(id, record));
  }

  /** Dates the records that were read, for pruning by last use. It is apart from `find`, so that looking changes nothing. */
  markUsed(): void {
    this.used.forEach(touch);
  }

  private read<T extends object>(section: Section, hash: string): T | 'absent' | 'damaged' {
    const file = cachePath(this.folder, section, hash);
    this.used.add(file);
    return readRecord<T>(file, hash);
  }

  private write(section: Section, hash: string, content: Uint8Array | Uint8Array[]): void {
    try {
      // A folder that was there before may hold files that the user wants Git to see.
      const created = mkdirSync(this.folder, { recursive: true });
      if (created) writeFileSync(join(this.folder, '.gitignore'), '*\n');
    } catch (error) {
      throw explainWriteError(error, this.folder);
    }
    writeAtomically(cachePath(this.folder, section, hash), content);
  }

  private isIntact(hash: string): boolean {
    if (this.written.has(hash)) return true;
    if (!this.verified.has(hash)) {
      const file = cachePath(this.folder, 'tables', hash);
      const identity = identityOf(file);
      this.verified.set(hash, hasHash(file, hash));
      if (this.verified.get(hash)) this.identities.set(hash, identity);
    }
    return this.verified.get(hash) === true;
  }

  private storeTable(table: Table | EncodedTable): string {
    const { hash, pieces } = 'pieces' in table ? table : this.encoder.encode(table);
    if (this.written.has(hash)) return hash;
    this.write('tables', hash, pieces);
    this.written.add(hash);
    this.identities.set(hash, identityOf(cachePath(this.folder, 'tables', hash)));
    // One from a worker is in shared memory, which a stage does not expect. It is read from its file if it is wanted.
    if (!('pieces' in table))
      this.hold(hash, { size: sizeOf(pieces), content: pieces.length === 1 ? pieces[0] : table });
    return hash;
  }

  private hold(hash: string, held: Held): void {
    if (!this.recent.delete(hash)) this.recentBytes += held.size;
    this.recent.set(hash, held);
    for (const [oldest, { size }] of this.recent) {
      if (this.recentBytes <= this.mostRecentBytes || oldest === hash) break;
      this.recent.delete(oldest);
      this.recentBytes -= size;
    }
  }
}
