import { existsSync, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { type Fault, InputError } from '@driftbeam/core';
import { globSync } from 'tinyglobby';

/** The absolute paths that a path or glob names. A file that exists wins, so that `scan[1].csv` is not a glob. */
export function matchFiles(pattern: string, folder: string, fault: Fault): string[] {
  const literal = resolve(folder, pattern);
  if (existsSync(literal)) {
    if (statSync(literal).isFile()) return [literal];
    const remedy = 'Name the recordings themselves, for example with a glob such as night/*.csv.';
    throw new InputError(`"${pattern}" is a folder, a pipe or a device, not a file`, { ...fault, remedy });
  }
  const matches = globSync(pattern.replaceAll(sep, '/'), { cwd: folder, absolute: true, expandDirectories: false });
  if (matches.length > 0) return matches.map((match) => resolve(match));
  throw new InputError(`no file matches "${pattern}"`, {
    ...fault,
    remedy: `Check the path: it stands for ${literal}.`,
  });
}
