import { type Fault, InputError, type Located, type Stage, within } from '@driftbeam/core';
import { checkOptions, withLists } from './check-options';
import { matchFiles } from './match-files';
import { type FolderOf, inOneFolder } from './option-folder';
import { applyOverrides, type Override } from './overrides';
import type { Step } from './pipeline';

type Options = Record<string, unknown>;

function resolveAt(stage: Stage, options: unknown, folder: string, fault: Fault): Options {
  try {
    return (stage.resolve ? stage.resolve(options, folder) : options) as Options;
  } catch (error) {
    if (!(error instanceof InputError) || error.fault.file) throw error;
    throw new InputError(error.reason, { ...error.fault, ...fault });
  }
}

/** The written options that no override replaces, with their paths resolved against the pipeline's folder. */
function resolveWritten(stage: Stage, written: Located, folder: string, overrides: readonly Override[]): Located {
  const replaced = overrides.filter(({ path }) => path.length === 1).map(({ path }) => path[0]);
  const kept = Object.entries(written.value ?? {}).filter(([key]) => !replaced.includes(key));
  // When an override gives a required option, the others are valid only together with it.
  const valid = [Object.fromEntries(kept), applyOverrides(written, overrides).value]
    .map((candidate) => stage.options.safeParse(withLists(stage, { ...written, value: candidate }).value))
    .find(({ success }) => success);
  const resolved = valid && kept.length > 0 ? resolveAt(stage, valid.data, folder, written.locate([])) : {};
  return { ...written, value: Object.fromEntries(kept.map(([key, value]) => [key, resolved[key] ?? value])) };
}

/**
 * Checks and resolves a step's options. A path is relative to the file that wrote it, or in --set to the working directory.
 * The recordings are looked for only by the function that it returns, so that every step's options are checked first.
 */
export function stepOptions(
  { name, stage }: Step,
  given: Located,
  folderOf: FolderOf,
  overrides: readonly Override[],
): () => Pick<Step, 'options' | 'files'> {
  const { options: written, folder } = stage.resolve ? inOneFolder(given, folderOf) : { options: given, folder: '.' };
  const overridden = overrides.length > 0;
  const input = applyOverrides(overridden ? resolveWritten(stage, written, folder, overrides) : written, overrides);
  const checked = checkOptions(stage, input, `step "${name}"`);
  const resolved = resolveAt(stage, checked, overridden ? process.cwd() : folder, input.locate([]));
  if (stage.scope !== 'file') return () => ({ options: resolved, files: [] });

  const { files, ...options } = resolved;
  return () => {
    const matches = ([files].flat() as string[]).flatMap((pattern, i) => {
      const place = within(input, 'files').locate([i]);
      return matchFiles(pattern, folderOf(place), place);
    });
    for (const file of matches) stage.checkFile?.(file);
    const paths = [...new Set(matches)].sort();
    if (paths.length > 0) return { options: (stage.amongFiles?.(options, paths) ?? options) as Options, files: paths };
    throw new InputError(`step "${name}" names no file`, { ...input.locate(['files']), remedy: 'Name a recording.' });
  };
}
