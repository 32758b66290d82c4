// Calls a stage as a pipeline would: once for each file, once for each recording, or once.
import { basename } from 'node:path';
import {
  explainFileError,
  InputError,
  makeTable,
  readColumns,
  readGroups,
  readRows,
  tableOfRows,
  runStage,
  type Stage,
  type StageOutputs,
  type StageSetting,
  type TableSpec,
} from '@driftbeam/core';
import { hashFile, matchFiles, tablesTaken } from '@driftbeam/pipeline';
import type { Table } from 'apache-arrow';
import type { KindedTable } from './typed-columns';

export interface RecordingFile {
  path: string;
  name: string;
  sha256: string;
}

type Inputs = Record<string, Table[]>;

function hashOf(path: string): string {
  try {
    return hashFile(path);
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
}

/** Each recording once. Its file's name is its name in the tables, so two that differ cannot share one. */
export function findRecordings(stage: Stage, patterns: readonly string[]): RecordingFile[] {
  const byName = new Map<string, RecordingFile>();
  for (const path of patterns.flatMap((pattern) => matchFiles(pattern, process.cwd(), {}))) {
    stage.checkFile?.(path);
    const file = { path, name: basename(path), sha256: hashOf(path) };
    const namesake = byName.get(file.name);
    if (namesake && namesake.sha256 !== file.sha256) {
      throw new InputError(`another recording has this name: ${namesake.path}`, {
        file: path,
        remedy: 'Rename one of them.',
      });
    }
    byName.set(file.name, file);
  }
  return [...byName.keys()].sort().map((name) => byName.get(name) as RecordingFile);
}

function byRecording(stage: Stage, tables: ReadonlyMap<string, KindedTable>, whole: Inputs): Inputs[] {
  const specOf = (kind: string): TableSpec | undefined => tables.get(kind)?.spec;
  const main = stage.needs.find(({ name }) => specOf(name)?.columns.recording?.type === 'label');
  if (stage.scope !== 'recording' || !main) return [whole];
  const spec = specOf(main.name) as TableSpec;
  const groups = [...readGroups(spec, whole[main.name], 'recording')];
  if (groups.length < 2) return [whole];
  return groups.map(([recording, columns]) => {
    const own = Object.entries(whole).map(([kind, given]) => {
      const other = specOf(kind);
      if (kind === main.name) return [kind, [makeTable(spec, columns)]];
      if (!other?.columns.recording) return [kind, given];
      const rows = readRows(other, given).filter((row) => row.recording === recording);
      return [kind, [tableOfRows(other, rows)]];
    });
    return Object.fromEntries(own);
  });
}

interface ScopedCall extends Omit<StageSetting<unknown>, 'file'> {
  options: Record<string, unknown>;
  tables: ReadonlyMap<string, KindedTable>;
  recordings: readonly RecordingFile[];
}

export async function callByScope(
  stage: Stage,
  { options, tables, recordings, ...setting }: ScopedCall,
): Promise<StageOutputs[]> {
  const whole: Inputs = {};
  for (const spec of tablesTaken(stage)) {
    const table = tables.get(spec.name)?.table;
    // A missing column is refused here, before the stage has spent any time.
    if (table) readColumns(spec, table);
    whole[spec.name] = table ? [table] : [];
  }
  const outputs: StageOutputs[] = [];
  if (stage.scope === 'file') {
    const shared =
      stage.amongFiles?.(
        options,
        recordings.map(({ path }) => path),
      ) ?? options;
    for (const { path, name } of recordings) {
      outputs.push(await runStage(stage, whole, { ...shared, files: path }, { ...setting, file: { path, name } }));
    }
  } else {
    for (const inputs of byRecording(stage, tables, whole))
      outputs.push(await runStage(stage, inputs, options, setting));
  }
  return outputs;
}
