#!/usr/bin/env node
// Measures `compare --check` on simulated series of 30 nights: how often it raises a false alarm, and whether it
// dates a step of the law. Each night is one pass of Cygnus A under `real` conditions, calibrated on its own.
// Usage: tools/series.mjs [--series 50] [--stepped 1] [--pool N] [--seed 1] [--keep DIR] [--bin FILE]
//
// Without --pool, every series has its own antenna and its own nights. With it, one antenna is recorded N times on
// each date, and a series takes one of the N at random for each date. Two series then share one night in N.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const NIGHTS = 30;
const STEP = { afterNight: 18, deg: 0.05 };
const MOST_FALSE_SHARE = 2 / 50;
const DAY_MS = 86_400_000;
const FIRST_NIGHT_MS = Date.UTC(2026, 2, 1);
const ALARM = 4;

const text = (value) => ({ type: 'string', default: value });
const { values: flags } = parseArgs({
  options: {
    series: text('50'),
    stepped: text('1'),
    pool: text('0'),
    seed: text('1'),
    keep: text(),
    bin: text(fileURLToPath(new URL('../dist/driftbeam.js', import.meta.url))),
  },
});
const [quietCount, steppedCount, pool, seed] = ['series', 'stepped', 'pool', 'seed'].map((name) => {
  if (/^\d+$/.test(flags[name])) return Number(flags[name]);
  console.error(`error: --${name} takes a whole number`);
  return process.exit(2);
});
const folder = flags.keep ? resolve(flags.keep) : mkdtempSync(join(tmpdir(), 'driftbeam-series-'));

const hashOf = (...labels) =>
  createHash('sha256')
    .update([seed, ...labels].join())
    .digest()
    .readUInt32BE() >>> 1;
const dateOf = (night) => new Date(FIRST_NIGHT_MS + (night - 1) * DAY_MS).toISOString().slice(0, 10);

function driftbeam(words, allowed = [0]) {
  const run = spawnSync(process.execPath, [resolve(flags.bin), ...words], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (!allowed.includes(run.status)) throw new Error(`driftbeam ${words.join(' ')}\n${run.stderr}`);
  return run;
}

/** The folder of one night's result, which is made unless an earlier series or run has made it. */
function resultOf(antenna, night, take, shiftDeg) {
  const name = `seed${seed}-antenna${antenna}-${dateOf(night)}-take${take}-shift${shiftDeg}`;
  if (existsSync(join(folder, name, 'calibration.json'))) return name;
  const flagsOf = (options) => Object.entries(options).map(([flag, value]) => `--${flag}=${value}`);
  const common = { antenna: 'irkutsk-isr', source: 'cyg-a' };
  const seeds = { 'antenna-seed': hashOf(antenna), seed: hashOf(name) };
  const [recordings, cache] = [`${name}.night`, `${name}.cache`];
  const set = `simulate.law_shift_deg=${shiftDeg}`;
  driftbeam([
    'simulate',
    ...flagsOf({ ...common, ...seeds, date: dateOf(night), conditions: 'real', set, out: recordings }),
  ]);
  driftbeam([
    'calibrate',
    `${recordings}/*_*.csv`,
    '--no-report',
    ...flagsOf({ ...common, jobs: 1, cache, out: name }),
  ]);
  for (const scratch of [recordings, cache]) rmSync(join(folder, scratch), { recursive: true });
  return name;
}

function compareSeries(series, stepDeg) {
  const results = Array.from({ length: NIGHTS }, (_, i) => {
    const shiftDeg = i >= STEP.afterNight ? stepDeg : 0;
    if (pool === 0) return resultOf(series, i + 1, 0, shiftDeg);
    return resultOf(0, i + 1, hashOf('take', series, i) % pool, shiftDeg);
  });
  const { status, stdout } = driftbeam(['compare', ...results, '--check', '--json', '--out=comparison'], [0, ALARM]);
  return { alarm: status === ALARM, figures: JSON.parse(stdout).figures };
}

function raisesFalseAlarm(series) {
  const { alarm, figures } = compareSeries(series, 0);
  for (const { label, finding } of figures.filter(({ verdict }) => verdict === 'changed')) {
    console.log(`Series ${series}, with no step: ${label}: ${finding}`);
  }
  return alarm;
}

function datesStep(series) {
  const { alarm, figures } = compareSeries(series, STEP.deg);
  const law = figures.find(({ name }) => name === 'law_deg');
  console.log(`Series ${series}, with a step after ${dateOf(STEP.afterNight)}: ${law.finding}`);
  const nightsOff = ({ after_utc }) =>
    (Date.parse(after_utc.slice(0, 10)) - Date.parse(dateOf(STEP.afterNight))) / DAY_MS;
  return alarm && law.steps.some((step) => Math.abs(nightsOff(step)) <= 1);
}

const numbered = (first, count) => Array.from({ length: count }, (_, i) => first + i);

try {
  mkdirSync(folder, { recursive: true });
  if (pool > 0)
    numbered(0, pool).forEach((take) => numbered(1, NIGHTS).forEach((night) => resultOf(0, night, take, 0)));
  const dated = numbered(1 + quietCount, steppedCount).filter(datesStep).length;
  const alarms = numbered(1, quietCount).filter(raisesFalseAlarm).length;
  console.log(`Steps that raised the alarm and were dated within a night: ${dated} of ${steppedCount}`);
  console.log(
    `False alarms: ${alarms} of ${quietCount} series${pool > 0 ? `, drawn from ${pool * NIGHTS} nights` : ''}`,
  );
  if (dated < steppedCount || alarms > MOST_FALSE_SHARE * quietCount) process.exitCode = 1;
} finally {
  if (!flags.keep) rmSync(folder, { recursive: true, force: true });
}
