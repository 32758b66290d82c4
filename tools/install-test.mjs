#!/usr/bin/env node
// Installs the package outside the checkout and uses it there: the command does the main job with its report, and a
// TypeScript file that imports the library compiles and runs.
// Usage: tools/install-test.mjs [tarball] [git]      (both by default; git installs the last commit)
//
// To prepare a git package, npm starts a second npm, which inherits --global and installs into the same folder. The
// two collide (ENOTEMPTY) if the first is unpacking dependencies there meanwhile. It unpacks a package that has
// bundleDependencies before anything else, and alone, which is why package.json lists one.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const windows = process.platform === 'win32';
// The settings that `npm run` hands down would steer the installs below back to the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);

function run(cwd, command, ...args) {
  // On Windows npm and installed commands are batch files, which only a shell starts.
  const words = windows ? [command, ...args].map((word) => `"${word}"`) : [command, ...args];
  const { status, stdout, stderr, error } = spawnSync(words[0], words.slice(1), {
    cwd,
    env,
    encoding: 'utf8',
    shell: windows,
  });
  assert.equal(status, 0, `${command} ${args.join(' ')}\n${error ?? ''}${stdout}${stderr}`);
  return stdout;
}

const SOURCES = {
  tarball(folder) {
    run(root, 'npm', 'pack', '--pack-destination', folder);
    return join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.tgz')),
    );
  },
  git: () => `git+${pathToFileURL(root).href}`,
};

function tryCommand(folder, source) {
  const prefix = join(folder, 'global');
  run(folder, 'npm', 'install', '--global', '--install-links', '--prefix', prefix, source);
  const command = windows ? join(prefix, 'driftbeam.cmd') : join(prefix, 'bin', 'driftbeam');
  run(folder, command, 'calibrate', 'night.csv', '--antenna', 'irkutsk-isr', '--out', 'result');
  const { beam } = JSON.parse(readFileSync(join(folder, 'result', 'calibration.json'), 'utf8'));
  assert.ok(Math.abs(beam.scan_width_deg.value / 0.4218 - 1) < 0.012, "the scan width is the simulation's");
  assert.ok(readFileSync(join(folder, 'result', 'report.html'), 'utf8').includes('<figure'), 'the report has figures');
  assert.ok(existsSync(join(folder, 'result', 'tables', 'law.parquet')));
  const installed = join(prefix, windows ? '' : 'lib', 'node_modules', 'driftbeam');
  const notices = readFileSync(join(installed, 'dist', 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  assert.match(notices, /^vega [\d.]+ \(BSD-3-Clause\)$[^]*Redistribution and use/m);
  // The reader of Parquet is in a chunk that a calibration from text does not load.
  assert.match(run(folder, command, 'show', join('result', 'tables', 'law.parquet')), /frequency_mhz/);
  // So are the other readers, and that of HDF5 is a thread with a library outside the bundle.
  for (const name of ['packed.nc', 'lz4.feather', '1904.xlsx']) {
    const file = join(root, 'packages', 'ingest', 'test', 'binary-fixtures', name);
    assert.match(run(folder, command, 'stage', 'ingest', file, '--out', 'ingested'), /40 rows/);
  }
  run(folder, command, 'init', 'mine');
  run(join(folder, 'mine'), command, 'run', 'pipeline.yaml');
}

function tryLibrary(folder, source) {
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  run(folder, 'npm', 'install', source);
  copyFileSync(join(root, 'examples', 'library.ts'), join(folder, 'library.ts'));
  const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  run(
    folder,
    process.execPath,
    tsc,
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--types',
    'node',
    'library.ts',
  );
  const printed = run(folder, process.execPath, 'library.js', join('mine', 'pipeline.yaml'), 'night.csv');
  assert.match(printed, /scan width: [\d.]+°[^]*8460 samples/);
}

for (const kind of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
  assert.ok(kind in SOURCES, `Unknown kind "${kind}": name tarball or git`);
  const scratch = mkdtempSync(join(tmpdir(), 'driftbeam-install-'));
  const folder = join(scratch, 'a folder with spaces');
  try {
    mkdirSync(folder);
    copyFileSync(join(root, 'data', 'simulated', 'cyg-a_2000-04-04.csv'), join(folder, 'night.csv'));
    const source = SOURCES[kind](scratch);
    tryCommand(folder, source);
    tryLibrary(folder, source);
    console.log(`Installed from ${kind}: the command and the library work`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
