// A folder of tables remembers where each came from, so that a table is never joined with its own descendant.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@driftbeam/core';
import { z } from 'zod';
import { readBytes } from './table-file';

export const MANIFEST_FILE = 'driftbeam-tables.json';

const runSchema = z.object({
  stage: z.string(),
  options: z.unknown(),
  /** The files that it read, and any table that a stage had not written as it stood. Maps and weather have a kind. */
  inputs: z.array(z.object({ name: z.string(), sha256: z.string(), kind: z.string().optional() })),
});

const entrySchema = z.object({
  file: z.string(),
  sha256: z.string(),
  /** The runs that gave its rows. */
  makers: z.array(z.string()),
  /** The runs that led to those. */
  ancestors: z.array(z.string()),
});

const manifestSchema = z.object({
  format: z.literal(1),
  antenna: z.unknown().optional(),
  /** Each run of a stage, by a hash of all that went into it. */
  runs: z.record(z.string(), runSchema),
  tables: z.record(z.string(), entrySchema),
});

export type StageRun = z.infer<typeof runSchema>;
export type Lineage = Pick<z.infer<typeof entrySchema>, 'makers' | 'ancestors'>;
export type Manifest = z.infer<typeof manifestSchema>;

export const union = (...lists: string[][]): string[] => [...new Set(lists.flat())];

export function readManifest(folder: string): Manifest | undefined {
  const file = join(folder, MANIFEST_FILE);
  if (!existsSync(file)) return undefined;
  const text = readBytes(file).toString();
  try {
    return manifestSchema.parse(JSON.parse(text));
  } catch {
    throw new InputError('this list of tables is damaged', { file, remedy: 'Delete it, or make the folder again.' });
  }
}
