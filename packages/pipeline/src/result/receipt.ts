// The cache notes what was last written to a result folder, so that a rerun which changes nothing need not make it again.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Cache } from '../cache/cache';
import { hasHash, hashValue, sha256 } from '../cache/hash';
import { workFolders } from './folder-lock';
import { lookAt, MANIFEST } from './manifest';
import type { ResultFile } from './result-folder';

interface Receipt {
  /** The hash of all that the files were made from. */
  origin: string;
  /** Each path with the hash of its bytes. */
  files: [string, string][];
  manifest: string;
}

const idOf = (folder: string): string => hashValue(['result', folder]);

/** A file that another run has replaced since it was checked is made again. */
function whenAsked(folder: string, path: string, hash: string, make: () => ResultFile[]): ResultFile {
  return {
    path,
    get content() {
      const file = join(folder, path);
      const bytes = lookAt(file) && readFileSync(file);
      return bytes && sha256(bytes) === hash ? bytes : make().filter((made) => made.path === path)[0].content;
    },
  };
}

/** The files of a folder (a real path), if it holds just what was written from this origin. `make` gives the same. */
export function filesInPlace(
  cache: Cache,
  folder: string,
  origin: string,
  make: () => ResultFile[],
): ResultFile[] | undefined {
  const receipt = cache.recall<Receipt>(idOf(folder));
  if (receipt?.origin !== origin) return undefined;
  const intact = ([path, hash]: [string, string]): boolean =>
    lookAt(join(folder, path))?.isFile() === true && hasHash(join(folder, path), hash);
  try {
    if (workFolders(folder).length > 0 || !intact([MANIFEST, receipt.manifest]) || !receipt.files.every(intact))
      return undefined;
  } catch {
    // Writing the result will say what is wrong with the folder.
    return undefined;
  }
  return receipt.files.map(([path, hash]) => whenAsked(folder, path, hash, make));
}

/** `manifest` is the content of the list that was written with the files. */
export function keepReceipt(
  cache: Cache,
  folder: string,
  origin: string,
  files: readonly ResultFile[],
  manifest: Uint8Array,
): void {
  const receipt: Receipt = {
    origin,
    files: files.map(({ path, content }) => [path, sha256(content)]),
    manifest: sha256(manifest),
  };
  try {
    cache.remember(idOf(folder), receipt);
  } catch {
    // A cache that is read-only has still served.
  }
}
