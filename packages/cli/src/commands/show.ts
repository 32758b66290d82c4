import { parse } from 'node:path';
import { InputError, NOTES, suggest } from '@driftbeam/core';
import type { CommandModule } from 'yargs';
import { ANTENNA_FLAG, numberFlag, RUN_FLAGS, textFlag } from '../flags';
import { STAGES } from '../stages';
import { cachedTables } from '../table-files/cached-tables';
import { exportTable } from '../table-files/export-table';
import { kindsOf } from '../table-files/kinds';
import { alignedLines, jsonLines, printLines } from '../table-files/print-table';
import { kindOf, openTableFile, tableOf } from '../table-files/table-file';
import type { KindedTable } from '../table-files/typed-columns';
import { printable } from '../terminal';

const HEAD_ROWS = 20;

interface ShowFlags {
  file: string;
  step?: string;
  table?: string;
  rows?: number;
  out?: string;
  json?: boolean;
  antenna?: string;
  set?: string[];
  cache: string;
}

async function fileTable(path: string): Promise<KindedTable> {
  const file = await openTableFile(path, 'Name a table file, or a pipeline file and then one of its steps.');
  const kinds = kindsOf(STAGES.map(({ stage }) => stage));
  const kind = kindOf(file, kinds) ?? parse(path).name;
  // A table that no stage would take can still be looked at.
  try {
    return tableOf(file, kind, kinds);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return tableOf(file, kind, new Map());
  }
}

async function showTable(table: KindedTable, { rows, out, json }: ShowFlags): Promise<void> {
  const most = (rows ?? (out || json ? 0 : HEAD_ROWS)) || Infinity;
  if (!out) return printLines((json ? jsonLines : alignedLines)(table, most));
  const written = await exportTable(table, out, most);
  const text = json ? JSON.stringify({ table: table.spec.name, row_count: written, out }) : `${written} rows: ${out}`;
  return printLines([`${printable(text)}\n`]);
}

async function showStep(step: string, flags: ShowFlags): Promise<void> {
  const tables = await cachedTables(flags.file, step, flags);
  const kinds = [...tables.keys()];
  const main = kinds.filter((kind) => kind !== NOTES.name);
  const wanted = flags.table ?? (main.length === 1 ? main[0] : undefined);
  if (wanted !== undefined) {
    const load = tables.get(wanted);
    if (!load) throw new InputError(`step "${step}" gives no table "${wanted}"`, { remedy: suggest(wanted, kinds) });
    return showTable(load(), flags);
  }
  if (flags.out) {
    throw new InputError(`step "${step}" gives several tables`, {
      remedy: `Name one after the step: ${kinds.join(', ')}.`,
    });
  }
  const counts = [...tables].map(([kind, load]) => ({ kind, rows: load().table.numRows }));
  if (flags.json) return printLines([`${JSON.stringify({ step, tables: counts }, null, 2)}\n`]);
  return printLines(counts.map(({ kind, rows }) => `${String(rows).padStart(9)} rows  ${printable(kind)}\n`));
}

function rowCount(value: unknown): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0) return value;
  throw new Error('--rows takes one whole number, or 0 for all');
}

export const showCommand: CommandModule<object, ShowFlags> = {
  command: 'show <file> [step] [table]',
  describe: "Print or export a table file, or a step's cached table",
  builder: (yargs) =>
    yargs
      .positional('file', {
        type: 'string',
        demandOption: true,
        describe: 'An Arrow or Parquet file, or a pipeline file',
      })
      .positional('step', { type: 'string', describe: 'A step of the pipeline' })
      .positional('table', { type: 'string', describe: "One of the step's tables. Without it, they are listed" })
      .options({
        rows: {
          ...numberFlag('How many rows; 0 for all', `${HEAD_ROWS}, or all with --json or --out`),
          coerce: rowCount,
        },
        out: textFlag('out', 'A new file to export to: .csv, .parquet, .arrow or .json'),
        json: { type: 'boolean', describe: 'Print as JSON' },
        antenna: ANTENNA_FLAG,
        set: RUN_FLAGS.set,
        cache: RUN_FLAGS.cache,
      })
      .example('$0 show result/tables/law.parquet', 'Print the first rows of a file')
      .example('$0 show night.yaml law', "List a step's tables")
      .example('$0 show night.yaml law transits --out t.csv', 'Export one of them'),
  handler: async (flags) =>
    flags.step === undefined ? showTable(await fileTable(flags.file), flags) : showStep(flags.step, flags),
};
