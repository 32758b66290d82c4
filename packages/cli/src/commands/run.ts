import { readPipelineFile } from '@driftbeam/pipeline';
import type { CommandModule } from 'yargs';
import { JOBS_FLAG, RUN_FLAGS, textFlag } from '../flags';
import { runAndPublish, type RunFlags } from '../run-and-publish';

export const PIPELINE_ARGUMENT = {
  type: 'string',
  demandOption: true,
  describe: 'A pipeline file, YAML or JSON',
} as const;

export const SELECTION_FLAGS = {
  only: textFlag('only', 'Rerun this step alone, on cached inputs'),
  from: textFlag('from', 'Rerun this step and those that follow, on cached inputs'),
  until: textFlag('until', 'Stop after this step'),
};

export const runCommand: CommandModule<object, RunFlags & { pipeline: string }> = {
  command: 'run <pipeline>',
  describe: 'Run a pipeline file, reusing what the cache holds',
  builder: (yargs) =>
    yargs
      .positional('pipeline', PIPELINE_ARGUMENT)
      .options({
        out: { ...textFlag('out', 'Folder for the result'), defaultDescription: "results/<the pipeline file's name>" },
        ...SELECTION_FLAGS,
        ...RUN_FLAGS,
        jobs: JOBS_FLAG,
      })
      .example('$0 run pipelines/irkutsk-2000.yaml', 'Calibrate into results/irkutsk-2000')
      .example('$0 run night.yaml --set pattern.frequency_mhz=158', 'Rerun only what this option changes')
      .example('$0 run night.yaml --until law --json', 'Stop early, and say what ran and why'),
  handler: (flags) => runAndPublish(readPipelineFile(flags.pipeline), flags),
};
