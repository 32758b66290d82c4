// Writes schemas/ and docs/reference.md from the definitions that check users' files: node tools/generate.mjs [--check]
// With --check it writes nothing, and exits with 1 if a file is stale.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { withBundle } from './source-bundle.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

const files = await withBundle("export * from './packages/cli/src/reference/generated-files';", async (url) =>
  (await import(url)).generatedFiles(),
);

for (const [name, content] of Object.entries(files)) {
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
