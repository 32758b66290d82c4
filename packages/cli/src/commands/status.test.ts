import { existsSync, readFileSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import fc from 'fast-check';
import { scratch } from '../../test/command';

const recording = (name) => readFileSync(packagePath('data/simulated', name), 'utf8');
const { path, read, write, succeed } = scratch();
const stepsOf = (...args) => JSON.parse(succeed(...args, '--json').stdout).steps;

test('status writes nothing, and one more file costs only its own steps', () => {
  write('season/first.csv', recording('cyg-a_2000-04-04.csv'));
  const cygnus = { use: packagePath('pipelines/parts/source.yaml'), with: { files: 'season/*.csv', source: 'cyg-a' } };
  write('season.json', JSON.stringify({ antenna: 'irkutsk-isr', steps: { cygnus } }));
  expect(succeed('status', 'season.json').stdout).toMatch(/^stale +cygnus.flag +it depends on cygnus.ingest$/m);
  expect([existsSync(path('.driftbeam-cache')), existsSync(path('results'))]).toEqual([false, false]);

  succeed('run', 'season.json');
  write('season/tonight.csv', recording('cyg-a_2025-10-14.csv'));
  const reason = 'tonight.csv is new (1 of 2 recordings)';
  expect(stepsOf('status', 'season.json', '--until', 'cygnus/ingest')).toEqual([
    { name: 'cygnus/ingest', stage: 'ingest', state: 'stale', reason },
  ]);
  expect(stepsOf('run', 'season.json').map((step) => step.reason)).toEqual([reason, reason, reason]);
});

test('after seeded edits, status says what runs, and the result equals that of an empty cache', () => {
  const lines = recording('cyg-a_2025-10-14.csv').split('\n');
  const source = { name: 'cyg-a', ra_deg: 299.868, dec_deg: 40.734 };
  const options = ['--set', 'night/report.html=false'];
  const edits = [
    (n) => options.push('--set', `night/pattern.frequency_mhz=${157 + n / 100}`),
    (n) => (source.ra_deg += n / 1e4),
    (n) => (lines[4000 + n] = lines[4000 + n].replace(/\d(?=\d\s*$)/, (digit) => String((Number(digit) + 5) % 10))),
    (n) => lines.push('\n'.repeat(n)),
  ];
  const night = { use: packagePath('pipelines/parts/three-point.yaml'), with: { files: 'n.csv', source: 's.yaml' } };
  write('night.json', JSON.stringify({ antenna: 'irkutsk-isr', steps: { night } }));
  const [order] = fc.sample(fc.shuffledSubarray(edits, { minLength: edits.length }), { seed: 7, numRuns: 1 });
  const sizes = fc.sample(fc.integer({ min: 1, max: 50 }), { seed: 7, numRuns: edits.length + 1 });

  for (const [round, edit] of [() => {}, ...order].entries()) {
    edit(sizes[round]);
    write('n.csv', lines.join('\n'));
    write('s.yaml', JSON.stringify(source));
    const planned = stepsOf('status', 'night.json', ...options);
    const done = stepsOf('run', 'night.json', ...options, '--out', 'cached');
    expect(planned.some(({ state }) => state === 'stale')).toBe(true);
    for (const [i, step] of planned.entries()) {
      if (step.reason.includes('it depends on')) continue;
      expect(done[i]).toEqual({ ...step, state: step.state === 'stale' ? 'ran' : 'cached' });
    }
    if (round === 0) continue;
    succeed('run', 'night.json', ...options, '--out', 'clean', '--cache', `empty${round}`);
    expect(read('cached/calibration.json')).toBe(read('clean/calibration.json'));
  }
});
