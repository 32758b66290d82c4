// Bundles the command and the library: node tools/build.mjs [FOLDER]
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { NOTICES_FILE, noticesOf } from './build-notices.mjs';
import { stageCodeHashes } from './code-hashes.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = process.argv[2] ? resolve(process.argv[2]) : join(root, 'dist');
const ENTRY = 'driftbeam.js';
const CHUNK = /^chunk-.*\.js$/;
// The hashes are known only once the bundler has found every import, so they replace a marker in its output.
const MARKER = '__DRIFTBEAM_CODE_HASHES__';

// The whole command is read at every start, and zod's translations would be a sixth of it.
const englishOnly = {
  name: 'english-only',
  setup: ({ onLoad }) =>
    onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    })),
};

// Every start would otherwise load these, and few runs call them. string-width alone takes 30 ms.
// A name is looked up when it is first called.
const LAZY = {
  tinyglobby: ['globSync'],
  'string-width': ['default'],
};
const lazyModules = {
  name: 'lazy-modules',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: new RegExp(`^(${Object.keys(LAZY).join('|')})$`) }, ({ path, kind, resolveDir }) =>
      kind === 'import-statement'
        ? { path, namespace: 'lazy', suffix: `?${relative(root, resolveDir)}`, pluginData: resolveDir }
        : undefined,
    );
    onLoad({ filter: /./, namespace: 'lazy' }, ({ path, pluginData }) => ({
      contents: LAZY[path]
        .map(
          (name, i) => `const f${i} = (...given) => require('${path}').${name}(...given); export { f${i} as ${name} };`,
        )
        .join('\n'),
      resolveDir: pluginData,
    }));
  },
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
  // What the source imports with import(), such as the report's code, becomes a chunk that is read only when it is needed.
  // The pool's worker shares the command's chunks, and serves the library too.
  bundle({
    entryPoints: { driftbeam: 'packages/cli/src/launcher.ts', worker: 'packages/cli/src/worker.ts' },
    chunkNames: 'chunk-command-[name]-[hash]',
    // The first breaks when bundled, and the second is native code.
    external: ['parquetjs-lite', '@resvg/resvg-js'],
    // Node's own entry to RxJS is CommonJS, from which unused operators cannot be dropped.
    alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
    plugins: [englishOnly, lazyModules],
  }),
  // The library shares Arrow, RxJS and zod with its caller, so that their classes are the same on both sides.
  bundle({
    entryPoints: { index: 'packages/cli/src/index.ts' },
    chunkNames: 'chunk-library-[name]-[hash]',
    external: Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies),
  }),
  bundle({
    entryPoints: { 'hdf5-worker': 'packages/ingest/src/worker.ts' },
    splitting: false,
    // It is 4 MB, and its licence asks that its notice go with it.
    external: ['h5wasm'],
    plugins: [englishOnly],
  }),
]);

const hashes = JSON.stringify(stageCodeHashes(root, { ...worker.metafile.inputs, ...command.metafile.inputs }));
const outputs = [command, library, worker].flatMap(({ outputFiles }) => outputFiles);
const files = new Map(outputs.map(({ path, text }) => [basename(path), text.replaceAll(MARKER, hashes)]));
files.set(ENTRY, `#!/usr/bin/env node\n${files.get(ENTRY)}`);
const metafiles = [command, library, worker].map(({ metafile }) => metafile);
files.set(NOTICES_FILE, noticesOf(root, metafiles));

// Each file is swapped in whole and the entry last, so that it never names a chunk that is not there yet.
mkdirSync(outdir, { recursive: true });
for (const name of [...files.keys()].filter((name) => name !== ENTRY).concat(ENTRY)) {
  const temporary = join(outdir, `${name}.${process.pid}.tmp`);
  writeFileSync(temporary, files.get(name), { mode: name === ENTRY ? 0o755 : 0o644 });
  renameSync(temporary, join(outdir, name));
}
for (const name of readdirSync(outdir)) {
  if (CHUNK.test(name) && !files.has(name)) rmSync(join(outdir, name), { force: true });
}
