import { resolve } from 'node:path';
import { type Fault, InputError, suggest } from '@driftbeam/core';
import { loadOwnStage } from './own-stage';
import type { RegisteredStage } from './pipeline';

/** Takes a registered stage's name, or the path of a JavaScript module relative to `folder`, whose code it runs. */
export function findStage(
  reference: string,
  registry: readonly RegisteredStage[],
  folder = '.',
  fault: Fault = {},
): RegisteredStage {
  const registered = registry.find(({ stage }) => stage.name === reference);
  if (registered) return registered;
  if (/\.[cm]?js$/.test(reference)) return loadOwnStage(resolve(folder, reference), registry, fault);
  const names = registry.map(({ stage }) => stage.name);
  const remedy = /[./\\]/.test(reference)
    ? 'Your own stage must be a .mjs, .js or .cjs file.'
    : suggest(reference, names);
  throw new InputError(`unknown stage "${reference}"`, { ...fault, remedy });
}
