import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { NOTES, packagePath, tableOfRows } from '@driftbeam/core';
import { tableToIPC } from 'apache-arrow';
import { BIN, scratch } from '../../test/command';

const { succeed, run, write, read, readJson, path } = scratch();
const json = (...args) => JSON.parse(succeed('show', ...args, '--json').stdout);

test("shows a step's tables only when the cache holds them as the pipeline now stands", () => {
  write(
    'p.json',
    JSON.stringify({ antenna: 'irkutsk-isr', steps: { in: { stage: 'ingest', with: { files: 'r.csv' } } } }),
  );
  write('r.csv', read(packagePath('data', 'simulated', 'tau-a_2025-10-14.csv')));
  expect(run('show', 'p.json', 'in')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('run p.json --until in'),
  });
  succeed('run', 'p.json');
  const [{ samples }] = json('p.json', 'in', 'recordings').rows;
  expect(json('p.json', 'in').tables).toContainEqual({ kind: 'samples', rows: samples });
  expect(run('show', 'p.json', 'in', '--set', 'in.clock_offset_s=1').status).toBe(2);

  const head = json('p.json', 'in', 'samples', '--rows', '50');
  for (const file of ['s.arrow', 's.parquet']) {
    succeed('show', 'p.json', 'in', 'samples', '--out', file);
    expect(json(file, '--rows', '50')).toEqual(head);
  }
  succeed('show', 's.parquet', '--rows', '50', '--out', 's.json');
  expect(readJson('s.json').rows).toEqual(head.rows);
});

test('a closed pipe is no error', async () => {
  const child = spawn(process.execPath, [BIN, 'show', path('s.arrow'), '--rows', '0']);
  child.stdout.once('data', () => child.stdout.destroy());
  expect((await once(child, 'close'))[0]).toBe(0);
});

test('text stays text, and no file is replaced', () => {
  write('n.arrow', tableToIPC(tableOfRows(NOTES, [{ code: '=1+1', message: 'a\x1b[2J\x9b\nb' }])));
  expect(succeed('show', 'n.arrow').stdout).toBe('code  message\n=1+1  a\ufffd[2J\ufffd b\n');
  expect(succeed('show', 'n.arrow', '--json').stdout).toContain('a\\u001b[2J\\u009b\\nb');
  succeed('show', 'n.arrow', '--out', 'n.csv');
  expect(read('n.csv')).toMatch(/^code,message\n'=1\+1,/);
  write('mine.csv', 'mine');
  expect(run('show', 'n.arrow', '--out', 'mine.csv').status).toBe(2);
  expect(read('mine.csv')).toBe('mine');
});
