import { existsSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { scratch } from '../../test/command';

const NIGHT = [packagePath('data/simulated/cyg-a_2000-04-04.csv'), '--antenna', 'irkutsk-isr'];

test('it says where the report is, and --no-report removes only that', () => {
  const { succeed, path, write, read, readJson } = scratch();
  const { stdout, stderr } = succeed('calibrate', ...NIGHT);
  expect(stdout).toMatch(/Report: results.calibration.report\.html\n$/);
  expect(stderr.replace(/^warning: .*\n/gm, '')).toBe('');
  const { provenance } = readJson('results/calibration/calibration.json');
  expect(provenance.inputs).toEqual([{ name: 'cyg-a_2000-04-04.csv', sha256: expect.stringMatching(/^[\da-f]{64}$/) }]);

  write('results/calibration/notes.txt', 'mine');
  const { steps } = JSON.parse(succeed('calibrate', '--no-report', '--json', ...NIGHT).stdout);
  expect(steps.filter(({ state }) => state === 'ran').map(({ name }) => name)).toEqual(['report']);
  expect(existsSync(path('results/calibration/report.html'))).toBe(false);
  expect(read('results/calibration/notes.txt')).toBe('mine');
});

test.each([
  [[], /name a command/],
  [['calibrat'], /Did you mean calibrate/],
  [['calibrate', NIGHT[0]], /required argument: antenna/],
  [['calibrate', ...NIGHT, '--outt', 'x'], /Unknown argument: outt/],
  [['calibrate', ...NIGHT, '--out', 'a', '--out', 'b'], /--out takes one value/],
  [['calibrate', ...NIGHT, '--source', 'cyg-a', '--source', 'nowhere'], /--source: .*nowhere/],
  [['calibrate', ...NIGHT, '--set', 'pattern.frequency=1'], /--set pattern\.frequency: unknown key/],
  [['calibrate', NIGHT[0], '--antenna', 'irkutsk'], /--antenna: .*neither a preset nor a file/],
  [['calibrate', '2000', '--antenna', 'irkutsk-isr'], /no file matches "2000"/],
])('case %#: a fault in the command exits with 2 and no stack trace', (args, message) => {
  const { status, stdout, stderr } = scratch().run(...args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});
