// Runs the sh blocks of the manual in order, in a copy of the folders that they name.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { BIN, scratch } from '../test/command';

const PRELUDE = 'driftbeam() { "$NODE_BIN" "$DRIFTBEAM_BIN" "$@"; }\n';
const hasPandas = spawnSync('python3', ['-c', 'import pandas, pyarrow']).status === 0;

function runnable(line) {
  // These install or test the checkout itself.
  if (/^(npm|git|cd) /.test(line)) return false;
  if (hasPandas || !line.startsWith('python3 ')) return true;
  process.stderr.write(`Skipped "${line}": python3 lacks pandas or pyarrow.\n`);
  return false;
}

/** A text block straight after an sh block must be its output. */
function runPage(page) {
  const { path } = scratch();
  for (const folder of ['pipelines', 'data', 'examples'])
    cpSync(packagePath(folder), path(folder), { recursive: true });
  const env = { ...process.env, NODE_BIN: process.execPath, DRIFTBEAM_BIN: BIN };
  const blocks = [
    ...readFileSync(packagePath(page), 'utf8').matchAll(/^```sh\n([^`]*)```(?:\n\n```text\n([^`]*)```)?/gm),
  ];
  expect(blocks).not.toHaveLength(0);
  for (const [, block, shown] of blocks) {
    const lines = block.replaceAll('\\\n', '').trim().split('\n').filter(runnable);
    const script = lines.join('\n').replaceAll(/^(npx driftbeam|node dist\/driftbeam\.js)/gm, 'driftbeam');
    const { status, stdout, stderr } = spawnSync('sh', ['-ec', PRELUDE + script], {
      cwd: path(),
      env,
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(`${page}: exit ${status} from\n${script}\n${stderr}`);
    if (shown) expect(stdout).toBe(shown);
  }
}

test.each(['README.md', 'docs/guide.md', 'docs/planning.md', 'docs/pipelines.md', 'docs/library.md'])(
  'the commands of %s succeed',
  runPage,
  300_000,
);

test('the manual shows the example stage as it is', () => {
  const code = readFileSync(packagePath('examples/detector-law.mjs'), 'utf8').replaceAll(/^ *\/\/.*\n/gm, '');
  expect(readFileSync(packagePath('docs/library.md'), 'utf8')).toContain(code);
});
