// One stage from files to files.
import { basename } from 'node:path';
import { FILES, InputError, listingFilesRead, NOTES, readRows, type Stage, surroundingsKindOf } from '@driftbeam/core';
import { hashValue, type ResultFile, tablesTaken } from '@driftbeam/pipeline';
import type { RunDisplay } from '../terminal';
import { callByScope, findRecordings } from './call-by-scope';
import { gatherTables, type InputTable, type Warn } from './gather';
import { concatTables, contentHash, joinByKind, type JoinedTable } from './join';
import { kindsOf } from './kinds';
import { type StageRun, union } from './manifest';
import { READING_KINDS, recountFlags } from './recount-flags';
import { antennaOf, optionsOf } from './stage-setting';
import type { TableFormat } from './table-file';
import { checkOutFolder, writeFolder } from './write-folder';

export interface FileRun {
  inputs: string[];
  out: string;
  antenna?: string;
  set?: string[];
  format?: TableFormat;
}

export interface FileOutcome {
  /** `given` tells the stage's own tables from those that were carried over. */
  tables: { kind: string; rows: number; given: boolean }[];
  files: ResultFile[];
}

function refuseMissing(stage: Stage, tables: ReadonlyMap<string, unknown>, stages: readonly Stage[]): void {
  const missing = stage.needs.map(({ name }) => name).filter((kind) => kind !== NOTES.name && !tables.has(kind));
  if (missing.length === 0) return;
  const giver = stages.find((other) => other !== stage && other.gives.some(({ name }) => name === missing[0]));
  throw new InputError(`the stage ${stage.name} needs tables that no input holds: ${missing.join(', ')}`, {
    remedy: `Name the folder that ${giver ? `\`driftbeam stage ${giver.name}\`` : 'an earlier stage'} wrote.`,
  });
}

/** What an earlier run of this stage led to would not fit its new tables. */
function outdatedKinds(
  stage: Stage,
  tables: ReadonlyMap<string, JoinedTable>,
  runs: Record<string, StageRun>,
): string[] {
  const used = [...tablesTaken(stage), ...stage.gives, NOTES].map(({ name }) => name);
  const follows = ({ makers, ancestors }: JoinedTable): boolean =>
    [...makers, ...ancestors].some((id) => runs[id]?.stage === stage.name);
  return [...tables].filter(([kind, table]) => !used.includes(kind) && follows(table)).map(([kind]) => kind);
}

/** Readings that were edited are counted anew. An edit that later readings were not made from comes too late. */
function allowForEdits(
  stage: Stage,
  inputs: readonly InputTable[],
  tables: Map<string, JoinedTable>,
  warn: Warn,
): void {
  const edits = inputs.filter(({ edited, spec }) => edited && READING_KINDS.includes(spec.name));
  if (edits.length > 0) recountFlags(tables);
  for (const { spec, path, hash } of edits) {
    const later = READING_KINDS.slice(READING_KINDS.indexOf(spec.name) + 1).find((kind) => tables.has(kind));
    const isTaken = tablesTaken(stage).some(({ name }) => name === spec.name);
    const isStale = inputs.some(
      (other) => other.spec.name === later && !other.edited && !other.ancestors.includes(hash),
    );
    if (isTaken || !later || !isStale) continue;
    warn(
      `an edit to ${path} has no effect, as the ${later} table was made before it. Run the stage that gives ${later} again`,
    );
  }
}

export async function runOnFiles(
  stage: Stage,
  stages: readonly Stage[],
  request: FileRun,
  display: RunDisplay,
): Promise<FileOutcome> {
  const step = stage.name;
  const warn: Warn = (message) => display.show({ type: 'warning', step, code: 'input', message });
  const readsFiles = stage.scope === 'file';
  const kind = surroundingsKindOf(stage);
  if (readsFiles && request.inputs.length === 0) {
    throw new InputError(`the stage ${step} needs a ${kind ? 'file' : 'recording'}`, {
      remedy: 'Name one or more after the stage.',
    });
  }
  const descriptions: string[] = [];
  const { files: patterns, ...settings } = listingFilesRead(descriptions, () =>
    optionsOf(stage, request.set ?? [], request.inputs),
  );
  const options = readsFiles || patterns === undefined ? settings : { ...settings, files: patterns };
  const recordings = readsFiles ? findRecordings(stage, [patterns].flat() as string[]) : [];
  const inputs = readsFiles ? [] : await gatherTables(request.inputs, kindsOf([...stages, stage]), warn);
  const tables = joinByKind(inputs, warn);
  tables.delete(FILES.name);
  refuseMissing(stage, tables, stages);
  const antenna = listingFilesRead(descriptions, () => antennaOf(request.antenna, inputs, warn));
  if (stage.antenna && !stage.antennaIsOptional && !antenna) {
    throw new InputError(`the stage ${step} needs an antenna`, {
      remedy: 'Add --antenna with a file, or a preset such as irkutsk-isr.',
    });
  }
  checkOutFolder(
    request.out,
    [...inputs, ...recordings.filter(({ name }) => /\.(arrow|parquet)$/.test(name))].map(({ path }) => path),
  );

  const known: Record<string, StageRun> = Object.assign({}, ...inputs.map(({ manifest }) => manifest?.runs));
  const outdated = outdatedKinds(stage, tables, known);
  outdated.forEach((kind) => tables.delete(kind));
  if (outdated.length > 0)
    warn(`these tables follow from an earlier run of ${step}, and are left behind: ${outdated.join(', ')}`);
  allowForEdits(stage, inputs, tables, warn);

  const progress = async (message: string): Promise<void> =>
    display.show({ type: 'progress', step, done: 0, total: 1, message });
  const outputs = await callByScope(stage, {
    options,
    tables,
    recordings,
    progress,
    antenna: antenna && stage.antenna?.(antenna),
  });

  const ancestors = union(...[...tables.values()].flatMap((table) => [table.ancestors, table.makers]));
  const edits = inputs.filter(({ edited, hash }) => edited && ancestors.includes(hash));
  const read = [...recordings, ...edits.map(({ path, hash }) => ({ name: basename(path), sha256: hash }))];
  const run = {
    stage: step,
    options,
    inputs: read.map(({ name, sha256 }) => ({ name, sha256, ...(kind && { kind }) })),
  };
  const id = hashValue([run, antenna, [...tables.values()].map(contentHash)]).slice(0, 16);
  for (const spec of [...stage.gives, NOTES]) {
    const earlier = spec.accumulates ? tables.get(spec.name) : undefined;
    const parts = outputs.map((output) => ({ spec, table: output[spec.name] }));
    if (parts.some(({ table }) => !table)) {
      throw new InputError(`the stage ${step} did not give its ${spec.name} table`, {
        remedy: 'Return every table that it declares.',
      });
    }
    tables.set(spec.name, { ...concatTables([...(earlier ? [earlier] : []), ...parts]), makers: [id], ancestors });
  }
  const notes = readRows(
    NOTES,
    outputs.map((output) => output[NOTES.name]),
  );
  notes.forEach((note) => display.show({ type: 'warning', step, ...note }));

  const runs = { ...Object.fromEntries(Object.entries(known).filter(([key]) => ancestors.includes(key))), [id]: run };
  const format =
    request.format ?? (inputs.length > 0 && inputs.every(({ path }) => path.endsWith('.arrow')) ? 'arrow' : 'parquet');
  return {
    files: await writeFolder(request.out, { tables, runs, antenna }, format, [
      ...descriptions,
      ...[...inputs, ...recordings].map(({ path }) => path),
    ]),
    tables: [...tables].map(([kind, { table, makers }]) => ({ kind, rows: table.numRows, given: makers.includes(id) })),
  };
}
