import { extname, join } from 'node:path';
import { type Fault, InputError, type KeyPath, PATTERNS, type SkyMap } from '@driftbeam/core';
import { readSkyMapFile } from '@driftbeam/ingest';
import { loadPipeline } from '@driftbeam/pipeline';
import { readPlan } from '@driftbeam/planner';
import {
  FAULT_NAMES,
  FORMATS,
  prepareSimulation,
  simulateStage,
  WEATHER_FILE,
  writeSimulation,
} from '@driftbeam/simulator';
import type { CommandModule } from 'yargs';
import { listFlag, numberFlag, textFlag } from '../flags';
import { STAGES } from '../stages';
import { printable } from '../terminal';

interface SimulateFlags {
  antenna?: string;
  plan?: string;
  out: string;
  source?: string[];
  date?: string;
  days?: number;
  passes?: number;
  pattern?: string;
  seed?: number;
  'antenna-seed'?: number;
  conditions?: string;
  format?: string;
  fault?: string[];
  'sky-map'?: string[];
  set?: string[];
  json?: boolean;
}

function flagAt([key, , , option]: KeyPath): Fault {
  if (option === 'schedule') return { file: '--plan' };
  if (key === 'antenna') return { file: '--antenna' };
  return option
    ? {
        file: `--${String(option)
          .replace(/^(source|fault)s$/, '$1')
          .replace('_', '-')}`,
      }
    : {};
}

/** In the order of their names, as a pipeline gives them. */
async function readSkyMapFiles(paths: string[]): Promise<SkyMap[]> {
  const warn = (_code: string, message: string): void => void process.stderr.write(`warning: ${printable(message)}\n`);
  const maps: SkyMap[] = [];
  for (const path of paths) maps.push(await readSkyMapFile(path, warn));
  return maps.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}

async function simulate(flags: SimulateFlags): Promise<void> {
  const { out, source, date, days, passes, pattern, seed, conditions, format } = flags;
  const plan = flags.plan ? readPlan(flags.plan) : undefined;
  const described = flags.antenna ?? plan?.antenna;
  if (!described) throw new InputError('there is no antenna to simulate', { remedy: 'Give --antenna or --plan.' });
  const schedule = plan
    ? { sources: plan.sources, schedule: plan.schedule }
    : { sources: source, date, days, passes, pattern };
  const faults = flags.fault?.map((kind) => ({ kind }));
  const flagged = { ...schedule, seed, antenna_seed: flags['antenna-seed'], conditions, format, faults };
  const given = Object.fromEntries(Object.entries(flagged).filter(([, value]) => value !== undefined));
  // As a pipeline of one step, the flags and --set are checked just as a pipeline file is.
  const value = { antenna: described, steps: { simulate: { stage: 'simulate', with: given } } };
  const { antenna, steps } = loadPipeline(
    { name: 'simulation', folder: process.cwd(), document: { value, locate: flagAt } },
    STAGES,
    flags.set,
  );
  const maps = await readSkyMapFiles(flags['sky-map'] ?? []);
  const simulation = prepareSimulation(antenna, simulateStage.options.parse(steps[0].options), maps);
  const samples = writeSimulation(simulation, out);
  const files = simulation.passes.map(({ file }) => join(out, file));
  const truth = join(out, 'truth.json');
  const weather = simulation.weather && join(out, WEATHER_FILE);
  const summary = [
    `Simulated ${samples} samples in ${files.length} ${files.length === 1 ? 'pass' : 'passes'}.`,
    `Recordings: ${files.length === 1 ? files[0] : join(out, `*_*${extname(files[0])}`)}`,
    ...(weather ? [`Weather: ${weather}`] : []),
    `Truth: ${truth}`,
  ];
  process.stdout.write(
    `${flags.json ? JSON.stringify({ files, samples, weather, truth }, null, 2) : printable(summary.join('\n'))}\n`,
  );
}

export const simulateCommand: CommandModule<object, SimulateFlags> = {
  command: 'simulate',
  describe: 'Make simulated recordings of an antenna, with their truth',
  builder: (yargs) =>
    yargs
      .options({
        antenna: {
          ...textFlag('antenna', 'The antenna to simulate: a file, or a preset'),
          defaultDescription: "the plan's",
        },
        plan: {
          ...textFlag('plan', 'A file from plan --json: record its passes'),
          conflicts: ['source', 'date', 'days', 'passes', 'pattern'],
        },
        out: { ...textFlag('out', 'Folder for the recordings'), demandOption: true },
        source: listFlag('A source to record: a catalogue name or a file', 'the fixed catalogue sources in reach'),
        date: { ...textFlag('date', 'The first day, as YYYY-MM-DD'), defaultDescription: '2025-01-01' },
        days: numberFlag('Daily transits of each source', '1'),
        passes: numberFlag('Passes in all, in place of --days'),
        pattern: {
          ...textFlag('pattern', 'How a steerable antenna covers the source'),
          choices: PATTERNS,
          defaultDescription: 'drifts',
        },
        seed: numberFlag('Seed of the noise and other disturbances', '1'),
        'antenna-seed': numberFlag('Seed of the true aperture, scan law, centroids and sky', 'the same as --seed'),
        conditions: {
          ...textFlag('conditions', 'Level of the disturbances'),
          choices: ['quiet', 'rough', 'real'],
          defaultDescription: 'quiet',
        },
        format: {
          ...textFlag('format', "Of the recordings: a table, or the Irkutsk radar's raw or text passive files"),
          choices: FORMATS,
          defaultDescription: 'csv',
        },
        fault: { ...listFlag('A fault to inject, at a place and of a size drawn from the seed'), choices: FAULT_NAMES },
        'sky-map': listFlag('A survey of the diffuse sky, as a FITS image or a HEALPix table'),
        set: listFlag('simulate.OPTION=VALUE: any option that "driftbeam stage simulate" lists'),
        json: { type: 'boolean', describe: 'Print the files written, as JSON' },
      })
      .example('$0 simulate --antenna irkutsk-isr --out night', 'One pass of each source in reach')
      .example('$0 simulate --plan plan.json --out trial', 'A rehearsal of a plan')
      .example('$0 simulate --antenna irkutsk-isr --out season --days 36 --conditions rough', 'A disturbed season'),
  handler: simulate,
};
