// Unpacks the files of a released build, which test/released/README.md describes.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { packagePath } from '@driftbeam/core';
import { BIN, scratch } from './command';

const SETS = packagePath('packages', 'cli', 'test', 'released');

export const RELEASES = readdirSync(SETS).filter((name) => statSync(join(SETS, name)).isDirectory());
export const LIBRARY_URL = pathToFileURL(join(dirname(BIN), 'index.js')).href;

/** A scratch folder with a release's files, in which `driftbeam` imports the library of the build under test. */
export function unpackRelease(release: string) {
  const folder = scratch();
  const unpack = (from: string, to: string) => {
    for (const name of readdirSync(join(SETS, release, from), { recursive: true, encoding: 'utf8' })) {
      const file = join(SETS, release, from, name);
      if (!statSync(file).isFile()) continue;
      const content = readFileSync(file);
      folder.write(join(to, name.replace(/\.gz$/, '')), name.endsWith('.gz') ? gunzipSync(content) : content);
    }
  };
  for (const kind of ['scanned', 'pointed']) unpack(`tables/${kind}/scan-law`, `tables/${kind}/pattern`);
  unpack('.', '.');
  folder.write('node_modules/driftbeam/package.json', JSON.stringify({ type: 'module', exports: './index.js' }));
  folder.write('node_modules/driftbeam/index.js', `export * from ${JSON.stringify(LIBRARY_URL)};`);
  return folder;
}
