// A simulated recording looks like any other, so the mark that tells it apart is a file in its folder.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Lists each simulated file of its folder with its hash, as sha256sum does. */
export const SIMULATED_MARK = '.driftbeam-simulated';

/** The SHA-256 that the mark beside a file lists for that name. The file is simulated if it still has this hash. */
export function markedHash(path: string): string | undefined {
  let mark: string;
  try {
    mark = readFileSync(join(dirname(path), SIMULATED_MARK), 'utf8');
  } catch {
    return undefined;
  }
  const end = mark.indexOf(`  ${basename(path)}\n`);
  return end < 0 ? undefined : mark.slice(mark.lastIndexOf('\n', end) + 1, end);
}
