import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import module from 'node:module';
import { dirname, join } from 'node:path';
import { packagePath } from '@driftbeam/core';
import { BIN, scratch } from '../test/command';

const CALIBRATE = ['calibrate', packagePath('data', 'simulated', 'cyg-a_2000-04-04.csv'), '--antenna', 'irkutsk-isr'];

function start(cwd, args, settings = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.endsWith('COMPILE_CACHE'));
  const env = { ...Object.fromEntries(inherited), ...settings };
  return spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
}

test('the command names its interpreter', () => {
  expect(readFileSync(BIN, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
});

test('only a report loads the code that draws it, and it needs no Vega', () => {
  const { path } = scratch();
  for (const name of ['presets', 'package.json']) cpSync(packagePath(name), path(name), { recursive: true });
  symlinkSync(packagePath('node_modules'), path('node_modules'), 'junction');
  for (const name of readdirSync(dirname(BIN)).filter(
    (name) => name.endsWith('.js') && !/vega|full-report/.test(name),
  )) {
    cpSync(join(dirname(BIN), name), path('dist', name));
  }
  expect(start(path(), ['dist/driftbeam.js', ...CALIBRATE, '--no-report']).status).toBe(0);
  expect(start(path(), ['dist/driftbeam.js', ...CALIBRATE]).stderr).toMatch(/Cannot find module .*full-report/);
  for (const name of readdirSync(dirname(BIN)).filter((name) => name.includes('full-report'))) {
    cpSync(join(dirname(BIN), name), path('dist', name));
  }
  expect(start(path(), ['dist/driftbeam.js', ...CALIBRATE]).status).toBe(0);
});

test('the compile cache is enabled once, before the command runs', () => {
  const { path, write } = scratch();
  write('spy.cjs', "require('node:module').enableCompileCache = () => console.log('enabled');");
  expect(start(path(), ['--require', './spy.cjs', BIN, '--version']).stdout).toMatch(/^enabled\n\d+\.\d+\.\d+\S*\n$/);
});

test('the command starts where the compile cache cannot be written', () => {
  const { path, write } = scratch();
  const { status, stdout, stderr } = start(path(), [BIN, '--help'], { TMPDIR: write('not-a-folder', '') });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('Exit status:');
});

('enableCompileCache' in module ? test : test.skip)('a Node with a compile cache keeps the compiled command', () => {
  const { path } = scratch();
  start(path(), [BIN, '--version'], { TMPDIR: path(), TEMP: path() });
  const [version] = readdirSync(path('node-compile-cache'));
  expect(readdirSync(path('node-compile-cache', version))).not.toHaveLength(0);
});
