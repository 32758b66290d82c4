import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { explainFileError } from '@driftbeam/core';
import { hashValue } from './hash';

/** A reader sees the old content or the new, never a part. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const temporary = `${file}.${randomUUID()}.tmp`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(temporary, content);
      renameSync(temporary, file);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    }
  } catch (error) {
    throw explainFileError(error, 'write', dirname(file));
  }
}

/** Writes JSON with a checksum, which also covers what the record is for. */
export function writeRecord(file: string, subject: string, value: unknown): void {
  writeAtomically(file, `${JSON.stringify({ checksum: hashValue([subject, value]), value })}\n`);
}

export function readRecord<T extends object>(file: string, subject: string): T | 'absent' | 'damaged' {
  try {
    const { checksum, value } = JSON.parse(readFileSync(file, 'utf8'));
    return checksum === hashValue([subject, value]) ? (value as T) : 'damaged';
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'absent' : 'damaged';
  }
}
