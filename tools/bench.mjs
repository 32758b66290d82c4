// Times whole runs of driftbeam in turn with tools/baseline.py, on simulated recordings. See docs/performance.md.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem, type } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { errorsOf, measure, median, peerIsInstalled, PYTHON } from './bench-measure.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const ANTENNA = ['--antenna', 'irkutsk-isr'];
const SOURCES = ['cyg-a', 'cas-a', 'tau-a'];

// Other people's data is not in the repository.
const REFERENCE_DATA = process.env.DRIFTBEAM_REFERENCE_DATA;
const SKY_MAP = REFERENCE_DATA && resolve(REFERENCE_DATA, 'sky', 'haslam-408.fits');

// A row `follows` another on the cache that it left. Its time is divided by that of the row `over`, or else by the peer's
// on its own data, or on those of `peerData`.
const ROWS = {
  night: { title: 'One night, `--no-report`', data: 'night', most: 0.8 },
  'night-cached': { title: 'The same, all cached', data: 'night', follows: 'night', most: 0.3 },
  report: { title: 'One night, full report', data: 'night', report: true, most: 1.6 },
  'report-cached': { title: 'The same, all cached', data: 'night', report: true, follows: 'report', most: 0.3 },
  season: { title: 'A season, `--no-report`', data: 'season', most: 0.4, mostMb: 700 },
  'add-pass': { title: 'One pass added to it', data: 'longer', follows: 'season', peerData: 'season', most: 0.3 },
  sky: { title: 'The season with a sky map and weather', data: 'sky', most: 0.6, mostMb: 900 },
  raw: { title: 'Reducing a night of raw `.ISE`', data: 'raw', most: 1 },
  large: { title: 'Ten times the season', data: 'large', over: 'season', most: 11, mostMb: 2000 },
};

function readFlags() {
  const { values } = parseArgs({
    options: {
      repeats: { type: 'string' },
      only: { type: 'string', multiple: true },
      small: { type: 'boolean' },
      large: { type: 'boolean' },
      bin: { type: 'string', default: here('../dist/driftbeam.js') },
    },
  });
  const repeats = Number(values.repeats ?? (values.small ? 1 : 5));
  if (!Number.isInteger(repeats) || repeats < 1) throw new Error('--repeats takes a whole number, 1 or more');
  const all = Object.keys(ROWS);
  const asked = values.only ?? all.filter((name) => name !== 'large' || values.large);
  if (!asked.every((name) => all.includes(name))) throw new Error(`--only takes one of: ${all.join(', ')}`);
  const lacksMap = (name) => name === 'sky' && !SKY_MAP;
  if (asked.some(lacksMap)) console.error('The row sky is skipped: DRIFTBEAM_REFERENCE_DATA is not set.');
  else if (asked.includes('sky') && !existsSync(SKY_MAP)) throw new Error(`the row sky needs ${SKY_MAP}`);
  const needed = asked.flatMap((name) => (lacksMap(name) ? [] : [name, ROWS[name].follows, ROWS[name].over]));
  return { ...values, repeats, bin: resolve(values.bin), names: all.filter((name) => needed.includes(name)) };
}

function simulate(data, folder, { bin, small }) {
  const season = small ? 3 : 108;
  const passes = { night: 1, raw: 1, season, sky: season, longer: season + 1, large: 10 * season }[data];
  const sources = (passes === 1 ? SOURCES.slice(0, 1) : SOURCES).flatMap((name) => ['--source', name]);
  const flags = [...ANTENNA, ...sources, '--passes', String(passes), '--out', data, '--json'];
  // Four records a second make 1 GB.
  if (data === 'raw') flags.push('--format', 'ise', '--set', `simulate.ise_record_interval_s=${small ? 20 : 0.25}`);
  if (data === 'sky') flags.push('--sky-map', SKY_MAP, '--set', 'simulate.law_deg_per_kelvin=0.005');
  const { files, samples, truth } = JSON.parse(measure([process.execPath, bin, 'simulate', ...flags], folder).stdout);
  return { files, samples, truth: JSON.parse(readFileSync(join(folder, truth), 'utf8')) };
}

function runPeer({ files, truth }, folder) {
  // It takes the width across the scan from the first source that it is given.
  const named = SOURCES.flatMap((source) =>
    files.filter((file) => basename(file).startsWith(source)).map((file) => `${file}:${source}`),
  );
  const run = measure([PYTHON, here('baseline.py'), ...named], folder);
  return { ...run, ...errorsOf(JSON.parse(run.stdout), truth) };
}

