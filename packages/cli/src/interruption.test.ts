import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { packagePath } from '@driftbeam/core';
import { BIN, scratch } from '../test/command';

const { path, read, write, run, succeed } = scratch();
const onPosix = process.platform === 'win32' ? test.skip : test;
const RECORDING = packagePath('data/simulated/cyg-a_2000-04-04.csv');
const BASE = ['calibrate', RECORDING, '--antenna', 'irkutsk-isr', '--method', 'three-point', '--no-report'];
const job = (out = 'out', cache = 'cache') => [...BASE, '--out', out, '--cache', cache];
const otherJob = (out) => [...job(out), '--set', 'pattern.frequency_mhz=158'];
const respond = () => run('response', 'out', write('in.csv', 'azimuth_deg,elevation_deg,frequency_mhz\n217,76,157\n'));

function contents(folder) {
  const names = readdirSync(path(folder), { recursive: true }).sort();
  return names.map((name) => [name, statSync(path(folder, name)).isFile() && read(`${folder}/${name}`)]);
}

/** Runs the command with a fault put in before its nth rename into a folder. */
function withFault(args, { folder, nth, fault }) {
  const script = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const rename = fs.renameSync;
    let count = 0;
    fs.renameSync = (from, to) => {
      if (to.startsWith('${folder}') && ++count === ${nth}) { ${fault} }
      rename(from, to);
    };
    syncBuiltinESMExports();`;
  const preload = pathToFileURL(write('fault.mjs', script)).href;
  return spawnSync(process.execPath, ['--import', preload, BIN, ...args], { cwd: path(), encoding: 'utf8' });
}

const KILL = "process.kill(process.pid, 'SIGKILL')";

function expectNextRunClean(cache = 'cache') {
  succeed(...job('out', cache));
  expect(contents('out')).toEqual(contents('clean'));
}

beforeAll(() => {
  succeed(...job('clean'));
  succeed(...otherJob('previous'));
  for (const folder of ['clean', 'previous']) write(`${folder}/notes.txt`, 'mine');
  expect(read('clean/calibration.json')).not.toBe(read('previous/calibration.json'));
});

beforeEach(() => {
  rmSync(path('out'), { recursive: true, force: true });
  cpSync(path('previous'), path('out'), { recursive: true });
});

test.each([1, 3, 5])('after a kill at rename %i of a result, a reader finds the previous one whole', (nth) => {
  expect(withFault(job(), { folder: 'out', nth, fault: KILL }).status).not.toBe(0);
  expect(respond().status).toBe(0);
  expect(contents('out')).toEqual(contents('previous'));
});

test('after a kill in the middle of a result, the next run mends the folder', () => {
  withFault(job(), { folder: 'out', nth: 3, fault: KILL });
  expect(read('out/calibration.json')).toBe(read('clean/calibration.json'));
  expect(read('out/beam-model.json')).toBe(read('previous/beam-model.json'));
  expectNextRunClean();
});

test('a kill while the cache is written leaves it sound, with a temporary file for prune', () => {
  withFault(job('out', 'killed'), { folder: 'killed', nth: 9, fault: KILL });
  succeed('cache', 'verify', '--cache', 'killed');
  expect(succeed('cache', 'prune', '--cache', 'killed', '--json').stdout).toMatch(/\.tmp"/);
  expectNextRunClean('killed');
});

test.each([
  ['ENOSPC', /the disk is full/],
  ['EROFS', /read-only/],
])('%s in the middle of a result puts the previous one back', (code, message) => {
  const fault = `throw Object.assign(new Error(), { code: '${code}' })`;
  expect(withFault(job(), { folder: 'out', nth: 4, fault })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(contents('out')).toEqual(contents('previous'));
});

onPosix.each(['cache', 'limited'])('a limit on file size, with the cache "%s", leaves the previous result', (cache) => {
  const args = ['-c', 'ulimit -f 16; exec "$@"', 'sh', process.execPath, BIN, ...job('out', cache)];
  const { status, stderr } = spawnSync('sh', args, { cwd: path(), encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/cannot write: .*size limit/) });
  expect(contents('out')).toEqual(contents('previous'));
  expect(contents(cache).filter(([name]) => name.endsWith('.tmp'))).toEqual([]);
  expectNextRunClean(cache);
});

test.each([
  ['out', 'file/cache'],
  ['file/out', 'cache'],
])('--out %s with --cache %s cannot be written, and says so', (out, cache) => {
  write('file', '');
  expect(run(...job(out, cache))).toMatchObject({ status: 2, stderr: expect.stringMatching(/file.\w+: cannot write/) });
  expect(contents('out')).toEqual(contents('previous'));
});

onPosix('Ctrl-C exits with 130, and leaves no temporary file and the previous result', () => {
  const fault = "process.kill(process.pid, 'SIGINT')";
  expect(withFault(job('out', 'stopped'), { folder: 'stopped', nth: 2, fault }).status).toBe(130);
  expect(contents('out')).toEqual(contents('previous'));
  expect(contents('stopped').filter(([name]) => name.endsWith('.tmp'))).toEqual([]);
});

test('two runs at once share an empty cache, and one of their results stands whole', async () => {
  rmSync(path('cache'), { recursive: true });
  const start = (args) => once(spawn(process.execPath, [BIN, ...args], { cwd: path(), stdio: 'ignore' }), 'exit');
  expect((await Promise.all([start(job()), start(otherJob('out'))])).map(([status]) => status)).toEqual([0, 0]);
  expect([contents('clean'), contents('previous')]).toContainEqual(contents('out'));
  expectNextRunClean();
});

test('a run waits for another that is in the middle of the same result', () => {
  const rival = JSON.stringify([BIN, ...otherJob('out')]);
  const fault = `
    const { spawn } = process.getBuiltinModule('node:child_process');
    spawn(process.execPath, ${rival}, { stdio: 'ignore' }).on('exit', (status) => (process.exitCode ||= status));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);`;
  expect(withFault(job(), { folder: 'out', nth: 3, fault }).status).toBe(0);
  expect(contents('out')).toEqual(contents('previous'));
});

test('truncated and altered tables are named by verify, and computed anew', () => {
  const tables = readdirSync(path('cache/tables')).map((name) => path('cache/tables', name));
  tables.forEach((file, i) => {
    const bytes = readFileSync(file);
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(file, i % 2 ? bytes : bytes.subarray(0, 100));
  });
  const { status, stdout } = run('cache', 'verify', '--cache', path('cache'));
  expect(status).toBe(2);
  tables.forEach((file) => expect(stdout).toContain(file));
  expectNextRunClean();
});

test('a mixed result is refused, unless it has no manifest', () => {
  write('out/calibration.json', read('clean/calibration.json'));
  expect(respond()).toMatchObject({ status: 2, stderr: expect.stringMatching(/calibration\.json: .*mixed/) });
  rmSync(path('out/.driftbeam-files.json'));
  expect(respond().status).toBe(0);
});

test('a reformatted calibration.json is read, and replaced', () => {
  const entries = Object.entries(JSON.parse(read('out/calibration.json'))).reverse();
  write('out/calibration.json', JSON.stringify(Object.fromEntries(entries), null, '\t').replaceAll('\n', '\r\n'));
  expect(respond().status).toBe(0);
  expectNextRunClean();
});
