#!/usr/bin/env node
// Measures how often the 95 % intervals of `calibrate` hold the truth of simulated antennas.
// Usage: tools/coverage.mjs [--runs 200] [--seed FIRST] [--jobs 2] [--bin FILE] [--sky-map FILE]... [--rows FILE]
//                           [--keep DIR] [--commands] [--antenna radar|dish]
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as radarCases from './coverage-parts/cases.mjs';
import * as dishCases from './coverage-parts/dish-cases.mjs';
import * as dishJudge from './coverage-parts/dish-judge.mjs';
import * as radarJudge from './coverage-parts/judge.mjs';
import { driftbeam, existingPath, inFolder, readFlags, text } from './coverage-parts/running.mjs';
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

const flags = readFlags(
  { antenna: text('radar'), 'sky-map': { type: 'string', multiple: true }, commands: { type: 'boolean' } },
  (values) => {
    if (!Object.hasOwn(SUITES, values.antenna)) throw new Error('--antenna takes radar or dish');
    if (values.antenna === 'dish' && values['sky-map']) throw new Error('dishes have a smooth sky; remove --sky-map');
    values.runs ??= values.commands ? '1' : `${FULL_RUNS}`;
    values.maps = (values['sky-map'] ?? referenceMaps()).map(existingPath);
  },
);
const suite = SUITES[flags.antenna];

const measure = (row) =>
  inFolder(flags.keep, row.seed, async (folder) => {
    const readJson = (path) => JSON.parse(readFileSync(join(folder, path), 'utf8'));
    for (const [name, content] of Object.entries(row.files ?? {})) writeFileSync(join(folder, name), content);
    const simulated = await driftbeam(flags.bin, folder, row.simulate);
    if (simulated.exit !== 0) return { ...row, ...simulated, failed: true, errors: {} };
    const outcome = await driftbeam(flags.bin, folder, [...row.calibrate, '--jobs', '1']);
    if (outcome.exit !== 0 && outcome.exit !== NO_FIGURE) return { ...row, ...outcome, failed: true, errors: {} };
    const result = outcome.exit === 0 ? readJson('result/calibration.json') : undefined;
    const errors = suite.errorsOf(readJson('case/truth.json'), result);
    return { ...row, ...outcome, failed: false, errors, budgetFaults: radarJudge.budgetFaultsOf(result) };
  });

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
