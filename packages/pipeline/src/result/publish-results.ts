import { join } from 'node:path';
import { FILES, InputError, readRows, surroundingsKindOf } from '@driftbeam/core';
import type { Cache } from '../cache/cache';
import { compareText, sha256 } from '../cache/hash';
import { latestProviders, type Pipeline, type Step } from '../definition/pipeline';
import type { Part, StepOutcome } from '../run/events';
import { pipelineCopy } from './pipeline-copy';
import { isAmong } from './protect';
import { filesInPlace, keepReceipt } from './receipt';
import { prepareFolder, type ResultFile, writeResultFolder } from './result-folder';

const PIPELINE_FILE = 'pipeline.yaml';

export interface Publication {
  out: string;
  cache: Cache;
  /** The pipeline files and descriptions that the run read. With its recordings and modules, they are never replaced. */
  descriptions?: readonly string[];
  /** Loads a pipeline file, with no override. */
  load?(file: string): Pipeline;
  /** What the provenance starts with. */
  product?: object;
  /** Writes the provenance into the files. It is done here so that no cache key holds a step's name or a path. */
  stamp(files: ResultFile[], provenance: object): ResultFile[];
}

export interface Result {
  folder: string;
  files: ResultFile[];
}

function provenanceOf({ antenna }: Pipeline, steps: Step[], partsOf: (step: Step) => Part[]): object {
  const files = steps.flatMap((step) => {
    const kind = surroundingsKindOf(step.stage);
    return partsOf(step).flatMap(({ recording, fileHash }) =>
      recording && fileHash ? [{ name: recording.name, sha256: fileHash, ...(kind && { kind }) }] : [],
    );
  });
  const inputs = [...new Map(files.map((file) => [JSON.stringify(file), file])).values()];
  return {
    inputs: inputs.sort((a, b) => compareText(a.name, b.name) || compareText(a.sha256, b.sha256)),
    antenna,
    steps: Object.fromEntries(steps.map(({ name, stage, options }) => [name, { stage: stage.name, options }])),
  };
}

/** Whether the run came from the folder's own pipeline file, which then stands for the copy, with the user's comments. */
function isRunFrom(folder: string, lineage: Step[], copy: string, { descriptions = [], load }: Publication): boolean {
  const file = join(folder, PIPELINE_FILE);
  if (!load || !isAmong(descriptions)(file)) return false;
  try {
    const { antenna, steps } = load(file);
    const same = steps.filter(({ name }) => lineage.some((step) => step.name === name));
    return pipelineCopy(antenna, same, folder) === copy;
  } catch (error) {
    // It runs only with an override, or as a part of another file.
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Writes the `files` table of a finished run. If several steps give one, each has a folder of its name in `out`. */
export function publishResults(
  pipeline: Pipeline,
  outcomes: readonly StepOutcome[],
  publication: Publication,
): Result[] {
  const { out, cache, product, stamp, descriptions = [] } = publication;
  const inputs = [
    ...descriptions,
    ...pipeline.steps.flatMap(({ files, module }) => (module ? [module, ...files] : files)),
  ];
  const partsOf = (step: Step): Part[] => outcomes.find(({ name }) => name === step.name)?.parts ?? [];
  const publishers = latestProviders(pipeline.steps, FILES);
  const results = publishers
    .filter((step) => partsOf(step).length > 0)
    .map((step) => {
      const folder = publishers.length > 1 ? join(out, step.name) : out;
      const lineage = pipeline.steps.filter((other) => other === step || step.ancestors.has(other));
      const hashes = partsOf(step).map((part) => part.tables[FILES.name]);
      const provenance = { ...product, ...provenanceOf(pipeline, lineage, partsOf) };
      const realFolder = prepareFolder(folder);
      const copy = pipelineCopy(pipeline.antenna, lineage, realFolder);
      const ownCopy = !isRunFrom(realFolder, lineage, copy, publication);
      const make = (): ResultFile[] => [
        ...stamp(
          readRows(
            FILES,
            hashes.map((hash) => cache.load(hash)),
          ),
          provenance,
        ),
        ...(ownCopy ? [{ path: PIPELINE_FILE, content: new TextEncoder().encode(copy) }] : []),
      ];
      const origin = sha256(JSON.stringify([step.codeHash, hashes, provenance, copy, ownCopy]));
      const standing = filesInPlace(cache, realFolder, origin, make);
      const files = standing ?? make();
      if (!standing) keepReceipt(cache, realFolder, origin, files, writeResultFolder(folder, files, inputs));
      return { folder, files };
    });
  cache.markUsed();
  return results;
}
