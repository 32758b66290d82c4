import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Fault, type Located, within } from '@driftbeam/core';

export type FolderOf = (place: Fault) => string;

function mapTexts(part: Located, change: (text: string, place: Fault) => string): unknown {
  const { value } = part;
  if (typeof value === 'string') return change(value, part.locate([]));
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((_, i) => mapTexts(within(part, i), change));
  return Object.fromEntries(Object.keys(value).map((key) => [key, mapTexts(within(part, key), change)]));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * A stage resolves all its paths against one folder, yet parameters let several files write its options. If they did,
 * each text that came from elsewhere and names a file there is made absolute. A file step's `files` are left alone.
 */
export function inOneFolder(options: Located, folderOf: FolderOf): { options: Located; folder: string } {
  const home = folderOf(options.locate([]));
  const others = { ...options, value: { ...(options.value as object), files: undefined } };
  const places: Fault[] = [];
  mapTexts(others, (text, place) => (places.push(place), text));
  if (places.length === 0) return { options, folder: home };
  if (places.every(({ file }) => file === places[0].file) && places[0].file !== options.locate([]).file) {
    // One other file wrote every text, so a name or path that cannot be resolved is its fault.
    const locate: Located['locate'] = (path) => (path.length === 0 ? places[0] : options.locate(path));
    return { options: { ...options, locate }, folder: folderOf(places[0]) };
  }
  const value = mapTexts(options, (text, place) => {
    const path = resolve(folderOf(place), text);
    return folderOf(place) !== home && /[./\\]/.test(text) && isFile(path) ? path : text;
  });
  return { options: { ...options, value }, folder: home };
}
