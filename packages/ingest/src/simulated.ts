import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { markedHash } from '@driftbeam/core';

/** Whether the mark beside a file lists it as it now is. A real recording that took a simulated one's name is not. */
export async function isMarkedSimulated(path: string): Promise<boolean> {
  const listed = markedHash(path);
  if (listed === undefined) return false;
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex') === listed;
}
