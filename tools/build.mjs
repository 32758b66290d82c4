// Bundles the command and the library: node tools/build.mjs [FOLDER]
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { stageCodeHashes } from './code-hashes.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = process.argv[2] ? resolve(process.argv[2]) : join(root, 'dist');
const ENTRY = 'driftbeam.js';
const WORKER = 'packages/joint-fit/src/worker.ts';
const CHUNK = /^chunk-.*\.js$/;
// The hashes are known only once the bundler has found every import, so they replace a marker in its output.
const MARKER = '__DRIFTBEAM_CODE_HASHES__';

// Node parses the whole entry at every start, and zod's translations would be a sixth of it.
const englishOnly = {
  name: 'english-only',
  setup: ({ onLoad }) =>
    onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    })),
};

const bundle = (options) =>
  build({
    absWorkingDir: root,
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    banner: {
      js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
    },
    define: { STAGE_CODE_HASHES: MARKER },
    // Names stay, so that a bug's stack trace can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    metafile: true,
    write: false,
    logLevel: 'warning',
    ...options,
  }).catch(() => process.exit(1));

const [command, library, worker] = await Promise.all([
  bundle({
    entryPoints: { driftbeam: 'packages/cli/src/main.ts' },
    chunkNames: 'chunk-[name]-[hash]',
    // One breaks when bundled, and the other is native code.
    external: ['parquetjs-lite', '@resvg/resvg-js'],
    // Node's own entry to RxJS is CommonJS, from which unused operators cannot be dropped.
    alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
    plugins: [englishOnly],
  }),
  // The library shares Arrow, RxJS and zod with its caller, so that their classes are the same on both sides.
  bundle({
    entryPoints: { index: 'packages/cli/src/index.ts' },
    chunkNames: 'chunk-library-[name]-[hash]',
    external: Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies),
  }),
  existsSync(join(root, WORKER)) &&
    bundle({ entryPoints: { 'joint-fit-worker': WORKER }, splitting: false, plugins: [englishOnly] }),
]);

const hashes = JSON.stringify(stageCodeHashes(root, { ...worker.metafile?.inputs, ...command.metafile.inputs }));
const outputs = [...command.outputFiles, ...library.outputFiles, ...(worker.outputFiles ?? [])];
const files = new Map(outputs.map(({ path, text }) => [basename(path), text.replaceAll(MARKER, hashes)]));

// Each file is swapped in whole and the entry last, so that a command started during a build finds all it needs.
mkdirSync(outdir, { recursive: true });
for (const name of [...files.keys()].filter((name) => name !== ENTRY).concat(ENTRY)) {
  const temporary = join(outdir, `${name}.${process.pid}.tmp`);
  if (name === ENTRY) writeFileSync(temporary, `#!/usr/bin/env node\n${files.get(name)}`, { mode: 0o755 });
  else writeFileSync(temporary, files.get(name));
  renameSync(temporary, join(outdir, name));
}
for (const name of readdirSync(outdir)) {
  if (CHUNK.test(name) && !files.has(name)) rmSync(join(outdir, name), { force: true });
}
