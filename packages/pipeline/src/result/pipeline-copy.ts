import { realpathSync } from 'node:fs';
import { basename, dirname, join, parse, relative, sep } from 'node:path';
import type { Antenna } from '@driftbeam/core';
import { stringify } from 'yaml';
import type { Step } from '../definition/pipeline';

const HEADER = '# The pipeline that made this result. To make it again: driftbeam run pipeline.yaml --out DIR\n';

function topFolder(path: string): string {
  const { root } = parse(path);
  return root + path.slice(root.length).split(sep)[0];
}

/** Relative where the two could be moved together, and absolute where they share only the root. */
function pathFrom(folder: string, file: string): string {
  const real = join(realpathSync(dirname(file)), basename(file));
  return (topFolder(real) === topFolder(folder) ? relative(folder, real) : real).replaceAll(sep, '/');
}

/** A pipeline file for a result folder (a real path), which depends on nothing outside it but the recordings and own stages. */
export function pipelineCopy(antenna: Antenna, steps: readonly Step[], folder: string): string {
  const entries = steps.map(({ name, stage, module, needs, options, files }) => {
    const given = files.length > 0 ? { files: files.map((file) => pathFrom(folder, file)), ...options } : options;
    const written = {
      stage: module ? pathFrom(folder, module) : stage.name,
      needs: needs.length > 0 ? needs.map((need) => need.name) : undefined,
      with: Object.values(given).some((value) => value !== undefined) ? given : undefined,
    };
    return [name, written] as const;
  });
  return (
    HEADER + stringify({ version: 1, antenna, steps: new Map(entries) }, { aliasDuplicateObjects: false, lineWidth: 0 })
  );
}
