import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

/** Of the pieces end to end. */
export function sha256(content: string | Uint8Array | readonly Uint8Array[]): string {
  const hash = createHash('sha256');
  for (const piece of Array.isArray(content) ? content : [content]) hash.update(piece);
  return hash.digest('hex');
}

const chunk = Buffer.allocUnsafe(1 << 18);

/** Through one small buffer and with no waiting, which for a season's thousand files is several times faster than a stream. */
export function hashFile(file: string): string {
  const hash = createHash('sha256');
  const descriptor = openSync(file, 'r');
  try {
    for (let size; (size = readSync(descriptor, chunk)) > 0;) hash.update(chunk.subarray(0, size));
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('hex');
}

/** False for a file that cannot be read. */
export function hasHash(file: string, hash: string): boolean {
  try {
    return hashFile(file) === hash;
  } catch {
    return false;
  }
}

/** Code-unit order, which is the same in every locale. */
export const compareText = (a: string, b: string): number => Number(a > b) - Number(a < b);

/** The hash of plain data, whatever the order of its keys. */
export function hashValue(value: unknown): string {
  const json = JSON.stringify([value], (_, part: unknown) => {
    if (typeof part === 'number' && !Number.isFinite(part)) return { number: String(part) };
    if (typeof part !== 'object' || part === null || Array.isArray(part)) return part;
    return Object.fromEntries(Object.entries(part).sort(([a], [b]) => compareText(a, b)));
  });
  return sha256(json);
}
