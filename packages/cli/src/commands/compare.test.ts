import { readdirSync, readFileSync } from 'node:fs';
import { scratch } from '../../test/command';

const { path, read, readJson, write, run, succeed } = scratch();

function calibrated(name, ...flags) {
  const antenna = ['--antenna', 'irkutsk-isr'];
  succeed('simulate', ...antenna, '--source', 'cyg-a', '--antenna-seed', '1', '--out', `${name}-night`, ...flags);
  succeed('calibrate', `${name}-night/cyg-a_*.csv`, ...antenna, '--no-report', '--out', name);
}

beforeAll(() => {
  calibrated('first', '--seed', '1');
  calibrated('second', '--seed', '2');
  calibrated('shifted', '--seed', '2', '--set', 'simulate.law_shift_deg=0.05');
}, 180_000);

test('a simulated shift of the law is found at its size, and nothing else is', () => {
  const { stdout, stderr } = succeed('compare', 'first', 'shifted', '--json', '--out', 'shift');
  const comparison = JSON.parse(stdout);
  const changed = comparison.changes.filter(({ verdict }) => verdict === 'changed');
  expect(changed.map(({ name }) => name)).toEqual(['law_mean_deg', 'law_worst_deg']);
  expect(Math.abs(changed[0].change - 0.05)).toBeLessThan(0.003);
  expect(stderr).toBe('');
  expect(readJson('shift/comparison.json')).toEqual(comparison);
  expect(read('shift/comparison.svg')).toContain('Change in the scan law');
  expect(readFileSync(path('shift/comparison.png')).toString('latin1', 1, 4)).toBe('PNG');
});

test('two seeds of one antenna show no change, and a comparison replaces the last', () => {
  succeed('compare', 'first', 'shifted');
  expect(succeed('compare', 'first', 'second/calibration.json').stdout).toContain('No change found');
  expect(readJson('results/comparison/comparison.json').verdict).toBe('unchanged');
});

test('--check exits with 4 on a change among two results or more, and three give a page and a table', () => {
  expect(run('compare', 'first', 'shifted', '--check', '--out', 'checked').status).toBe(4);
  const { status, stdout } = run('compare', '{first,second}', 'shifted', 'checked', '--check', '--out', 'checked');
  expect([status, stdout]).toEqual([4, expect.stringMatching(/Scan angle at [\d.]+ MHz: shifted is \+0\.0[45]/)]);
  expect(readdirSync(path('checked')).filter((name) => name.startsWith('comparison'))).toEqual(
    ['csv', 'html', 'json'].map((type) => `comparison.${type}`),
  );
  write('checked/comparison.html', 'my notes');
  expect(run('compare', 'first', 'second', '--out', 'checked').status).toBe(2);
  expect(read('checked/comparison.html')).toBe('my notes');
});

test("a user's file, a retouched figure and a result are never replaced", () => {
  succeed('compare', 'first', 'second', '--out', 'retouched');
  const before = readdirSync(path('first'));
  for (const out of ['mine', 'retouched']) {
    write(`${out}/comparison.svg`, 'my own');
    expect(run('compare', 'first', 'second', '--out', out).status).toBe(2);
    expect(read(`${out}/comparison.svg`)).toBe('my own');
  }
  expect(run('compare', 'first', 'second', '--out', 'first').status).toBe(2);
  expect(readdirSync(path('first'))).toEqual(before);
});

test.each([
  ['nowhere', /nowhere: this is not a result folder/],
  ['first/pipeline.yaml', /pipeline\.yaml: not valid JSON/],
  ['first/beam-model.json', /beam-model\.json: this is not a calibration/],
])('%s is refused', (other, message) => {
  expect(run('compare', 'first', other)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
