import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { packagePath } from '@driftbeam/core';
import { BIN, scratch } from '../test/command';

/** A copy of the built command that a test may damage. */
function installation() {
  const { path, read, write } = scratch();
  for (const name of ['presets', 'package.json']) cpSync(packagePath(name), path(name), { recursive: true });
  const names = readdirSync(dirname(BIN)).filter((name) => /^(driftbeam\.js|command\.cjs(.*\.bytecode)?)$/.test(name));
  for (const name of names) cpSync(`${dirname(BIN)}/${name}`, path('dist', name));
  const bytecode = path('dist', `command.cjs.${process.platform}-${process.arch}.bytecode`);
  const help = (...nodeFlags) =>
    spawnSync(process.execPath, [...nodeFlags, path('dist/driftbeam.js'), '--help'], { encoding: 'utf8' }).stdout;
  return { read, write, bytecode, help };
}

test('an edit that keeps the length of the script runs, and not the old bytecode', () => {
  const { read, write, help } = installation();
  write('dist/command.cjs', read('dist/command.cjs').replace('Exit status:', 'Exit STATUS:'));
  expect(help()).toContain('Exit STATUS:');
});

test('the command starts with bytecode that V8 refuses, that is cut short, or that is missing', () => {
  const { write, bytecode, help } = installation();
  expect(help('--no-opt')).toContain('Exit status:');
  write(bytecode, readFileSync(bytecode).subarray(0, -1000));
  expect(help()).toContain('Exit status:');
  rmSync(bytecode);
  expect(help()).toContain('Exit status:');
});
