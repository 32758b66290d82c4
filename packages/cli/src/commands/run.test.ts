import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { scratch } from '../../test/command';

const PIPELINE = `version: 1
antenna: irkutsk-isr
steps:
  cygnus:  { stage: ingest, with: { files: ../data/cyg-a_*.csv } }
  sky:     { stage: ephemeris, needs: cygnus, with: { sources: [cyg-a] } }
  antenna: { stage: antenna-frame, needs: sky }
  law:     { stage: scan-law, needs: antenna, with: { method: three-point } }
  beam:    { stage: beam-frame, needs: [antenna, law] }
  pattern: { stage: pattern, needs: beam }
  report:  { stage: report, needs: [law, pattern], with: { html: false } }
`;
const STEPS = ['cygnus', 'sky', 'antenna', 'law', 'beam', 'pattern', 'report'];
const RECORDING = 'data/cyg-a_2000-04-04.csv';
const RESULT = 'results/night/calibration.json';

const { path, read, write, run, succeed } = scratch();
const stepsOf = (...flags) => JSON.parse(succeed('run', 'pipelines/night.yaml', '--json', ...flags).stdout).steps;
const ran = (...flags) => stepsOf(...flags).filter(({ state }) => state === 'ran');
const names = (steps) => steps.map(({ name }) => name);

beforeAll(() => {
  write('pipelines/night.yaml', PIPELINE);
  mkdirSync(path('data'));
  copyFileSync(packagePath('data/simulated/cyg-a_2000-04-04.csv'), path(RECORDING));
  expect(names(ran())).toEqual(STEPS);
});

test('a second run recomputes nothing, and gives the same result', () => {
  const first = read(RESULT);
  const steps = stepsOf();
  expect(steps.map(({ name, state }) => [name, state])).toEqual(STEPS.map((name) => [name, 'cached']));
  expect(steps[0]).toEqual({ name: 'cygnus', stage: 'ingest', state: 'cached', reason: expect.any(String) });
  expect(read(RESULT)).toBe(first);
});

test('a pattern option reruns the pattern and what follows it', () => {
  const steps = ran('--set', 'pattern.frequency_mhz=158', '--out', 'other');
  expect(names(steps)).toEqual(['pattern', 'report']);
  expect(steps[0].reason).toBe('option frequency_mhz changed');
});

test('--only, --from, --until and --force choose the steps', () => {
  expect(names(ran('--only', 'beam'))).toEqual(['beam']);
  expect(names(ran('--from', 'pattern'))).toEqual(['pattern', 'report']);
  expect(names(ran('--until', 'sky', '--force', '--out', 'early'))).toEqual(['cygnus', 'sky']);
  expect(existsSync(path('early'))).toBe(false);
});

test("a result's pipeline gives the same result from another folder, with an empty cache", () => {
  const elsewhere = scratch();
  elsewhere.succeed('run', path('results/night/pipeline.yaml'), '--out', 'again');
  expect(elsewhere.read('again/calibration.json')).toBe(read(RESULT));
});

test('a faulty pipeline is refused with its line, before anything runs', () => {
  write('pipelines/faulty.yaml', PIPELINE.replace('needs: beam', 'neds: beam'));
  const { status, stdout, stderr } = run('run', 'pipelines/faulty.yaml', '--cache', 'unused');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^error: pipelines.faulty\.yaml:9: unknown key "neds".*\nDid you mean "needs"\?.*\n$/);
  expect(existsSync(path('unused'))).toBe(false);
});

test('one byte of a recording reruns what depends on it', () => {
  const lines = read(RECORDING).split('\n');
  const middle = lines.length >> 1;
  lines[middle] = lines[middle].replace(/\d(?=\d\s*$)/, (digit) => String((Number(digit) + 5) % 10));
  write(RECORDING, lines.join('\n'));
  const steps = ran('--out', 'edited');
  expect(names(steps)).toEqual(STEPS);
  expect(steps[0].reason).toBe('file cyg-a_2000-04-04.csv changed');
});
