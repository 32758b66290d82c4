import { readFileSync, symlinkSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { scratch } from '../test/command';

const RECORDING = packagePath('data/simulated/cyg-a_2025-10-14.csv');
const EXAMPLE = packagePath('examples/own-stage.yaml');

test('the example undoes a detector law, and its result runs again from elsewhere', () => {
  const { succeed, write, read, readJson, path } = scratch();
  const [header, ...rows] = readFileSync(RECORDING, 'utf8').trim().split('\n');
  const bent = rows.map((row) => row.replace(/[^,]+$/, (power) => String(Math.sqrt(Number(power)))));
  write('bent.csv', [header, ...bent].join('\n'));
  succeed('run', EXAMPLE, '--set', 'detector.exponent=1', '--out', 'true');
  succeed('run', EXAMPLE, '--set', 'detector.exponent=0.5', '--set', 'cygnus.files=bent.csv', '--out', 'undone');
  const width = (out) => readJson(`${out}/calibration.json`).beam.scan_width_deg.value;
  expect(width('undone') / width('true')).toBeCloseTo(1, 5);

  const elsewhere = scratch();
  elsewhere.succeed('run', path('undone/pipeline.yaml'), '--out', 'again');
  expect(elsewhere.read('again/calibration.json')).toBe(read('undone/calibration.json'));
});

function withModule(code) {
  const folder = scratch();
  folder.write('p.yaml', 'antenna: irkutsk-isr\nsteps:\n  own: { stage: ./own.mjs }\n');
  folder.write('own.mjs', code);
  return folder;
}
const FIELDS = `name: 'own', summary: '', scope: 'joined', options: z.strictObject({}), needs: [],
  gives: [{ name: 'ones', description: '', columns: { one: { type: 'f64', description: '' } } }]`;
const stageThat = (body) => `export default ({ z, makeTable, DataError }) => ({ ${FIELDS},\n  run() { ${body} } });`;

test('the key covers the files that a module imports, however indirectly', () => {
  const run = 'return { ones: makeTable(this.gives[0], { one: Float64Array.of(one) }) };';
  const { write, succeed } = withModule(`import { one } from './lib/a.mjs';\n${stageThat(run)}`);
  write('lib/a.mjs', 'export * from "../b.mjs";');
  write('b.mjs', 'export const one = 1;');
  succeed('run', 'p.yaml');
  write('unrelated.mjs', '');
  expect(succeed('status', 'p.yaml').stdout).toBe('cached  own\n');
  write('b.mjs', 'export const one = 2;');
  expect(succeed('status', 'p.yaml').stdout).toBe("stale   own  the stage's code changed\n");
});

test('a plain object may bring its own zod and Arrow', () => {
  const { path, run, succeed } = withModule(`import { z } from 'zod';
import { tableFromArrays } from 'apache-arrow';
export default { ${FIELDS}, run: () => ({ ones: tableFromArrays({ one: Float64Array.of(1) }) }) };`);
  symlinkSync(packagePath('node_modules'), path('node_modules'), 'junction');
  expect(succeed('run', 'p.yaml').stdout).toMatch(/^ran +own/);
  expect(run('run', 'p.yaml', '--set', 'own.two=2').stderr).toMatch(/^error: --set own.two: unknown key "two"/);
});

test.each([
  ['export default {{', 2, /own\.mjs(:1)?: the module cannot be loaded: Unexpected token/],
  ["import './absent.mjs';", 2, /own\.mjs.*cannot be loaded: Cannot find module .*absent\.mjs/],
  ['export const stage = {};', 2, /own\.mjs: the default export is neither/],
  ["export default { name: 'own' };", 2, /own\.mjs: the stage needs summary/],
  [stageThat('return nothing;'), 2, /own\.mjs:3: the stage own failed: nothing is not defined/],
  [stageThat('return {};'), 2, /own\.mjs: the stage own failed: run must return \{ ones/],
  [stageThat("throw new DataError('too faint');"), 3, /^error: too faint/],
])('a faulty module gives a clear error (%#)', (code, exit, message) => {
  const { status, stderr } = withModule(code).run('run', 'p.yaml');
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(status).toBe(exit);
});