function runDriftbeam({ data, follows, report }, { files, truth }, folder, { bin }) {
  if (!follows) for (const name of ['cache', 'out']) rmSync(join(folder, name), { recursive: true, force: true });
  const flags = [...ANTENNA, '--cache', 'cache', '--out', 'out', '--json', report ? '--report' : '--no-report'];
  // The true law is stated at 0 °C.
  if (data === 'sky')
    flags.push('--sky-map', SKY_MAP, '--weather', join(data, 'weather.csv'), '--set', 'joint-fit.reference_c=0');
  const run = measure([process.execPath, bin, 'calibrate', ...files, ...flags], folder);
  return { ...run, ...errorsOf(JSON.parse(readFileSync(join(folder, 'out', 'calibration.json'), 'utf8')), truth) };
}

const CALIBRATING = { own: runDriftbeam, peer: runPeer };
const REDUCING = {
  own(_row, { files }, folder, { bin }) {
    rmSync(join(folder, 'tables'), { recursive: true, force: true });
    return measure(
      [process.execPath, bin, 'stage', 'ingest', ...files, '--out', 'tables', '--format', 'arrow'],
      folder,
    );
  },
  peer: ({ files }, folder) => measure([PYTHON, here('ise-baseline.py'), 'spectra.npz', ...files], folder),
};

/** Each round takes every row and the peer in turn, so that a slow spell of the machine falls on both. */
function measureRows(folder, flags) {
  const recordings = new Map();
  const peerRuns = new Map();
  const rows = flags.names.map((name) => {
    const { data, over, peerData = data } = ROWS[name];
    if (!recordings.has(data)) recordings.set(data, simulate(data, folder, flags));
    if (!over && !peerRuns.has(peerData)) peerRuns.set(peerData, []);
    return { ...ROWS[name], name, recordings: recordings.get(data), runs: [], peerRuns: peerRuns.get(peerData) };
  });
  for (let round = 0; round < flags.repeats; round++) {
    for (const row of rows) {
      console.error(`Round ${round + 1} of ${flags.repeats}: ${row.name}`);
      const { own, peer } = row.data === 'raw' ? REDUCING : CALIBRATING;
      if (row.peerRuns?.length === round) row.peerRuns.push(peer(row.recordings, folder));
      row.runs.push(own(row, row.recordings, folder, flags));
    }
  }
  return rows;
}

const middle = (runs, figure) => median(runs.map((run) => run[figure]));
const cost = (runs) =>
  runs ? `${middle(runs, 'seconds').toFixed(2)} s, ${middle(runs, 'megabytes').toFixed(0)} MB` : '';
const table = (head, rows) => [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

function speedCells({ title, recordings, runs, peerRuns, over, most, mostMb }, rows, small) {
  const reference = peerRuns ?? rows.find(({ name }) => name === over).runs;
  const ratio = middle(runs, 'seconds') / middle(reference, 'seconds');
  const met = ratio <= most && middle(runs, 'megabytes') <= (mostMb ?? Infinity);
  return [
    title,
    recordings.samples.toLocaleString('en-US'),
    cost(runs),
    cost(peerRuns),
    `${ratio.toFixed(2)} × the ${over ?? 'peer'}`,
    small ? 'not judged' : `${most}${mostMb ? `, ${mostMb} MB` : ''}: ${met ? 'met' : '**missed**'}`,
  ];
}

function errorCells({ title, runs, peerRuns }) {
  const both = (figure, digits, unit) =>
    [runs, peerRuns].map((some) => (some ? middle(some, figure).toFixed(digits) + unit : ''));
  return [
    title,
    ...both('lawRmsDeg', 4, '°'),
    ...both('scanWidthPercent', 2, ' %'),
    ...both('crossWidthPercent', 2, ' %'),
  ];
}

function describe(rows, { repeats, small }) {
  const cores = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores`;
  return [
    table(
      ['Work', 'Samples', 'driftbeam', 'Peer', 'Time', 'At most'],
      rows.map((row) => speedCells(row, rows, small)),
    ),
    table(
      ['Error against the truth', 'Law, rms', 'Peer', 'Scan width', 'Peer', 'Cross width', 'Peer'],
      rows.filter(({ follows, data }) => !follows && data !== 'raw').map(errorCells),
    ),
    `Medians of ${repeats}. ${cores}, ${(totalmem() / 1e9).toFixed(0)} GB, ${type()}, Node ${process.versions.node}.`,
  ].join('\n\n');
}

const folder = mkdtempSync(join(tmpdir(), 'driftbeam-bench-'));
// With a listener, Ctrl-C ends only the process being measured, and the recordings are removed below.
process.on('SIGINT', () => {});
try {
  const flags = readFlags();
  if (!peerIsInstalled()) {
    throw new Error(
      `the peer needs astropy, pandas and scipy on Linux or macOS, and ${PYTHON} cannot import them.\n` +
        'On Debian: apt-get install python3-astropy python3-pandas python3-scipy\n' +
        'Elsewhere: pip install astropy pandas scipy, and set PYTHON to that interpreter.',
    );
  }
  console.log(describe(measureRows(folder, flags), flags));
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
