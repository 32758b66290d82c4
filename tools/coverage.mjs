#!/usr/bin/env node
// Measures how often the 95 % intervals of `calibrate` hold the truth of simulated antennas.
// Usage: tools/coverage.mjs [--runs 200] [--seed FIRST] [--jobs 2] [--bin FILE] [--sky-map FILE]... [--rows FILE]
//                           [--keep DIR] [--commands] [--antenna radar|dish]
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import * as radarCases from './coverage-parts/cases.mjs';
import * as dishCases from './coverage-parts/dish-cases.mjs';
import * as dishJudge from './coverage-parts/dish-judge.mjs';
import * as radarJudge from './coverage-parts/judge.mjs';
import { complaintsAbout, FULL_RUNS, printTables } from './coverage-parts/summary.mjs';

/** The exit status of a calibration whose data support no figure. */
const NO_FIGURE = 3;
const SUITES = { radar: { ...radarCases, ...radarJudge }, dish: { ...dishCases, ...dishJudge } };

function referenceMaps() {
  const folder = process.env.DRIFTBEAM_REFERENCE_DATA && join(process.env.DRIFTBEAM_REFERENCE_DATA, 'sky');
  const names = folder && existsSync(folder) ? readdirSync(folder) : [];
  return names
    .filter((name) => /\.fits(\.gz)?$/.test(name))
    .sort()
    .map((name) => join(folder, name));
}

function readFlags() {
  const text = (value) => ({ type: 'string', default: value });
  const options = {
    antenna: text('radar'),
    runs: text(),
    seed: text('1'),
    jobs: text('2'),
    bin: text(fileURLToPath(new URL('../dist/driftbeam.js', import.meta.url))),
    'sky-map': { type: 'string', multiple: true },
    rows: text(),
    keep: text(),
    commands: { type: 'boolean' },
  };
  try {
    const { values } = parseArgs({ options });
    if (!Object.hasOwn(SUITES, values.antenna)) throw new Error('--antenna takes radar or dish');
    if (values.antenna === 'dish' && values['sky-map']) throw new Error('dishes have a smooth sky; remove --sky-map');
    values.runs ??= values.commands ? '1' : `${FULL_RUNS}`;
    for (const name of ['runs', 'seed', 'jobs']) {
      if (!/^[1-9]\d*$/.test(values[name])) throw new Error(`--${name} takes a whole number from 1`);
      values[name] = Number(values[name]);
    }
    const [bin, ...maps] = [values.bin, ...(values['sky-map'] ?? referenceMaps())].map((path) => resolve(path));
    const missing = [bin, ...maps].find((path) => !existsSync(path));
    if (missing) throw new Error(`${missing} does not exist`);
    if (values.keep) mkdirSync(values.keep, { recursive: true });
    return { ...values, bin, maps };
  } catch (error) {
    console.error(`error: ${error.message}`);
    process.exit(2);
  }
}

const flags = readFlags();
const suite = SUITES[flags.antenna];

const driftbeam = (cwd, args) =>
  new Promise((done) =>
    execFile(process.execPath, [flags.bin, ...args], { cwd }, (error, _stdout, stderr) =>
      done({ exit: error ? (error.code ?? error.signal) : 0, message: stderr.trim() }),
    ),
  );

async function measure(row) {
  const folder = flags.keep ? join(flags.keep, `${row.seed}`) : mkdtempSync(join(tmpdir(), 'driftbeam-coverage-'));
  const readJson = (path) => JSON.parse(readFileSync(join(folder, path), 'utf8'));
  try {
    mkdirSync(folder, { recursive: true });
    for (const [name, content] of Object.entries(row.files ?? {})) writeFileSync(join(folder, name), content);
    const simulated = await driftbeam(folder, row.simulate);
    if (simulated.exit !== 0) return { ...row, ...simulated, failed: true, errors: {} };
    const outcome = await driftbeam(folder, [...row.calibrate, '--jobs', '1']);
    if (outcome.exit !== 0 && outcome.exit !== NO_FIGURE) return { ...row, ...outcome, failed: true, errors: {} };
    const result = outcome.exit === 0 ? readJson('result/calibration.json') : undefined;
    const errors = suite.errorsOf(readJson('case/truth.json'), result);
    return { ...row, ...outcome, failed: false, errors, budgetFaults: radarJudge.budgetFaultsOf(result) };
  } finally {
    if (!flags.keep) rmSync(folder, { recursive: true, force: true });
  }
}

async function measureAll(cases) {
  const rows = [];
  let started = 0;
  async function work() {
    while (started < cases.length) {
      const index = started++;
      const row = (rows[index] = await measure(cases[index]));
      if (row.exit !== 0) console.error(`seed ${row.seed} ended with exit ${row.exit}: ${row.message}`);
      for (const fault of row.budgetFaults ?? []) console.error(`seed ${row.seed}: ${fault}`);
    }
  }
  await Promise.all(Array.from({ length: flags.jobs }, work));
  return rows;
}

function printCommands({ seed, about, files = {}, simulate, calibrate }) {
  const quoted = (word) => (/^[\w./=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  console.log(`# Seed ${seed}: ${about}`);
  for (const [name, content] of Object.entries(files)) console.log(`echo ${quoted(content)} > ${name}`);
  for (const args of [simulate, calibrate]) console.log(['node', flags.bin, ...args].map(quoted).join(' '));
}

if (flags.antenna === 'radar' && flags.maps.length === 0) {
  console.error(
    'warning: there is no survey in --sky-map or DRIFTBEAM_REFERENCE_DATA/sky, so every structured sky is made up and is calibrated with no map',
  );
}
const cases = Array.from({ length: flags.runs }, (_, i) => suite.caseOf(flags.seed + i, flags.maps));
if (flags.commands) {
  cases.forEach(printCommands);
} else {
  const rows = await measureAll(cases);
  printTables(rows, suite);
  if (flags.rows) writeFileSync(flags.rows, `${JSON.stringify(rows, null, 2)}\n`);
  for (const complaint of complaintsAbout(rows, suite)) {
    console.error(`error: ${complaint}`);
    process.exitCode = 1;
  }
}
