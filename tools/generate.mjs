// Writes schemas/ and docs/reference.md from the definitions that check users' files: node tools/generate.mjs [--check]
// With --check it writes nothing, and exits with 1 if a file is stale.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));

async function generatedFiles() {
  // Inside the checkout, where the bundle finds the packages that it leaves out.
  const folder = mkdtempSync(join(root, 'node_modules', '.driftbeam-generate-'));
  const outfile = join(folder, 'generate.mjs');
  try {
    await build({
      absWorkingDir: root,
      entryPoints: ['packages/cli/src/reference/generated-files.ts'],
      outfile,
      bundle: true,
      format: 'esm',
      platform: 'node',
      external: ['parquetjs-lite', '@resvg/resvg-js', 'vega'],
      banner: {
        js: [
          "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
          // No stage runs here, so any hash will do.
          "const STAGE_CODE_HASHES = new Proxy({}, { get: () => 'unused' });",
        ].join('\n'),
      },
    });
    return (await import(pathToFileURL(outfile).href)).generatedFiles();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

for (const [name, content] of Object.entries(await generatedFiles())) {
  const path = join(root, name);
  if (existsSync(path) && readFileSync(path, 'utf8').replaceAll('\r\n', '\n') === content) continue;
  if (process.argv.includes('--check')) {
    console.error(`${name} is stale. Run: npm run generate`);
    process.exitCode = 1;
  } else {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    console.log(`Wrote ${name}`);
  }
}
