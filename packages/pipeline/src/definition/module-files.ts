import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { explainFileError } from '@driftbeam/core';
import { sha256 } from '../cache/hash';

// Every quoted relative path counts, not imports alone: one file too many costs a rerun, one too few a stale result.
const RELATIVE_PATH = /(['"`])(\.\.?\/(?:(?!\1).)*)\1/g;
const IMPORTED = /\b(?:from|import|require)[\s(]*(['"`])([^'"`\n]+)\1/g;
const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/;

/** The file that a quoted name stands for. A package is stood for by its manifest, which holds its version. */
function fileNamed(name: string, from: string): string[] {
  const { resolve } = createRequire(from);
  const [packageName] = PACKAGE_NAME.exec(name) ?? [];
  if (packageName) {
    const manifests = (resolve.paths(packageName) ?? []).map((folder) => join(folder, packageName, 'package.json'));
    return manifests.filter((manifest) => existsSync(manifest)).slice(0, 1);
  }
  try {
    const url = name.startsWith('file:') ? new URL(name) : undefined;
    const file = url ? realpathSync(url) : resolve(name);
    return existsSync(file) ? [file] : [];
  } catch {
    // Not every quoted path is a file, and an import that is missing is reported when the module is loaded.
    return [];
  }
}

/** The hash of a module and of each file that it names, directly or not, by real path in the order of their naming. */
export function hashModuleFiles(module: string): Map<string, string> {
  const hashes = new Map<string, string>();
  function visit(file: string): void {
    if (hashes.has(file)) return;
    let content: Buffer;
    try {
      content = readFileSync(file);
    } catch (error) {
      throw explainFileError(error, 'read', file);
    }
    hashes.set(file, sha256(content));
    if (!/\.[cm]?[jt]s$/.test(file)) return;
    const text = content.toString();
    for (const [, , name] of [...text.matchAll(RELATIVE_PATH), ...text.matchAll(IMPORTED)]) {
      fileNamed(name, file).forEach(visit);
    }
  }
  visit(module);
  return hashes;
}
