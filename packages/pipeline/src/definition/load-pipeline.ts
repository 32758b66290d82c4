import { realpathSync } from 'node:fs';
import { dirname, parse } from 'node:path';
import { check, InputError, loadAntenna, type Located, readConfigFile, suggest, within } from '@driftbeam/core';
import { expandSteps, type FlatStep } from './expand';
import { findStage } from './find-stage';
import { type Override, parseOverride } from './overrides';
import type { Pipeline, RegisteredStage, Step } from './pipeline';
import { pipelineSchema, usedFileSchema } from './schema';
import { stepOptions } from './step-options';
import { wireStep } from './wiring';

export interface PipelineSource {
  name: string;
  document: Located;
  /** What the document's paths are relative to. */
  folder: string;
  /** A preset, or a path from the working directory, in place of the document's antenna. */
  antenna?: string;
}

export function readPipelineFile(file: string, antenna?: string): PipelineSource {
  return { name: parse(file).name, document: readConfigFile(file), folder: realpathSync(dirname(file)), antenna };
}

/** `names` are those of the steps, with the ones that use a file. */
function checkTargets(
  overrides: readonly Override[],
  names: readonly string[],
  steps: readonly Step[],
  registry: readonly RegisteredStage[],
): void {
  const targets = [...new Set([...names, ...steps.map(({ stage }) => stage.name)])];
  for (const { step, fault } of overrides.filter(({ step }) => !targets.includes(step))) {
    if (registry.some(({ stage }) => stage.name === step)) {
      const remedy = 'Add one to its steps, or leave this --set out.';
      throw new InputError(`this pipeline has no step of the stage ${step}`, { ...fault, remedy });
    }
    throw new InputError(`unknown step "${step}"`, { ...fault, remedy: suggest(step, targets) });
  }
}

/** Checks all that can be checked before a run. `settings` are the values of --set. */
export function loadPipeline(
  { name: pipelineName, document, folder, antenna: replacement }: PipelineSource,
  registry: readonly RegisteredStage[],
  settings: readonly string[] = [],
): Pipeline {
  check(replacement === undefined ? pipelineSchema : usedFileSchema, document, 'the pipeline');
  const overrides = settings.map(parseOverride);
  const { steps: written, groups, folderOf } = expandSteps(document, folder, overrides);
  const names = [...written.keys(), ...groups];
  const wired = new Map<FlatStep, Step>();

  function wire(flat: FlatStep, trail: string[]): Step {
    const known = wired.get(flat);
    if (known) return known;
    const { name, place } = flat;
    const stagePlace = place.locate(['stage']);
    const registered = findStage(flat.stage, registry, folderOf(stagePlace), stagePlace);
    const path = [...trail, name];
    const needs = flat.needs.map(({ name: need, fault }) => {
      if (!path.includes(need)) return wire(written.get(need) as FlatStep, path);
      const cycle = [...path.slice(path.indexOf(need)), need].join(' needs ');
      throw new InputError(`the steps form a cycle: ${cycle}`, { ...fault, remedy: 'Remove one of these needs.' });
    });
    const step = { name, ...registered, needs, options: {}, files: [] };
    wired.set(flat, { ...step, ...wireStep(step, (i) => flat.needs[i]?.fault ?? place.locate([]), registry) });
    return wire(flat, trail);
  }

  // A fault in the graph is reported before one in the files that the options name.
  written.forEach((flat) => wire(flat, []));
  const steps = [...wired.values()];
  checkTargets(overrides, names, steps, registry);
  const antenna =
    replacement === undefined
      ? loadAntenna(within(document, 'antenna'), folder)
      : loadAntenna({ value: replacement, locate: () => ({ file: '--antenna' }) }, process.cwd());
  const finish = [...wired].map(([{ options }, step]) => {
    const own = overrides.filter(
      ({ step: target }) => target === (names.includes(target) ? step.name : step.stage.name),
    );
    return stepOptions(step, options, folderOf, own);
  });
  steps.forEach((step, i) => Object.assign(step, finish[i]()));
  return { name: pipelineName, antenna, steps };
}
