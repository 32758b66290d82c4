import { copyFileSync, readFileSync } from 'node:fs';
import { FLAG, makeTable, packagePath, readColumns, SAMPLES } from '@driftbeam/core';
import { tableFromIPC, tableToIPC } from 'apache-arrow';
import { scratch } from '../test/command';

const SOURCES = ['cygnus-a', 'cassiopeia-a', 'crab'];
const { path, read, readJson, write, run, succeed } = scratch();
const file = (name) => packagePath('pipelines', `${name}.yaml`);
const runs = (name, ...flags) => succeed('run', file(name), '--set', 'report.html=false', '--jobs', '1', ...flags);

beforeAll(() => ['joint', ...SOURCES].forEach((name) => runs(name)), 180_000);

test("each source's pipeline agrees with the joint one", () => {
  const widthOf = (name) => readJson(`results/${name}/calibration.json`).beam.scan_width_deg;
  const joint = widthOf('joint');
  for (const { value, sigma } of SOURCES.map(widthOf)) {
    expect(Math.abs(value - joint.value)).toBeLessThan(3 * Math.hypot(sigma, joint.sigma));
  }
  expect(succeed('compare', 'results/*', '--check').stdout).toMatch(/4 results.*side by side[^]*No change found/);
});

test('rerunning the fit prints its figures, as the result had them and as they are now', () => {
  const { beam } = readJson('results/crab/calibration.json');
  const { stdout } = runs('crab', '--only', 'crab/fit', '--set', 'joint-fit.pass_shift_arcmin=6');
  const [, before, after] = /Scan angle at .* ± ([\d.]+)° +→ .* ± ([\d.]+)°/.exec(stdout).map(Number);
  expect(after).toBeGreaterThan(Math.max(before, 0.09));
  expect(Number(/Cross width +([\d.]+)°/.exec(stdout)[1])).toBeCloseTo(beam.cross_width_deg.value, 1);
});

test('--antenna replaces the antenna of status and show, from the working directory', () => {
  copyFileSync(packagePath('presets/antennas/irkutsk-isr.yaml'), path('same.yaml'));
  write('turned.yaml', read('same.yaml').replace(/^turn_deg: 7/m, 'turn_deg: 7.25'));
  expect(succeed('status', file('crab'), '--antenna', 'turned.yaml').stdout).toMatch(/stale +crab.sky +the antenna/);
  expect(succeed('show', file('crab'), 'crab/sky', 'passes', '--antenna', 'same.yaml').stdout).toContain('tau-a');
  expect(run('show', file('crab'), 'crab/sky', '--antenna', 'turned.yaml').status).toBe(2);
});

test('flags edited by hand are counted, in a pipeline and between stages', () => {
  const flagged = (name, change) => {
    const samples = readColumns(SAMPLES, tableFromIPC(readFileSync(path(name))));
    return tableToIPC(makeTable(SAMPLES, { ...samples, flag: samples.flag.map(change) }), 'file');
  };
  const onlyFirstHundred = (_, row) => (row < 100 ? FLAG.excluded : 0);
  const shown = (...words) => JSON.stringify(JSON.parse(succeed('show', ...words, '--json').stdout));
  const hundred = /"flag":"excluded","samples":100\b/;

  succeed('show', file('crab'), 'crab/flag', 'samples', '--out', 'samples.arrow');
  write('edited.arrow', flagged('samples.arrow', onlyFirstHundred));
  const { stdout } = runs('crab', '--until', 'crab/flag', '--set', 'ingest.files=edited.arrow');
  expect(stdout).toMatch(/Samples flagged excluded +none +→ +100\n/);

  succeed('stage', 'ingest', 'samples.arrow', '--antenna', 'irkutsk-isr', '--format', 'arrow', '--out', 'read');
  expect(shown('read/flag_counts.arrow')).toContain('spike');
  write('read/samples.arrow', flagged('read/samples.arrow', onlyFirstHundred));
  succeed('stage', 'ephemeris', 'read', '--set', 'sources=tau-a', '--out', 'sky');
  expect(shown('sky/flag_counts.arrow')).toMatch(hundred);
  expect(shown('sky/flag_counts.arrow')).not.toContain('spike');

  write(
    'sky/samples.arrow',
    flagged('sky/samples.arrow', () => FLAG.dead),
  );
  expect(succeed('stage', 'antenna-frame', 'sky', '--out', 'late').stderr).toMatch(/samples.arrow has no effect/);
});
