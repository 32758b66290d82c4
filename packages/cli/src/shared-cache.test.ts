import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { packagePath } from '@driftbeam/core';
import { BIN, scratch } from '../test/command';

const { path, read, write, run, succeed } = scratch();
const PER_RECORDING = ['ingest', 'flag', 'ephemeris', 'antenna-frame', 'transits'];
const resultIn = (out) => ['calibration.json', 'beam-model.json'].map((file) => read(`${out}/${file}`));
const cachedSteps = ({ stdout }) =>
  JSON.parse(stdout)
    .steps.filter(({ state }) => state === 'cached')
    .map(({ name }) => name);
let files;

beforeAll(() => {
  const simulated = succeed('simulate', '--antenna', 'irkutsk-isr', '--passes', '4', '--out', 'passes', '--json');
  files = JSON.parse(simulated.stdout).files;
  const page = readFileSync(packagePath('docs/performance.md'), 'utf8');
  write('season.yaml', /^```yaml\r?\n([^`]*)```/m.exec(page)[1]);
  succeed('run', 'season.yaml', '--cache', 'own', '--out', 'alone', '--jobs', '1');
}, 120_000);

test('two processes at once fill a cache, from which the full run gives the same result', async () => {
  const work = (share) => {
    const flags = ['--until', 'transits', '--cache', 'shared', '--set', `ingest.files=${JSON.stringify(share)}`];
    return promisify(execFile)(process.execPath, [BIN, 'run', 'season.yaml', ...flags], { cwd: path() });
  };
  // The shares overlap, as they do when a scheduler restarts a job.
  await Promise.all([work(files.slice(0, 3)), work(files.slice(2).concat(files[0]))]);
  succeed('cache', 'verify', '--cache', 'shared');

  const full = succeed('run', 'season.yaml', '--cache', 'shared', '--out', 'spread', '--jobs', '2', '--json');
  expect(cachedSteps(full)).toEqual(PER_RECORDING);
  expect(resultIn('spread')).toEqual(resultIn('alone'));
}, 120_000);

test('another --jobs reruns nothing', () => {
  const again = succeed('run', 'season.yaml', '--cache', 'own', '--out', 'again', '--jobs', '3', '--json');
  expect(cachedSteps(again)).toHaveLength(JSON.parse(again.stdout).steps.length);
});

test.each(['0', '1.5', 'two'])('--jobs %s is refused', (jobs) => {
  expect(run('run', 'season.yaml', '--jobs', jobs)).toMatchObject({
    status: 2,
    stderr: 'error: --jobs takes one whole number, 1 or more\n',
  });
});
