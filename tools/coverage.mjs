#!/usr/bin/env node
// Measures how often the 95 % intervals of `calibrate` hold the truth of simulated antennas.
// Usage: tools/coverage.mjs [--runs 200] [--seed FIRST] [--jobs 2] [--bin FILE] [--rows FILE]
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const FULL_RUNS = 200;
const SIGMAS_95 = 1.96;
const SILENT_SIGMAS = 5;
const [LEAST_SHARE, MOST_SHARE] = [0.9, 0.99];
const SOURCES = ['cyg-a', 'cas-a', 'tau-a'];
const RIPPLES_DEG = [0, 0.05, 0.002, 0.01];
const KINDS = ['one source', 'three sources', 'three sources, 3 passes each'];
const BEAM_FIGURES = {
  'Scan width (°)': ['scan_width_deg'],
  'Cross width (°)': ['cross_width_deg'],
  'Cross offset (°)': ['cross_offset_deg'],
  'First sidelobes (dB)': ['first_sidelobe_low_db', 'first_sidelobe_high_db'],
};
const [LAW, LAW_ELSEWHERE, TURN] = ['Law, observed (°)', 'Law, elsewhere (°)', 'Turn (°)'];
const FIGURES = [LAW, LAW_ELSEWHERE, TURN, ...Object.keys(BEAM_FIGURES)];
const REQUIRED = [LAW, 'Scan width (°)', 'Cross width (°)', TURN];

function readFlags() {
  const text = (value) => ({ type: 'string', default: value });
  const bin = text(fileURLToPath(new URL('../dist/driftbeam.js', import.meta.url)));
  const options = { runs: text(`${FULL_RUNS}`), seed: text('1'), jobs: text('2'), bin, rows: { type: 'string' } };
  try {
    const { values } = parseArgs({ options });
    for (const name of ['runs', 'seed', 'jobs']) {
      if (!/^[1-9]\d*$/.test(values[name])) throw new Error(`--${name} takes a whole number from 1`);
      values[name] = Number(values[name]);
    }
    return { ...values, bin: resolve(values.bin) };
  } catch (error) {
    console.error(`error: ${error.message}`);
    process.exit(2);
  }
}

const flags = readFlags();

/** Everything about a case follows from its seed, so `--seed N --runs 1` repeats it. */
function caseOf(seed) {
  const kind = seed % KINDS.length;
  const conditions = seed % 2 ? 'rough' : 'quiet';
  const date = new Date(Date.UTC(2024, 0, 1 + ((37 * seed) % 731))).toISOString().slice(0, 10);
  const sources = kind === 0 ? [SOURCES[Math.floor(seed / 6) % SOURCES.length]] : SOURCES;
  const args = ['--seed', `${seed}`, '--date', date, '--conditions', conditions];
  args.push(...sources.flatMap((source) => ['--source', source]));
  args.push('--set', `simulate.law_ripple_deg=${RIPPLES_DEG[Math.floor(seed / 6) % RIPPLES_DEG.length]}`);
  // One source cannot measure the turn: its result holds for the described turn, so that one is made true.
  if (kind > 0) args.push('--set', `simulate.turn_error_deg=${(0.3 * Math.sin(seed)).toFixed(4)}`);
  if (kind === 2) args.push('--days', '3', '--set', 'simulate.ionosphere_arcmin=1');
  return { seed, kind: KINDS[kind], conditions, args };
}

const driftbeam = (cwd, ...args) =>
  new Promise((done) =>
    execFile(process.execPath, [flags.bin, ...args, '--antenna', 'irkutsk-isr'], { cwd }, (error, _stdout, stderr) =>
      done({ exit: error ? (error.code ?? error.signal) : 0, message: stderr.trim() }),
    ),
  );

function lawAt(table, frequencyMhz) {
  const upper = table.findIndex((row, i) => i > 0 && row.frequency_mhz >= frequencyMhz);
  if (upper < 0) return undefined;
  const [a, b] = [table[upper - 1], table[upper]];
  const part = (frequencyMhz - a.frequency_mhz) / (b.frequency_mhz - a.frequency_mhz);
  const between = (name) => (a[name] ?? NaN) * (1 - part) + (b[name] ?? NaN) * part;
  return { value: between('scan_deg'), sigma: between('sigma_deg') };
}

/** The errors and sigmas of each figure. What the result holds or leaves without a value is left out. */
function errorsOf(truth, result) {
  const compare = (figure, trueValue) =>
    Number.isFinite(figure?.value) && !figure.held
      ? [{ error: figure.value - trueValue, sigma: figure.sigma || 0 }]
      : [];
  const law = (observed) =>
    truth.scan_law
      .filter((row) => row.observed === observed)
      .flatMap((row) => compare(lawAt(result.scan_law.table, row.frequency_mhz), row.scan_deg));
  const beam = Object.entries(BEAM_FIGURES).map(([label, names]) => [
    label,
    names.flatMap((name) => compare(result.beam[name], truth.beam[name])),
  ]);
  return {
    [LAW]: law(true),
    [LAW_ELSEWHERE]: law(false),
    [TURN]: compare(result.orientation?.turn_deg, truth.turn_deg),
    ...Object.fromEntries(beam),
  };
}

