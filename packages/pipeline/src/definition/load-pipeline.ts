import { realpathSync } from 'node:fs';
import { dirname, parse } from 'node:path';
import { check, InputError, loadAntenna, type Located, readConfigFile, suggest, within } from '@driftbeam/core';
import { z } from 'zod';
import { parseOverride } from './overrides';
import type { Pipeline, RegisteredStage, Step } from './pipeline';
import { stepOptions } from './step-options';
import { wireStep } from './wiring';

// A name is used in --set, where a dot ends it, and as the name of a folder.
const STEP_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_ +-]*$/u;

const stepSchema = z.strictObject({
  stage: z.string(),
  needs: z.union([z.string(), z.array(z.string())]).default([]),
  with: z.record(z.string(), z.unknown()).nullish(),
});

const pipelineSchema = z.strictObject({
  version: z.literal(1).default(1),
  antenna: z.union([z.string(), z.looseObject({})]),
  steps: z.record(z.string(), stepSchema).refine((steps) => Object.keys(steps).length > 0, 'there are none'),
});

export interface PipelineSource {
  name: string;
  document: Located;
  /** What the document's paths are relative to. */
  folder: string;
}

export function readPipelineFile(file: string): PipelineSource {
  return { name: parse(file).name, document: readConfigFile(file), folder: realpathSync(dirname(file)) };
}

/** Checks all that can be checked before a run. `settings` are the values of --set. */
export function loadPipeline(
  { name: pipelineName, document, folder }: PipelineSource,
  registry: readonly RegisteredStage[],
  settings: readonly string[] = [],
): Pipeline {
  const written = check(pipelineSchema, document, 'the pipeline').steps;
  const names = Object.keys(written);
  const overrides = settings.map((setting) => parseOverride(setting, names));
  const wired = new Map<string, Step>();

  function wire(name: string, trail: string[]): Step {
    const known = wired.get(name);
    if (known) return known;
    const place = within(document, 'steps', name);
    if (!STEP_NAME.test(name)) {
      const remedy = 'Use letters, digits, hyphens and underscores.';
      throw new InputError(`"${name}" cannot name a step`, { ...place.locate([]), remedy });
    }
    const registered = registry.find(({ stage }) => stage.name === written[name].stage);
    if (!registered) {
      const stages = registry.map(({ stage }) => stage.name);
      const remedy = suggest(written[name].stage, stages);
      throw new InputError(`unknown stage "${written[name].stage}"`, { ...place.locate(['stage']), remedy });
    }
    const path = [...trail, name];
    const needs = [written[name].needs].flat().map((need, i) => {
      const fault = place.locate(['needs', i]);
      if (!names.includes(need)) {
        throw new InputError(`step "${name}" needs an unknown step "${need}"`, {
          ...fault,
          remedy: suggest(need, names),
        });
      }
      if (path.includes(need)) {
        const cycle = [...path.slice(path.indexOf(need)), need].join(' needs ');
        throw new InputError(`the steps form a cycle: ${cycle}`, { ...fault, remedy: 'Remove one of these needs.' });
      }
      return wire(need, path);
    });
    const step = { name, ...registered, needs, options: {}, files: [] };
    wired.set(name, { ...step, ...wireStep(step, place, registry) });
    return wire(name, trail);
  }

  // A fault in the graph is reported before one in the files that the options name.
  names.forEach((name) => wire(name, []));
  const steps = [...wired.values()];
  const antenna = loadAntenna(within(document, 'antenna'), folder);
  const finish = steps.map((step) => {
    const own = overrides.filter((override) => override.step === step.name);
    return stepOptions(step, within(document, 'steps', step.name, 'with'), folder, own);
  });
  steps.forEach((step, i) => Object.assign(step, finish[i]()));
  return { name: pipelineName, antenna, steps };
}
