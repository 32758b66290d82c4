// Prints an input of Nx's tasks that is no file of the repository: node tools/task-inputs.mjs NAME
// Nx hashes what is printed. Where an input cannot be known it is random, so that the task runs.
import { spawnSync } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

function digest(path) {
  const content = statSync(path).isDirectory()
    ? JSON.stringify(
        readdirSync(path)
          .sort()
          .map((name) => [name, digest(join(path, name))]),
      )
    : readFileSync(path);
  return createHash('sha256').update(content).digest('hex');
}

const output = (command, ...args) => spawnSync(command, args, { encoding: 'utf8' }).stdout;
const PYTHON_PACKAGES = `import importlib.metadata as m
print(sorted((d.name, d.version) for d in m.distributions() if d.name in ('astropy', 'healpy', 'numpy', 'pandas', 'pyarrow')))`;
const { DRIFTBEAM_BIN, DRIFTBEAM_REFERENCE_DATA } = process.env;

const INPUTS = {
  // What is installed can lag behind the lock file.
  node: () => [process.version, process.platform, process.arch, digest('node_modules/.package-lock.json')],
  'reference-data': () => DRIFTBEAM_REFERENCE_DATA && digest(DRIFTBEAM_REFERENCE_DATA),
  // Another build has presets and libraries of its own, so a pass with it is never reused.
  'other-build': () => DRIFTBEAM_BIN && randomUUID(),
  // Tests are skipped where these are missing.
  programs: () => [
    ...['chromium', 'chromium-browser'].map((browser) => output(browser, '--version')),
    ...['python3', '/usr/bin/python3'].map((python) => output(python, '-c', PYTHON_PACKAGES)),
  ],
};

try {
  console.log(JSON.stringify(INPUTS[process.argv[2]]()));
} catch {
  console.log(randomUUID());
}
