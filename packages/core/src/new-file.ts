import { closeSync, openSync, rmSync, writeFileSync } from 'node:fs';

/** Writes a file under a name that is free. One that cannot be completed is removed, so that no part passes for the whole. */
export function writeNewFile(file: string, content: string | Uint8Array): void {
  const descriptor = openSync(file, 'wx');
  try {
    try {
      writeFileSync(descriptor, content);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    rmSync(file, { force: true });
    throw error;
  }
}
