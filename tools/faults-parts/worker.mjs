// Simulates, calibrates and judges each trial that it is sent.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import { parse } from 'yaml';
import * as dishJudge from '../coverage-parts/dish-judge.mjs';
import * as radarJudge from '../coverage-parts/judge.mjs';
import { driftbeam, inFolder } from '../coverage-parts/running.mjs';
import { sigmas } from '../coverage-parts/summary.mjs';
import { trialOf } from './trials.mjs';

const { flags, simulatorUrl } = workerData;
const simulator = await import(simulatorUrl);
const JUDGES = { radar: radarJudge, dish: dishJudge };

function prepare(antenna, options) {
  const described = simulator.loadAntenna({ value: antenna, locate: () => ({}) }, '.');
  return simulator.prepareSimulation(described, simulator.simulateStage.options.parse(options));
}

/** The planned pass with another cadence and length. A fixed dish has its pointing in its description, and none in its rows. */
function recutTrial({ antenna, recut }, options) {
  const [{ source, transit_unix_s, frequencies_mhz, pointing, ...pass }] = prepare(antenna, options).passes;
  const [beforeS, afterS] = recut.kept.map((share) => (share * pass.duration_s) / 2);
  const scheduled = {
    ...{ source, transit_unix_s, frequencies_mhz, ...(!recut.fixed && { pointing }) },
    start_unix_s: Math.round(transit_unix_s - beforeS),
    duration_s: Math.ceil(beforeS + afterS),
    interval_s: recut.intervalS ?? pass.interval_s,
  };
  const scheduledOptions = { ...options, samples_per_width: undefined, schedule: [scheduled] };
  return [recut.fixed ? { ...antenna, pointing } : antenna, scheduledOptions];
}

function simulate(trial, folder) {
  const planned = { ...trial.options, sources: [trial.source] };
  const [antenna, options] = trial.recut ? recutTrial(trial, planned) : [trial.antenna, planned];
  const simulation = prepare(antenna, options);
  simulator.writeSimulation(simulation, join(folder, 'case'));
  if (trial.on === 'dish') writeFileSync(join(folder, 'dish.json'), JSON.stringify(antenna));
  const file = join('case', simulation.passes[0].file);
  return { file, antenna: trial.on === 'dish' ? 'dish.json' : antenna, source: trial.source };
}

const commandOf = ({ file, antenna, source }) =>
  `calibrate ${file} --antenna ${antenna} --source ${source} --out result --no-report --jobs 1`.split(' ');

/** The steps of `calibrate`, as its first result states them. */
let steps;

async function calibrateByCommand(job, folder) {
  const outcome = await driftbeam(flags.bin, folder, commandOf(job));
  if (outcome.exit === 0 && !flags.spawn)
    ({ steps } = parse(readFileSync(join(folder, 'result/pipeline.yaml'), 'utf8')));
  // A refusal is the last thing printed, after any warnings.
  const error = outcome.message.search(/^error: /m);
  return { exit: outcome.exit, message: error < 0 ? '' : outcome.message.slice(error + 'error: '.length) };
}

async function calibrateByLibrary({ file, antenna, source }, folder) {
  const { runPipeline } = await import(pathToFileURL(join(dirname(flags.bin), 'index.js')).href);
  const own = structuredClone(steps);
  own.ingest.with.files = [file];
  own.ephemeris.with.sources = [source];
  const pipeline = join(folder, 'pipeline.json');
  writeFileSync(pipeline, JSON.stringify({ version: 1, antenna, steps: own }));
  try {
    await runPipeline(pipeline, { out: join(folder, 'result'), cache: join(folder, 'cache'), jobs: 1 }).forEach(
      () => {},
    );
    return { exit: 0, message: '' };
  } catch (error) {
    return {
      exit: error.exitCode ?? 1,
      message: error.exitCode ? error.message.replaceAll(`${folder}/`, '') : error.stack,
    };
  } finally {
    rmSync(join(folder, 'cache'), { recursive: true, force: true });
  }
}

async function run(trial, folder) {
  const readJson = (path) => JSON.parse(readFileSync(join(folder, path), 'utf8'));
  const job = simulate(trial, folder);
  if (flags.keep) writeFileSync(join(folder, 'command.txt'), `driftbeam ${commandOf(job).join(' ')}\n`);
  const outcome = await (steps ? calibrateByLibrary : calibrateByCommand)(job, folder);
  const result = outcome.exit === 0 ? readJson('result/calibration.json') : undefined;
  const truth = readJson('case/truth.json');
  const [worst] = Object.entries(JUDGES[trial.on].errorsOf(truth, result))
    .flatMap(([figure, points]) => points.map((point) => ({ figure, ...point })))
    .filter(({ withheld }) => !withheld)
    .map((point) => ({ ...point, sigmas: sigmas(point) }))
    .sort((a, b) => b.sigmas - a.sigmas);
  const { seed, kind, on, about } = trial;
  return {
    ...{ seed, kind, on, about, ...outcome, worst },
    fault: truth.files[0].faults?.[0],
    warnings: result?.warnings ?? [],
    hasWidth: ['cross_width_deg', 'scan_width_deg'].some((name) => !radarJudge.compare(result?.beam?.[name]).withheld),
  };
}

parentPort.on('message', async (seed) =>
  parentPort.postMessage(await inFolder(flags.keep, seed, (folder) => run(trialOf(seed, flags), folder))),
);