async function measure(seed) {
  const row = caseOf(seed);
  const folder = mkdtempSync(join(tmpdir(), 'driftbeam-coverage-'));
  const readJson = (path) => JSON.parse(readFileSync(join(folder, path), 'utf8'));
  try {
    let outcome = await driftbeam(folder, 'simulate', '--out', 'case', ...row.args);
    if (outcome.exit === 0)
      outcome = await driftbeam(folder, 'calibrate', 'case/*_*.csv', '--no-report', '--out', 'result');
    if (outcome.exit !== 0) return { ...row, ...outcome, errors: {} };
    return { ...row, ...outcome, errors: errorsOf(readJson('case/truth.json'), readJson('result/calibration.json')) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const sigmas = ({ error, sigma }) => Math.abs(error) / sigma;
const isSilentFailure = ({ errors }) =>
  Object.values(errors).some((points) => points.some((point) => sigmas(point) > SILENT_SIGMAS));

/** Every run weighs the same, however many frequencies it has. */
function statistics(rows, figure) {
  const runs = rows.map(({ errors }) => errors[figure] ?? []).filter((points) => points.length > 0);
  const average = (of) => mean(runs.map((points) => mean(points.map(of))));
  const errors = runs.flatMap((points) => points.map(({ error }) => Math.abs(error))).sort((a, b) => a - b);
  return {
    runs: runs.length,
    share: average((point) => Number(sigmas(point) <= SIGMAS_95)),
    rmsSigmas: Math.sqrt(average((point) => sigmas(point) ** 2)),
    median: errors[errors.length >> 1],
    worst: errors.at(-1),
  };
}

function printTable(header, lines) {
  console.log(`${[header, header.map(() => '---'), ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}

function printTables(rows) {
  const groups = ['all', ...KINDS, 'quiet', 'rough']
    .map((name) => [name, rows.filter(({ kind, conditions }) => ['all', kind, conditions].includes(name))])
    .filter(([, group]) => group.length > 0);
  printTable(
    ['Cases', 'Figure', 'Runs', 'In the 95 % interval', 'Rms error / σ', 'Median error', 'Worst error'],
    groups.flatMap(([name, group]) =>
      FIGURES.flatMap((figure) => {
        const { runs, share, rmsSigmas, median, worst } = statistics(group, figure);
        if (runs === 0) return [];
        return [
          [
            name,
            figure,
            runs,
            `${(100 * share).toFixed(1)} %`,
            rmsSigmas.toFixed(2),
            median.toPrecision(2),
            worst.toPrecision(2),
          ],
        ];
      }),
    ),
  );
  const count = (group, test) => group.filter(test).length;
  printTable(
    ['Cases', 'Runs', 'Failed', `Silent failures (over ${SILENT_SIGMAS} σ)`],
    groups.map(([name, group]) => [
      name,
      group.length,
      count(group, ({ exit }) => exit !== 0),
      count(group, isSilentFailure),
    ]),
  );
}

function complaintsAbout(rows) {
  return REQUIRED.flatMap((figure) => {
    const { runs, share } = statistics(rows, figure);
    if (runs === 0)
      return figure === TURN && rows.every(({ kind }) => kind === KINDS[0]) ? [] : [`${figure} was never measured`];
    const slack = flags.runs < FULL_RUNS ? 2 * Math.sqrt((0.95 * 0.05) / runs) : 0;
    return share >= LEAST_SHARE - slack && share <= MOST_SHARE + slack
      ? []
      : [`${figure} is covered in ${(100 * share).toFixed(1)} % of runs`];
  });
}

const rows = [];
let started = 0;
async function work() {
  while (started < flags.runs) {
    const index = started++;
    const row = (rows[index] = await measure(flags.seed + index));
    if (row.exit !== 0) console.error(`seed ${row.seed} failed with exit ${row.exit}: ${row.message}`);
    else if (isSilentFailure(row)) console.error(`seed ${row.seed} has an error over ${SILENT_SIGMAS} σ`);
  }
}
await Promise.all(Array.from({ length: flags.jobs }, work));

printTables(rows);
if (flags.rows) writeFileSync(flags.rows, `${JSON.stringify(rows, null, 2)}\n`);
for (const complaint of complaintsAbout(rows)) {
  console.error(`error: ${complaint}`);
  process.exitCode = 1;
}
