import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Antenna, FILES, InputError, readRows } from '@driftbeam/core';
import { prepareFolder, type ResultFile, sha256, writeResultFolder } from '@driftbeam/pipeline';
import { stampProvenance } from '@driftbeam/report';
import { VERSION } from '../version';
import type { JoinedTable } from './join';
import { type Manifest, MANIFEST_FILE, readManifest, type StageRun } from './manifest';
import { encodeTable, readBytes, type TableFormat } from './table-file';

export interface FolderContent {
  tables: ReadonlyMap<string, JoinedTable>;
  runs: Record<string, StageRun>;
  antenna?: Antenna;
}

/** Refuses a folder in which an input, or a table that the user has edited, would be replaced. */
export function checkOutFolder(out: string, inputTables: readonly string[]): void {
  if (!existsSync(out)) return;
  const folder = realpathSync(out);
  const input = inputTables.find((path) =>
    [dirname(realpathSync(path)), realpathSync(dirname(path))].some(
      (place) => place === folder || place === join(folder, 'tables'),
    ),
  );
  if (input)
    throw new InputError(`the folder holds the input ${input}`, {
      file: `--out ${out}`,
      remedy: 'Choose another folder.',
    });
  for (const entry of Object.values(readManifest(out)?.tables ?? {})) {
    const file = join(out, entry.file);
    if (!existsSync(file) || sha256(readBytes(file)) === entry.sha256) continue;
    throw new InputError('this table was edited, and would be lost', {
      file,
      remedy: 'Move it, or choose another --out.',
    });
  }
}

function provenanceOf({ runs, antenna }: FolderContent): object {
  const all = Object.values(runs);
  const inputs = new Map(all.flatMap((run) => run.inputs).map((file) => [file.name + file.sha256 + file.kind, file]));
  const steps = all.map(({ stage, options }, i) => {
    const earlier = all.slice(0, i).filter((run) => run.stage === stage).length;
    return [earlier > 0 ? `${stage}-${earlier + 1}` : stage, { stage, options }];
  });
  return {
    product: 'driftbeam',
    version: VERSION,
    inputs: [...inputs.values()],
    antenna,
    steps: Object.fromEntries(steps),
  };
}

async function tableFiles({ tables, runs, antenna }: FolderContent, format: TableFormat): Promise<ResultFile[]> {
  const manifest: Manifest = { format: 1, antenna, runs, tables: {} };
  const files: ResultFile[] = [];
  for (const [kind, table] of tables) {
    const [path, content] = [`${kind}.${format}`, await encodeTable(table, format)];
    manifest.tables[kind] = { file: path, sha256: sha256(content), makers: table.makers, ancestors: table.ancestors };
    files.push({ path, content });
  }
  return [...files, { path: MANIFEST_FILE, content: Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`) }];
}

/** Writes a file for each table, or, where there is a `files` table, the result folder that it holds. */
export async function writeFolder(
  out: string,
  content: FolderContent,
  format: TableFormat,
  inputs: readonly string[],
): Promise<ResultFile[]> {
  const result = content.tables.get(FILES.name);
  const files = result
    ? stampProvenance(readRows(FILES, result.table), provenanceOf(content))
    : await tableFiles(content, format);
  prepareFolder(out);
  writeResultFolder(out, files, inputs);
  return files;
}
