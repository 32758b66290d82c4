// Lets a tool call parts of the source that the library does not export.
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Bundles a module, given as text whose paths start at the root, and calls `use` with the bundle's URL. */
export async function withBundle(contents, use) {
  // Inside the checkout, where the bundle finds the presets and the packages that it leaves out.
  const folder = mkdtempSync(join(root, 'node_modules', '.driftbeam-bundle-'));
  const outfile = join(folder, 'bundle.mjs');
  try {
    await build({
      absWorkingDir: root,
      stdin: { contents, resolveDir: root },
      outfile,
      bundle: true,
      format: 'esm',
      platform: 'node',
      tsconfig: 'tsconfig.base.json',
      external: ['parquetjs-lite', '@resvg/resvg-js'],
      banner: {
        js: [
          "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
          // No stage is cached here, so any hash will do.
          "const STAGE_CODE_HASHES = new Proxy({}, { get: () => 'unused' });",
        ].join('\n'),
      },
    });
    return await use(pathToFileURL(outfile).href);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
