import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { BIN, scratch } from '../test/command';

const { path, read, write, succeed } = scratch();
const RADAR = ['--antenna', 'irkutsk-isr'];
const onLinux = process.platform === 'linux' ? test : test.skip;
// With this, Node reports each worker that it creates.
const SETTINGS = { cwd: path(), encoding: 'utf8', env: { ...process.env, NODE_DEBUG: 'worker' } };
let files;

/** Runs a pipeline in a shell, with the cache and the result in folders of that name. */
function run(name, flags, prefix = '') {
  const args = [process.execPath, BIN, 'run', 'season.yaml', '--cache', `${name}-cache`, '--out', name, ...flags];
  const [program, ...rest] = prefix ? ['sh', '-c', `${prefix}; exec "$@"`, 'sh', ...args] : args;
  const { status, stderr } = spawnSync(program, rest, SETTINGS);
  const said = stderr.split('\n').filter((line) => /^(warning|error)/.test(line));
  return { status, stderr, said, workers: stderr.match(/created Worker/g)?.length ?? 0 };
}

const tablesIn = (name) => readdirSync(path(`${name}-cache`, 'tables')).sort();

beforeAll(() => {
  // Enough for the recordings, and then the fit, to start a worker.
  const flags = ['--passes', '14', '--conditions', 'rough', '--source', 'cyg-a', '--source', 'cas-a'];
  ({ files } = JSON.parse(succeed('simulate', ...RADAR, ...flags, '--out', 'in', '--json').stdout));
  files.sort();
  // A row cut short at the end of a file draws a warning that names the file.
  for (const file of files) appendFileSync(path(file), '2025-');
  write(
    'season.yaml',
    `antenna: irkutsk-isr
steps:
  ingest: { stage: ingest, with: { files: in/*_*.csv } }
  flag: { stage: flag, needs: ingest }
  ephemeris: { stage: ephemeris, needs: flag }
  frame: { stage: antenna-frame, needs: ephemeris }
  transits: { stage: transits, needs: frame }
  scan-law: { stage: scan-law, needs: [frame, transits], with: { method: least-squares } }
  joint-fit: { stage: joint-fit, needs: [frame, scan-law] }
`,
  );
});

test('the tables and the order of the warnings depend neither on --jobs nor on what was cached', () => {
  const alone = run('alone', ['--jobs', '1']);
  expect(alone).toMatchObject({ status: 0, workers: 0 });
  expect(alone.said.length).toBeGreaterThan(5);

  expect(run('shared', ['--set', `ingest.files=${files[5]}`, '--until', 'transits']).workers).toBe(0);
  const shared = run('shared', ['--jobs', '3']);
  expect(shared.workers).toBeGreaterThan(0);
  expect(shared.said).toEqual(alone.said);
  // A table's file is named by the hash of its bytes.
  expect(tablesIn('shared')).toEqual(tablesIn('alone'));
  expect(run('shared', ['--jobs', '3'])).toMatchObject({ said: alone.said, workers: 0 });
});

test('of several bad files the first is reported, with its line and remedy', () => {
  const bad = files.slice(-3).map((file, k) =>
    write(
      `in/z_${k}.csv`,
      read(file)
        .replace('time,', 'colour,')
        .replace(/^20\S+Z/gm, 'red'),
    ),
  );
  const [alone, shared] = ['1', '2'].map((jobs) => run(`bad-${jobs}`, ['--until', 'ingest', '--jobs', jobs]));
  bad.forEach((file) => rmSync(file));
  const errorOf = ({ stderr }) => /^error: .*\n.*/m.exec(stderr)[0];
  expect(shared).toMatchObject({ status: 2, workers: 1 });
  expect(errorOf(shared)).toMatch(/z_0\.csv:1: /);
  expect(errorOf(shared)).toBe(errorOf(alone));
});

onLinux('no worker starts that ulimit -v has no room for', () => {
  expect(run('limited', ['--until', 'ingest', '--jobs', '4'], 'ulimit -v 3000000')).toMatchObject({
    status: 0,
    workers: 0,
  });
});

onLinux('Ctrl-C while a worker runs leaves no half-written file', async () => {
  const child = spawn(process.execPath, [BIN, 'run', 'season.yaml', '--cache', 'cut', '--jobs', '2'], SETTINGS);
  const closed = once(child, 'close');
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  while (child.exitCode === null && !(said.includes('starts worker script') && existsSync(path('cut'))))
    await setTimeout(20);
  child.kill('SIGINT');
  expect((await closed)[0]).toBe(130);
  expect(readdirSync(path('cut'), { recursive: true }).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});
