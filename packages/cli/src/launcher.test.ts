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

test("V8 accepts the bytecode of the command and of the report's library", () => {
  const { path, write } = scratch();
  write(
    'spy.cjs',
    `const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      constructor(...given) {
        super(...given);
        console.error('rejected: ' + this.cachedDataRejected);
      }
    };`,
  );
  const recording = packagePath('data', 'simulated', 'cyg-a_2000-04-04.csv');
  const command = ['--require', path('spy.cjs'), BIN, 'calibrate', recording, '--antenna', 'irkutsk-isr'];
  const { stderr } = spawnSync(process.execPath, command, { cwd: path(), encoding: 'utf8' });
  expect(stderr.match(/rejected: \w+/g)).toEqual(['rejected: false', 'rejected: false']);
});
