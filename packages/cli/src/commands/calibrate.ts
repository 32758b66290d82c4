import { type Fault, InputError, type KeyPath } from '@driftbeam/core';
import type { PipelineSource } from '@driftbeam/pipeline';
import type { CommandModule } from 'yargs';
import { JOBS_FLAG, listFlag, RUN_FLAGS, textFlag } from '../flags';
import { INGEST_FLAGS, type IngestFlags, ingestOptionsOf } from '../ingest-flags';
import { runAndPublish, type RunFlags } from '../run-and-publish';

interface CalibrateFlags extends RunFlags, IngestFlags {
  files: string[];
  antenna: string;
  source?: string[];
  'sky-map'?: string[];
  weather?: string[];
  method: string;
  report: boolean;
}

function flagAt([key, step]: KeyPath): Fault {
  if (key === 'antenna') return { file: '--antenna' };
  if (step === 'sky-map' || step === 'weather') return { file: `--${step}` };
  return step === 'ephemeris' ? { file: '--source' } : {};
}

/** The steps that read the diffuse sky and the weather, for the joint fit. */
function surroundingsSteps(flags: CalibrateFlags): Record<string, object> {
  const steps = {
    ...(flags['sky-map'] && { 'sky-map': { with: { files: flags['sky-map'] } } }),
    ...(flags.weather && { weather: { with: { files: flags.weather, time_zone: flags['time-zone'] } } }),
  };
  const [first] = Object.keys(steps);
  if (!first || flags.method === 'joint') return steps;
  throw new InputError(`--${first} cannot be used with --method ${flags.method}, as only the joint fit models it`, {
    remedy: `Leave out --${first}, or use --method joint.`,
  });
}

function builtInPipeline(flags: CalibrateFlags): PipelineSource {
  const { files, antenna, source, method, report, ...rest } = flags;
  const surroundings = surroundingsSteps(flags);
  const joint = method === 'joint';
  const law = joint ? 'joint-fit' : 'scan-law';
  const stages = {
    ingest: { with: { files, ...ingestOptionsOf(rest) } },
    flag: { needs: 'ingest' },
    ephemeris: { needs: 'flag', with: source && { sources: source } },
    'antenna-frame': { needs: 'ephemeris' },
    transits: { needs: 'antenna-frame' },
    'scan-law': { needs: ['antenna-frame', 'transits'], with: { method: joint ? 'least-squares' : method } },
    ...surroundings,
    ...(joint && { 'joint-fit': { needs: ['antenna-frame', 'scan-law', ...Object.keys(surroundings)] } }),
    'beam-frame': { needs: ['antenna-frame', law] },
    pattern: { needs: 'beam-frame' },
    report: { needs: [law, 'pattern'], with: { html: report } },
  };
  const steps = Object.fromEntries(Object.entries(stages).map(([stage, step]) => [stage, { stage, ...step }]));
  return { name: 'calibration', folder: process.cwd(), document: { value: { antenna, steps }, locate: flagAt } };
}

export const calibrateCommand: CommandModule<object, CalibrateFlags> = {
  command: 'calibrate <files..>',
  describe: 'Measure an antenna from its recordings',
  builder: (yargs) =>
    yargs
      .positional('files', {
        type: 'string',
        array: true,
        demandOption: true,
        default: undefined,
        describe: 'Recordings, or globs for them',
      })
      .options({
        antenna: { ...textFlag('antenna', 'An antenna file, or a preset such as irkutsk-isr'), demandOption: true },
        out: { ...textFlag('out', 'Folder for the result'), defaultDescription: 'results/calibration' },
        source: listFlag('A catalogue name or a source file', 'every catalogue source that crosses the beam'),
        'sky-map': listFlag('A survey of the diffuse sky, as a FITS image or a HEALPix table'),
        weather: listFlag('A table with a time and temperature_c'),
        method: {
          ...textFlag('method', "One fit to every sample, with error bars; or the paper's method"),
          choices: ['joint', 'three-point'],
          default: 'joint',
        },
        report: { type: 'boolean', default: true, describe: 'Write report.html and the figures; --no-report does not' },
        ...INGEST_FLAGS,
        ...RUN_FLAGS,
        jobs: JOBS_FLAG,
      })
      .example('$0 calibrate night.csv --antenna irkutsk-isr', 'Find the sources, and calibrate')
      .example('$0 calibrate *.csv --antenna dish.yaml --out june', 'Your own antenna, from several files')
      .epilogue("The steps for --set are named after their stages, as in the result's pipeline.yaml."),
  handler: (flags) => runAndPublish(builtInPipeline(flags), flags),
};
