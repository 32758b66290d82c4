// Reads a binary recording from memory. Import this before any reader: it builds the thread that reads HDF5.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '@driftbeam/core';
import { jest } from '@jest/globals';
import { buildSync } from 'esbuild';

// Under node_modules, so that the thread finds h5wasm as the built one does.
mkdirSync(packagePath('node_modules/.cache'), { recursive: true });
const folder = mkdtempSync(packagePath('node_modules/.cache/hdf5-'));
const outfile = join(folder, 'worker.mjs');
const entryPoints = [packagePath('packages/ingest/src/worker.ts')];
buildSync({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node', external: ['h5wasm'] });
afterAll(() => rmSync(folder, { recursive: true, force: true }));
jest.unstable_mockModule(packagePath('packages/ingest/src/binary/variables/hdf5-worker-file.ts'), () => ({
  hdf5WorkerFile: () => pathToFileURL(outfile),
}));

const { binaryReaderFor } = await import('../src/binary');
const { SampleBuilder } = await import('../src/sample-builder');

export const fixture = (name: string) => readFileSync(packagePath('packages/ingest/test/binary-fixtures', name));

export async function readContainer(bytes: Buffer, options = {}) {
  const warnings: string[] = [];
  const builder = new SampleBuilder();
  const input = {
    path: 'file',
    options: { files: 'file', ...options },
    async *chunks() {
      yield bytes;
    },
    bytes: async () => bytes,
    warn: (code: string) => warnings.push(code),
    progress: async () => {},
  };
  const taken = await binaryReaderFor(bytes, 'file')?.(input, builder);
  return { ...builder.finish('file'), taken, warnings };
}
