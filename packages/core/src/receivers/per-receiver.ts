// Makes a stage that knows of one receiver serve several.
import type { Table } from 'apache-arrow';
import { DataError, InputError } from '../errors';
import type { Stage, StageContext, StageInputs, StageOutputs } from '../stage';
import { concatColumns } from '../tables/columns';
import { readColumns } from '../tables/read';
import { SOLUTION } from '../tables/solution-tables';
import { constantLabel, type TableSpec } from '../tables/spec';
import { withReceiver } from '../tables/with-receiver';
import { makeTable } from '../tables/write';
import { inputsOfReceiver, receiversIn, UNNAMED_RECEIVER } from './receiver-inputs';
import { forReceiver, mergeWarnings } from './receiver-warnings';

interface ReceiverRun {
  name: string;
  outputs: StageOutputs;
  warnings: { code: string; message: string }[];
}

interface Failure {
  name: string;
  error: DataError;
}

const holdsSolution = (kinds: readonly TableSpec[]): boolean => kinds.some(({ name }) => name === SOLUTION.name);

function joinOutputs(kind: TableSpec, runs: readonly ReceiverRun[]): Table {
  const sets = runs.flatMap(({ name, outputs: { [kind.name]: table } }) =>
    table.numRows > 0 ? [{ ...readColumns(kind, table), receiver: constantLabel(name, table.numRows) }] : [],
  );
  const labelled: TableSpec = withReceiver(kind);
  return makeTable(labelled, concatColumns(labelled, sets));
}

function blame(name: string, error: unknown): unknown {
  if (error instanceof DataError) return new DataError(forReceiver(name, error.reason), error.fault);
  return error instanceof InputError ? new InputError(forReceiver(name, error.reason), error.fault) : error;
}

function allFailed(failures: readonly Failure[]): DataError {
  const [{ error: first }] = failures;
  if (failures.every(({ error }) => error.reason === first.reason)) return first;
  return new DataError(failures.map(({ name, error }) => forReceiver(name, error.reason)).join('\n'), first.fault);
}

function warnOfRoster(
  names: string[],
  failures: readonly Failure[],
  isFirstSolution: boolean,
  warn: StageContext['warn'],
): void {
  if (isFirstSolution && names.length > 1 && names.includes(UNNAMED_RECEIVER)) {
    warn(
      'unnamed-receiver',
      `Some samples name a receiver and some do not. Those that do not are calibrated apart, as the receiver ${UNNAMED_RECEIVER}. ` +
        'To join them to another, give them a receiver column.',
    );
  }
  for (const { name, error } of failures) {
    warn('receiver-left-out', `receiver ${name} is left out: ${error.reason.replace(/\n\s*/g, '; ')}`);
  }
}

/**
 * The stage, run once for each receiver that its tables name. Its tables then gain the column `receiver`.
 * A stage that gives the solution leaves out a receiver whose data support none, and later stages follow it.
 */
export function perReceiver<Options, AntennaData>(stage: Stage<Options, AntennaData>): Stage<Options, AntennaData> {
  const taken = [...stage.needs, ...(stage.mayUse ?? [])];
  const solves = holdsSolution(stage.gives);

  async function runOne(
    name: string,
    inputs: StageInputs,
    options: Options,
    context: StageContext<AntennaData>,
  ): Promise<ReceiverRun> {
    const warnings: ReceiverRun['warnings'] = [];
    const outputs = await stage.run(inputsOfReceiver(taken, inputs, name), options, {
      ...context,
      warn: (code, message) => warnings.push({ code, message }),
      progress: (message) => context.progress(forReceiver(name, message)),
    });
    return { name, outputs, warnings };
  }

  return {
    ...stage,
    gives: stage.gives.map(withReceiver),
    async run(inputs, options, context) {
      const names = receiversIn(stage.needs, inputs);
      if (names.length === 0) return stage.run(inputs, options, context);
      const runs: ReceiverRun[] = [];
      const failures: Failure[] = [];
      for (const name of names) {
        try {
          runs.push(await runOne(name, inputs, options, context));
        } catch (error) {
          if (!(solves && error instanceof DataError)) throw blame(name, error);
          failures.push({ name, error });
        }
      }
      if (runs.length === 0) throw allFailed(failures);
      warnOfRoster(names, failures, solves && !holdsSolution(taken), context.warn);
      for (const { code, message } of mergeWarnings(runs)) context.warn(code, message);
      return Object.fromEntries(stage.gives.map((kind) => [kind.name, joinOutputs(kind, runs)]));
    },
  };
}
