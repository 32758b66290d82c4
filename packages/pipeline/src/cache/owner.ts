// A temporary file is named after the process that made it, so that another can tell when it has been abandoned.
import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { sha256 } from './hash';

/** For a process on another machine, or one whose number has been reused, only silence shows that it is gone. */
const SILENCE_MS = 30_000;
const HOST = sha256(hostname()).slice(0, 8);

export const OWNER_PATTERN = '[0-9a-f]{8}-\\d{1,10}-[0-9a-f]{8}';

export const newOwnerTag = (): string => `${HOST}-${process.pid}-${randomBytes(4).toString('hex')}`;

export function isAbandoned(ownerTag: string, modifiedMs: number): boolean {
  if (Math.abs(Date.now() - modifiedMs) > SILENCE_MS) return true;
  const [host, pid] = ownerTag.split('-');
  if (host !== HOST) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
