import {
  closeSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { explainFileError, InputError } from '@driftbeam/core';
import { hashFile, hashValue, sha256 } from './hash';
import { newOwnerTag } from './owner';

const RENAME_TRIES = 20;
const RENAME_PAUSE_MS = 50;

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

export const isMissing = (error: unknown): boolean => ['ENOENT', 'ENOTDIR'].includes(codeOf(error));

/** Any failure of the system to write is one of the surroundings, whether or not it has a wording of its own. */
export function explainWriteError(error: unknown, file: string): unknown {
  const explained = explainFileError(error, 'write', file);
  if (!(explained as NodeJS.ErrnoException).syscall) return explained;
  const remedy = 'Check the disk, or choose another place.';
  return new InputError(`cannot write: ${(error as Error).message}`, { file, remedy });
}

export function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** Windows refuses to replace a file that is open, which a virus scanner or another run keeps it for a moment. */
export function renameOver(from: string, to: string): void {
  for (let tries = 1; ; tries++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (process.platform !== 'win32' || !['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error))) throw error;
      if (tries === RENAME_TRIES) {
        const remedy = 'Close the program that has it open, or check its permissions.';
        throw new InputError('cannot write: the file is in use or protected', { file: to, remedy });
      }
      sleep(RENAME_PAUSE_MS);
    }
  }
}

export function touch(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // A cache that is read-only, or has just been pruned, has still served.
  }
}

export const sizeOf = (pieces: readonly Uint8Array[]): number => pieces.reduce((size, piece) => size + piece.length, 0);

function alreadyHolds(file: string, pieces: readonly Uint8Array[]): boolean {
  try {
    return statSync(file, { throwIfNoEntry: false })?.size === sizeOf(pieces) && hashFile(file) === sha256(pieces);
  } catch {
    return false;
  }
}

function writePieces(file: string, pieces: readonly Uint8Array[]): void {
  const descriptor = openSync(file, 'w');
  try {
    for (const piece of pieces) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
}

/** A reader sees the old content or the new, never a part. An identical file, which may be in use, is left in place. */
export function writeAtomically(file: string, content: Uint8Array | readonly Uint8Array[]): void {
  const pieces = Array.isArray(content) ? content : [content];
  if (alreadyHolds(file, pieces)) return touch(file);
  const temporary = `${file}.${newOwnerTag()}.tmp`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    try {
      writePieces(temporary, pieces);
      renameOver(temporary, file);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    }
  } catch (error) {
    throw explainWriteError(error, dirname(file));
  }
}

/** JSON with a checksum, which also covers what the record is for. */
export function encodeRecord(subject: string, value: unknown): Uint8Array {
  return Buffer.from(`${JSON.stringify({ checksum: hashValue([subject, value]), value })}\n`);
}

export function readRecord<T extends object>(file: string, subject: string): T | 'absent' | 'damaged' {
  try {
    const { checksum, value } = JSON.parse(readFileSync(file, 'utf8'));
    return checksum === hashValue([subject, value]) ? (value as T) : 'damaged';
  } catch (error) {
    return isMissing(error) ? 'absent' : 'damaged';
  }
}
