// Bundles the command and the library: node tools/build.mjs [FOLDER]
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { stageCodeHashes } from './code-hashes.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = process.argv[2] ? resolve(process.argv[2]) : join(root, 'dist');
const ENTRY = 'driftbeam.js';
const VEGA = 'node_modules/vega/build/vega.module.js';
// Vega's entry for Node awaits an optional native canvas, which figures drawn as SVG do not need.
const WITHOUT_CANVAS = { 'vega-canvas': './node_modules/vega-canvas/build/vega-canvas.browser.js' };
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

// A script is one function, which the launcher calls: Node 20 can keep the bytecode of a script, but not of a module.
const script = (options) =>
  bundle({
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    splitting: false,
    // Without templates, characters beyond ASCII remain only where an escape means the same.
    supported: { 'dynamic-import': false, 'template-literal': false },
    banner: { js: '(function (module, require, launcherUrl) {"use strict";' },
    footer: { js: '})' },
    define: { STAGE_CODE_HASHES: MARKER, 'import.meta.url': 'launcherUrl', 'import.meta.resolve': 'undefined' },
    ...options,
  });

const [launcher, command, vega, library, worker] = await Promise.all([
  bundle({ entryPoints: { driftbeam: 'packages/cli/src/launcher.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  script({
    entryPoints: { command: 'packages/cli/src/main.ts' },
    // The first breaks when bundled, and the second is native code.
    external: ['parquetjs-lite', '@resvg/resvg-js', 'vega'],
    // Node's own entry to RxJS is CommonJS, from which unused operators cannot be dropped.
    alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
    plugins: [englishOnly, lazyModules],
  }),
  script({ entryPoints: { vega: VEGA }, alias: WITHOUT_CANVAS }),
  // The library shares Arrow, RxJS and zod with its caller, so that their classes are the same on both sides.
  bundle({
    entryPoints: { index: 'packages/cli/src/index.ts' },
    chunkNames: 'chunk-library-[name]-[hash]',
    alias: WITHOUT_CANVAS,
    external: Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies),
  }),
  bundle({
    entryPoints: { 'joint-fit-worker': 'packages/joint-fit/src/worker.ts' },
    splitting: false,
    plugins: [englishOnly],
  }),
]);

const inputs = { ...vega.metafile.inputs, ...worker.metafile.inputs, ...command.metafile.inputs };
// Vega is bundled apart, but is still code of the stage that imports it.
for (const imported of Object.values(inputs).flatMap(({ imports }) => imports)) {
  if (imported.path === 'vega') Object.assign(imported, { path: VEGA, external: false });
}
const hashes = JSON.stringify(stageCodeHashes(root, inputs));
const outputs = [launcher, command, vega, library, worker].flatMap(({ outputFiles }) => outputFiles);
// The launcher reads a script as one byte a character, which is several times faster than decoding it.
const toAscii = (text) => text.replace(/[^\0-\x7f]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
const files = new Map(
  outputs.map(({ path, text }) => [
    basename(path),
    (path.endsWith('.cjs') ? toAscii(text) : text).replaceAll(MARKER, hashes),
  ]),
);

// Each file is swapped in whole and the entry last, so that a command started during a build finds all it needs.
mkdirSync(outdir, { recursive: true });
for (const name of [...files.keys()].filter((name) => name !== ENTRY).concat(ENTRY)) {
  const temporary = join(outdir, `${name}.${process.pid}.tmp`);
  writeFileSync(temporary, files.get(name), { mode: name === ENTRY ? 0o755 : 0o644 });
  renameSync(temporary, join(outdir, name));
}
for (const name of readdirSync(outdir)) {
  if (CHUNK.test(name) && !files.has(name)) rmSync(join(outdir, name), { force: true });
}

// A trial calibration leaves the bytecode. Without it the command only starts more slowly, so a failure stops nothing.
const scratch = mkdtempSync(join(tmpdir(), 'driftbeam-build-'));
const recording = join(root, 'data', 'simulated', 'cyg-a_2000-04-04.csv');
const trial = spawnSync(process.execPath, [join(outdir, ENTRY), 'calibrate', recording, '--antenna', 'irkutsk-isr'], {
  cwd: scratch,
  env: { ...process.env, DRIFTBEAM_SAVE_BYTECODE: '1' },
  encoding: 'utf8',
});
rmSync(scratch, { recursive: true, force: true });
if (trial.status !== 0) console.warn(`The trial calibration failed, so the command may start slowly:\n${trial.stderr}`);
