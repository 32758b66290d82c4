import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { fitsFile } from '@driftbeam/ingest/test/binary-files';
import { BIN, scratch } from '../test/command';

const { path, read, write, run, succeed } = scratch();
const onLinux = process.platform === 'linux' ? test : test.skip;
const RECORDING = packagePath('data/simulated/cyg-a_2000-04-04.csv');
const calibrate = (antenna = 'irkutsk-isr') => [
  'calibrate',
  RECORDING,
  '--antenna',
  antenna,
  '--method',
  'three-point',
  '--jobs',
  '1',
  '--out',
  'r',
];
const fixture = (name) => packagePath('packages/ingest/test/binary-fixtures', name);
const refusal = (cause) => ({ status: 2, stderr: expect.stringMatching(cause) });

/** In the script, "$@" is the command. */
const inShell = (script, ...args) =>
  spawnSync('sh', ['-c', script, 'sh', process.execPath, BIN, ...args], { cwd: path(), encoding: 'utf8' });

const contents = (folder) =>
  readdirSync(path(folder), { recursive: true })
    .sort()
    .map((name) => [name, statSync(path(folder, name)).isFile() && readFileSync(path(folder, name), 'latin1')]);

beforeAll(() => {
  succeed(...calibrate());
  cpSync(path('r'), path('whole'), { recursive: true });
  write('in.csv', `azimuth_deg,elevation_deg,frequency_mhz\n${'217,76,157\n'.repeat(500)}`);
});

beforeEach(() => {
  rmSync(path('r'), { recursive: true, force: true });
  cpSync(path('whole'), path('r'), { recursive: true });
});

test('the antenna file that a run reads from its own result folder is neither replaced nor removed', () => {
  const own = 'r/calibrated-antenna.yaml';
  expect(run(...calibrate(own), '--set', 'ingest.clock_offset_s=20')).toMatchObject(
    refusal(/calibrated-antenna\.yaml: .*an input of the run/),
  );
  expect(contents('r')).toEqual(contents('whole'));
  succeed(...calibrate(own), '--no-report');
  expect(read(own)).toBe(read('whole/calibrated-antenna.yaml'));
  expect(existsSync(path('r/report.html'))).toBe(false);
  succeed(...calibrate());
  expect(contents('r')).toEqual(contents('whole'));
});

test("a run of a result's own pipeline file keeps its comments, and is refused if an override would belie it", () => {
  const edited = `# mine\n${read('r/pipeline.yaml').replace('html: true', 'html: false')}`;
  write('r/pipeline.yaml', edited);
  succeed('run', 'r/pipeline.yaml', '--out', 'r');
  expect(existsSync(path('r/report.html'))).toBe(false);
  const overridden = run('run', 'r/pipeline.yaml', '--out', 'r', '--set', 'pattern.frequency_mhz=158');
  expect(overridden).toMatchObject(refusal(/pipeline\.yaml: .*an input of the run/));
  expect(read('r/pipeline.yaml')).toBe(edited);
});

test('stage keeps an input that its output folder lists', () => {
  succeed('stage', 'ingest', RECORDING, '--antenna', 'r/calibrated-antenna.yaml', '--out', 'r');
  expect(read('r/calibrated-antenna.yaml')).toBe(read('whole/calibrated-antenna.yaml'));
});

onLinux.each([
  ['"$@" > /dev/full', ['response', 'r', 'in.csv'], 'the disk is full'],
  ['"$@" > /dev/full', ['--help'], 'the disk is full'],
  ['ulimit -f 1; "$@" > cut', ['response', 'r', 'in.csv'], 'the file would pass the size limit'],
  ['ulimit -f 1; "$@" > cut', ['show', 'r/tables/law.parquet', '--json'], 'the file would pass the size limit'],
])('%s for %j is a short error', (script, args, cause) => {
  const message = new RegExp(`^error: standard output: cannot write: ${cause}\n.{1,80}\n$`);
  expect(inShell(script, ...args)).toMatchObject(refusal(message));
});

onLinux('a run whose messages go to a closed pipe still writes its result', () => {
  rmSync(path('r'), { recursive: true });
  appendFileSync(write('noted.csv', 'note,'), read(RECORDING).replace(/\n(?=.)/g, '\nx,'));
  const args = [...calibrate().with(1, 'noted.csv'), '--no-report'];
  inShell('{ "$@" 2>&1; echo $? > status; } | true', ...args);
  expect(read('status')).toBe('0\n');
  expect(read('r/calibration.json')).toContain('unused-columns');
});

onLinux.each([
  [['init', 'started'], 'started/antenna.yaml'],
  [['simulate', '--antenna', 'irkutsk-isr', '--source', 'cyg-a', '--out', 'night'], 'night/cyg-a_2025-01-01_0001.csv'],
])('%j leaves no part of a file on a full disk, and can be run again', (args, file) => {
  expect(inShell('ulimit -f 16; "$@"', ...args)).toMatchObject(refusal(/cannot write/));
  expect(existsSync(path(file))).toBe(false);
  succeed(...args);
  expect(existsSync(path(file))).toBe(true);
});

onLinux('under a limit on addresses, Parquet is read and written, and HDF5 names the limit', () => {
  const ingest = (name) => inShell('ulimit -v 4000000; "$@"', 'stage', 'ingest', fixture(name), '--out', 'limited');
  expect(ingest('snappy-us.parquet')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/40 rows .*samples\.parquet/),
  });
  const { status, stderr } = ingest('compound.h5');
  // Some versions of Node start WebAssembly in less.
  if (status !== 0) expect({ status, stderr }).toEqual(refusal(/library cannot start.*\n.*ulimit -v/));
});

// It would take hours to read or hash this file, which takes no room on disk.
onLinux('a FITS file over the limit is refused before it is read', () => {
  truncateSync(write('huge.fits', fitsFile([[1e9, 156, 1]])), 2 ** 40);
  expect(run(...calibrate().with(1, 'huge.fits'))).toMatchObject(refusal(/at most 1 GiB/));
  expect(run('stage', 'ingest', 'huge.fits', '--out', 'huge')).toMatchObject(refusal(/at most 1 GiB/));
});
