import { lstatSync, readFileSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { isMissing, readRecord } from '../cache/files';
import { hashValue, sha256 } from '../cache/hash';

/** Lists the files of the result. Nothing else in the folder is ever replaced or deleted. */
export const MANIFEST = '.driftbeam-files.json';

/** The fingerprint of each file, by its path with forward slashes. */
export type Manifest = Record<string, string>;

export const readManifest = (folder: string): Manifest | 'absent' | 'damaged' =>
  readRecord<Manifest>(join(folder, MANIFEST), MANIFEST);

/** A path that stays inside the folder, and that Windows too can hold. */
export const isPortable = (path: string): boolean =>
  path.split('/').every((name) => !/^$|[. ]$|[<>:"\\|?*\p{Cc}]|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu.test(name));

function hashOfJson(content: Uint8Array): string {
  try {
    return hashValue(JSON.parse(new TextDecoder().decode(content)));
  } catch {
    return sha256(content);
  }
}

const printed = new WeakMap<Uint8Array, string>();

/** JSON is known by its values, so that an editor's reformatting is not taken for damage. */
export function fingerprint(path: string, content: Uint8Array): string {
  if (!path.endsWith('.json')) return sha256(content);
  const print = printed.get(content) ?? hashOfJson(content);
  printed.set(content, print);
  return print;
}

export function lookAt(file: string): Stats | undefined {
  try {
    return lstatSync(file);
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

export function holds(file: string, print: string | undefined): boolean {
  return lookAt(file)?.isFile() === true && fingerprint(file, readFileSync(file)) === print;
}
