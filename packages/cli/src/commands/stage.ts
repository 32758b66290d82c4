import { join } from 'node:path';
import { FILES, InputError } from '@driftbeam/core';
import { findStage } from '@driftbeam/pipeline';
import { formatReceiverSummaries } from '@driftbeam/report';
import type { CommandModule } from 'yargs';
import { listFlag, textFlag } from '../flags';
import { calibrationIn } from '../publish';
import { STAGES } from '../stages';
import { describeStage, stageText } from '../table-files/describe-stage';
import { type FileOutcome, runOnFiles } from '../table-files/run-on-files';
import { TABLE_FORMATS, type TableFormat } from '../table-files/table-file';
import { displayRun, printable } from '../terminal';

interface StageFlags {
  name?: string;
  inputs?: string[];
  out?: string;
  antenna?: string;
  set?: string[];
  format?: string;
  json?: boolean;
}

const BUILT_IN = STAGES.map(({ stage }) => stage);

/** yargs prints its help before it has read the positional arguments. */
function helpOnNamedStage(): string {
  const stage = BUILT_IN.find(({ name }) => name === process.argv[process.argv.indexOf('stage') + 1]);
  return stage ? stageText(stage, true) : 'With no name, lists the stages. With a name alone, describes that stage.';
}

function describeOutcome({ tables, files }: FileOutcome, out: string): string {
  if (tables.some(({ kind }) => kind === FILES.name)) {
    const calibration = calibrationIn({ files });
    if (!calibration) return `Result: ${join(out)}`;
    const page = files.some(({ path }) => path === 'report.html') ? `\nReport: ${join(out, 'report.html')}` : '';
    return `${formatReceiverSummaries(calibration).trimEnd()}\n\nResult: ${join(out, 'calibration.json')}${page}`;
  }
  const own = tables.flatMap(({ rows, given }, i) =>
    given ? [`${String(rows).padStart(9)} rows  ${join(out, files[i].path)}`] : [],
  );
  const carried = tables.filter(({ given }) => !given).map(({ kind }) => kind);
  return [...own, ...(carried.length > 0 ? [`Carried over: ${carried.join(', ')}`] : [])].join('\n');
}

async function answer({ name, inputs = [], out, json, format, ...flags }: StageFlags): Promise<string | object> {
  if (name === undefined) {
    return json
      ? { stages: BUILT_IN.map(describeStage) }
      : BUILT_IN.map((stage) => stageText(stage, false)).join('\n\n');
  }
  const stage = findStage(name, STAGES).stage;
  if (out === undefined) {
    if (inputs.length === 0 && !flags.set && !flags.antenna)
      return json ? describeStage(stage) : stageText(stage, true);
    throw new InputError('the tables need a folder', { remedy: 'Add --out DIR.' });
  }
  const display = displayRun(process.stderr);
  const request = { ...flags, inputs, out, format: format as TableFormat | undefined };
  const outcome = await runOnFiles(stage, BUILT_IN, request, display).finally(display.close);
  if (!json) return describeOutcome(outcome, out);
  return { stage: stage.name, out, tables: outcome.tables, files: outcome.files.map(({ path }) => path) };
}

export const stageCommand: CommandModule<object, StageFlags> = {
  command: 'stage [name] [inputs..]',
  describe: 'Run one stage from files to files, or list the stages',
  builder: (yargs) =>
    yargs
      .positional('name', { type: 'string', describe: 'A stage, or the path of your own stage module' })
      .positional('inputs', {
        type: 'string',
        array: true,
        defaultDescription: 'none',
        describe:
          'Files for ingest, sky-map and weather. Otherwise folders of tables, Arrow or Parquet files, or KIND=FILE',
      })
      .options({
        out: textFlag('out', "Folder for the stage's tables, and the input tables that it does not replace"),
        antenna: {
          ...textFlag('antenna', 'An antenna file or a preset'),
          defaultDescription: "the input folders' antenna",
        },
        set: listFlag('OPTION=VALUE: sets an option, with VALUE read as YAML'),
        format: {
          ...textFlag('format', 'The format of the tables'),
          choices: TABLE_FORMATS,
          defaultDescription: 'arrow if the input tables are, else parquet',
        },
        json: { type: 'boolean', describe: 'Print as JSON' },
      })
      .example('$0 stage ingest night.csv --out a', 'Read a recording into tables')
      .example('$0 stage flag a --out b', 'Run the next stage on them')
      .epilogue(helpOnNamedStage()),
  async handler(flags) {
    const reply = await answer(flags);
    process.stdout.write(`${printable(typeof reply === 'string' ? reply : JSON.stringify(reply, null, 2))}\n`);
  },
};
