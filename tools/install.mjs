// Runs `npm ci` unless what is installed already matches the lock file, so that `npm start` works in a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

// A global install from git runs this with settings that would send npm elsewhere, and leave out the build's tools.
const FLAGS =
  '--global=false --location=project --prefix . --install-links=false --include=dev --ignore-scripts --no-audit --no-fund';

function readJson(path) {
  const file = new URL(path, root);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

// An optional package is one for another platform, as a rule, and may be absent.
const isInstalled = ([path, { version, optional }]) =>
  path === '' || optional || readJson(`${path}/package.json`)?.version === version;

if (!Object.entries(readJson('package-lock.json').packages).every(isInstalled)) {
  console.error('Installing dependencies with npm ci');
  const { status } = spawnSync(`npm ci ${FLAGS}`, {
    cwd: root,
    shell: true,
    stdio: 'inherit',
  });
  process.exit(status ?? 1);
}
