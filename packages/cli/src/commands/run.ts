import { readPipelineFile } from '@driftbeam/pipeline';
import type { CommandModule } from 'yargs';
import { ANTENNA_FLAG, JOBS_FLAG, RUN_FLAGS, textFlag } from '../flags';
import { runAndPublish, type RunFlags } from '../run-and-publish';

export const PIPELINE_ARGUMENT = {
  type: 'string',
  demandOption: true,
  describe: 'A pipeline file, YAML or JSON',
} as const;

export const SELECTION_FLAGS = {
  only: textFlag('only', 'Rerun this step alone, on cached inputs, and print the figures that it changed'),
  from: textFlag('from', 'Rerun this step and those that follow, on cached inputs'),
  until: textFlag('until', 'Stop after this step'),
};

export type PipelineFlags = RunFlags & { pipeline: string; antenna?: string };

export const runCommand: CommandModule<object, PipelineFlags> = {
  command: 'run <pipeline>',
  describe: 'Run a pipeline file, reusing what the cache holds',
  builder: (yargs) =>
    yargs
      .positional('pipeline', PIPELINE_ARGUMENT)
      .options({
        out: { ...textFlag('out', 'Folder for the result'), defaultDescription: "results/<the pipeline file's name>" },
        antenna: ANTENNA_FLAG,
        ...SELECTION_FLAGS,
        ...RUN_FLAGS,
        jobs: JOBS_FLAG,
      })
      .example('$0 run pipelines/irkutsk-2000.yaml', 'Calibrate into results/irkutsk-2000')
      .example('$0 run night.yaml --set pattern.frequency_mhz=158', 'Rerun only what this option changes')
      .example('$0 run night.yaml --until law --json', 'Stop early, and say what ran and why'),
  handler: (flags) => runAndPublish(readPipelineFile(flags.pipeline, flags.antenna), flags),
};
