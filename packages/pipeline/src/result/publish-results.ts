import { join } from 'node:path';
import { FILES, readRows, surroundingsKindOf } from '@driftbeam/core';
import type { Cache } from '../cache/cache';
import { compareText, sha256 } from '../cache/hash';
import { latestProviders, type Pipeline, type Step } from '../definition/pipeline';
import type { Part, StepOutcome } from '../run/events';
import { pipelineCopy } from './pipeline-copy';
import { filesInPlace, keepReceipt } from './receipt';
import { prepareFolder, type ResultFile, writeResultFolder } from './result-folder';

export interface Publication {
  out: string;
  cache: Cache;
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

/** Writes the `files` table of a finished run. If several steps give one, each has a folder of its name in `out`. */
export function publishResults(
  pipeline: Pipeline,
  outcomes: readonly StepOutcome[],
  publication: Publication,
): Result[] {
  const { out, cache, product, stamp } = publication;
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
      const make = (): ResultFile[] => [
        ...stamp(
          readRows(
            FILES,
            hashes.map((hash) => cache.load(hash)),
          ),
          provenance,
        ),
        { path: 'pipeline.yaml', content: new TextEncoder().encode(copy) },
      ];
      const origin = sha256(JSON.stringify([step.codeHash, hashes, provenance, copy]));
      const standing = filesInPlace(cache, realFolder, origin, make);
      const files = standing ?? make();
      if (!standing) keepReceipt(cache, realFolder, origin, files, writeResultFolder(folder, files));
      return { folder, files };
    });
  cache.markUsed();
  return results;
}
