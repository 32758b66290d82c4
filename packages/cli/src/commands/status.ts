import { Cache, loadPipeline, planPipeline, readPipelineFile, type StepPlan } from '@driftbeam/pipeline';
import type { CommandModule } from 'yargs';
import { ANTENNA_FLAG, RUN_FLAGS } from '../flags';
import { STAGES } from '../stages';
import { printable } from '../terminal';
import { PIPELINE_ARGUMENT, type PipelineFlags, SELECTION_FLAGS } from './run';

function describePlans(plans: StepPlan[]): string {
  const width = Math.max(...plans.map(({ name }) => name.length)) + 2;
  const lines = plans.map(({ name, state, reason }) =>
    state === 'stale' ? `stale   ${name.padEnd(width)}${reason}` : `cached  ${name}`,
  );
  return printable(lines.join('\n'));
}

export const statusCommand: CommandModule<object, PipelineFlags> = {
  command: 'status <pipeline>',
  describe: 'Check a pipeline file, and say what run would do and why',
  builder: (yargs) =>
    yargs
      .positional('pipeline', PIPELINE_ARGUMENT)
      .options({ antenna: ANTENNA_FLAG, ...SELECTION_FLAGS, ...RUN_FLAGS })
      .describe('json', 'Print what each step would do, and why, as JSON')
      .example('$0 status night.yaml', 'Say which steps are stale')
      .example('$0 status night.yaml --set pattern.frequency_mhz=158', 'Say what this option would rerun')
      .epilogue('It takes the flags of run but --out and --jobs, and writes nothing.'),
  async handler(flags) {
    const pipeline = loadPipeline(readPipelineFile(flags.pipeline, flags.antenna), STAGES, flags.set);
    const plans = await planPipeline(pipeline, { ...flags, cache: new Cache(flags.cache) });
    const steps = plans.map(({ name, stage, state, reason }) => ({ name, stage, state, reason }));
    process.stdout.write(`${flags.json ? JSON.stringify({ steps }, null, 2) : describePlans(plans)}\n`);
  },
};
