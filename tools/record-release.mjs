// Has a released build write the files that later builds must still open: see packages/cli/test/released/README.md.
// Usage: node tools/record-release.mjs RELEASED_CHECKOUT SET_FOLDER
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';

assert.equal(process.argv.length, 4, 'Usage: node tools/record-release.mjs RELEASED_CHECKOUT SET_FOLDER');
const [release, set] = process.argv.slice(2).map((path) => resolve(path));
const work = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'driftbeam-release-')));

// Only every nth sample is kept. Seven shares no factor with a pass's 22 channels, so each of them keeps samples.
const KINDS = {
  scanned: { antenna: 'irkutsk-isr', sources: ['cyg-a', 'tau-a'], options: [], nth: 7, format: 'parquet' },
  pointed: {
    antenna: 'user/dish.yaml',
    sources: ['tau-a'],
    options: ['source_excess=10', 'scintillation=0', 'drift_offsets_widths=[0,-0.4,0.4,-0.8,0.8]'],
    nth: 4,
    format: 'arrow',
  },
};
const PLAIN = /\.(yaml|csv|json)$/;
const MAX_PLAIN_BYTES = 6000;

const at = (...parts) => join(work, ...parts);
const node = (...args) => execFileSync(process.execPath, args, { cwd: work, encoding: 'utf8', stdio: 'pipe' });
const driftbeam = (...args) => node(join(release, 'dist', 'driftbeam.js'), ...args);
const filesIn = (folder) =>
  fs
    .readdirSync(at(folder), { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => fs.statSync(at(path)).isFile())
    .sort();

function write(file, content) {
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

function thinned(file, step) {
  const [header, ...rows] = fs.readFileSync(at(file), 'utf8').trim().split('\n');
  return [header, ...rows.filter((_, i) => i % step === 0), ''].join('\n');
}

/** Gives the recordings. The last direction is at a frequency that no result covers. */
function simulate(kind, { antenna, sources, options, nth }) {
  const flags = [...sources.map((name) => `--source=${name}`), ...options.map((option) => `--set=simulate.${option}`)];
  driftbeam('simulate', '--antenna', antenna, ...flags, '--out', `simulated/${kind}`);
  for (const file of filesIn(`simulated/${kind}`).filter((path) => /_\d+\.csv$/.test(path))) {
    write(at('recordings', kind, basename(file)), thinned(file, nth));
  }
  const directions = thinned(`simulated/${kind}/directions.csv`, 10);
  const uncovered = directions.split('\n')[1].split(',').with(2, '100').join(',');
  write(at('directions', `${kind}.csv`), `${directions}${uncovered}\n`);
  return filesIn(`recordings/${kind}`);
}

function calibrate(kind, method, antenna, files) {
  const out = `calibrations/${kind}-${method}`;
  driftbeam('calibrate', ...files, '--antenna', antenna, '--method', method, '--no-report', '--out', out);
  write(at('expected', `${kind}-${method}.csv`), driftbeam('response', out, `directions/${kind}.csv`));
}

function calibrateAntenna(kind, antenna, files) {
  driftbeam('calibrate', ...files, '--antenna', antenna, '--out', `full/${kind}`);
  write(at('antennas', `${kind}.yaml`), fs.readFileSync(at('full', kind, 'calibrated-antenna.yaml')));
}

/** Keeps the folder that scan-law wrote, and what the folder of pattern adds to it or replaces. */
function runStages(kind, { antenna, format }, files) {
  const stages = ['ingest', 'flag', 'ephemeris', 'antenna-frame', 'scan-law', 'joint-fit', 'beam-frame', 'pattern'];
  const options = {
    ingest: ['--antenna', antenna, '--format', format],
    pattern: ['--set', 'grid_points=21'],
    report: ['--set', 'html=false'],
  };
  let inputs = files;
  for (const stage of [...stages, 'report']) {
    driftbeam('stage', stage, ...inputs, ...(options[stage] ?? []), '--out', `stages/${kind}/${stage}`);
    inputs = [`stages/${kind}/${stage}`];
  }
  fs.cpSync(at('stages', kind, 'scan-law'), at('tables', kind, 'scan-law'), { recursive: true });
  for (const file of filesIn(`stages/${kind}/pattern`)) {
    const content = fs.readFileSync(at(file));
    const earlier = at('tables', kind, 'scan-law', basename(file));
    if (fs.existsSync(earlier) && content.equals(fs.readFileSync(earlier))) continue;
    write(at('tables', kind, 'pattern', basename(file)), content);
  }
  keepFigures(`stages/${kind}/report`, `${kind}-tables.json`);
}

function keepFigures(result, name) {
  const { beam, orientation, scan_law } = JSON.parse(fs.readFileSync(at(result, 'calibration.json'), 'utf8'));
  const table = scan_law.table.filter(({ observed }) => observed).filter((_, i) => i % 10 === 0);
  write(at('expected', name), JSON.stringify({ beam, orientation, scan_law: { table } }, null, 2));
}

function runUserFiles() {
  driftbeam('run', 'user/pipeline.yaml', '--out', 'own');
  keepFigures('own', 'user-pipeline.json');
  fs.mkdirSync(at('node_modules'));
  fs.symlinkSync(release, at('node_modules', 'driftbeam'), 'junction');
  write(at('expected', 'user-script.json'), JSON.stringify(JSON.parse(node('user/script.mjs')), null, 2));
}

function store(folder) {
  fs.rmSync(join(set, folder), { recursive: true, force: true });
  for (const file of filesIn(folder)) {
    const content = fs.readFileSync(at(file));
    for (const path of [work, release]) assert.ok(!content.includes(path), `${file} names the folder ${path}`);
    if (PLAIN.test(file) && content.length <= MAX_PLAIN_BYTES) write(join(set, file), content);
    else write(join(set, `${file}.gz`), gzipSync(content, { level: 9 }));
  }
}

try {
  fs.cpSync(join(set, 'user'), at('user'), { recursive: true });
  for (const [kind, setting] of Object.entries(KINDS)) {
    const files = simulate(kind, setting);
    // The three-point method takes one source.
    const firstSource = files.filter((file) => file.includes(setting.sources[0]));
    calibrate(kind, 'joint', setting.antenna, files);
    calibrate(kind, 'three-point', setting.antenna, firstSource);
    calibrateAntenna(kind, setting.antenna, files);
    runStages(kind, setting, firstSource);
  }
  runUserFiles();
  ['recordings', 'directions', 'calibrations', 'antennas', 'tables', 'expected'].forEach(store);
} finally {
  fs.rmSync(work, { recursive: true, force: true });
}
