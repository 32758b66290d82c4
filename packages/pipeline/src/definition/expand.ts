// Replaces each step that uses a file by that file's steps.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { check, type Fault, InputError, type Located, readConfigFile, suggest, within } from '@driftbeam/core';
import { applyOverrides, isOverride, type Override } from './overrides';
import { bindParameters, substitute } from './parameters';
import { usedFileSchema } from './schema';

// A name is used in --set, where a dot ends it, and as the name of a folder.
const NAME_PART = /^[\p{L}\p{N}_][\p{L}\p{N}_ +-]*$/u;
const MAX_STEPS = 2000;

export interface Need {
  name: string;
  fault: Fault;
}

/** A step of one stage, under its full name. */
export interface FlatStep {
  name: string;
  stage: string;
  needs: Need[];
  options: Located;
  place: Located;
}

export interface Expansion {
  steps: Map<string, FlatStep>;
  /** The names of the steps that use a file. */
  groups: string[];
  /** What a path is relative to, given where it was written. */
  folderOf(place: Fault): string;
}

/** One use of a file. */
interface Use {
  prefix: string;
  given: Located;
  /** What its first steps need. */
  needs: Need[];
  /** The real paths of the files that led here. */
  trail: string[];
}

export function expandSteps(root: Located, rootFolder: string, overrides: readonly Override[]): Expansion {
  const steps = new Map<string, FlatStep>();
  /** For each step that uses a file, the steps of that file that no other of them needs. */
  const ends = new Map<string, string[]>();
  const folders = new Map<string | undefined, string>();
  const folderOf = (place: Fault): string =>
    isOverride(place) ? process.cwd() : (folders.get(place.file) ?? rootFolder);

  function open(written: string, fault: Fault, trail: string[]): [document: Located, realPath: string] {
    const path = resolve(folderOf(fault), written);
    if (!existsSync(path)) {
      throw new InputError(`there is no file "${written}"`, {
        ...fault,
        remedy: `Check the path: it stands for ${path}.`,
      });
    }
    const real = realpathSync(path);
    if (trail.includes(real)) {
      const cycle = [...trail.slice(trail.indexOf(real)), real].map(shortPath).join(' uses ');
      throw new InputError(`the files form a cycle: ${cycle}`, { ...fault, remedy: 'Remove one of these uses.' });
    }
    folders.set(shortPath(path), realpathSync(dirname(path)));
    return [readConfigFile(shortPath(path)), real];
  }

  /** Adds a file's steps, and gives the names of its last ones. */
  function add(document: Located, { prefix, given, needs: inherited, trail }: Use): string[] {
    const file = check(usedFileSchema, document, 'the pipeline');
    const parameters = bindParameters(within(document, 'params'), given, document.locate([]).file ?? 'the pipeline');
    for (const [local, { stage, use, needs: listed }] of Object.entries(file.steps)) {
      const name = prefix + local;
      const place = within(document, 'steps', local);
      checkName(name, place, steps.has(name) || ends.has(name), steps.size + ends.size);
      const own = [listed].flat().map((need, i) => ({ name: prefix + need, fault: place.locate(['needs', i]) }));
      const needs = own.length > 0 ? own : inherited;
      const options = file.params ? substitute(within(place, 'with'), parameters) : within(place, 'with');
      if (stage !== undefined) steps.set(name, { name, stage, needs, options, place });
      if (use === undefined) continue;
      const [used, real] = open(use, place.locate(['use']), trail);
      const set = overrides.filter(({ step }) => step === name);
      const values = set.length > 0 ? applyOverrides(options, set) : options;
      ends.set(name, add(used, { prefix: `${name}/`, given: values, needs, trail: [...trail, real] }));
    }
    const needed = Object.values(file.steps).flatMap(({ needs }) => needs);
    return Object.keys(file.steps).flatMap((local) => (needed.includes(local) ? [] : [prefix + local]));
  }

  const { file } = root.locate([]);
  const trail = file && existsSync(file) ? [realpathSync(file)] : [];
  add(root, { prefix: '', given: { ...within(root, 'params'), value: {} }, needs: [], trail });

  function stepsMeant({ name, fault }: Need, by: string): Need[] {
    if (steps.has(name)) return [{ name, fault }];
    const last = ends.get(name);
    if (last) return last.flatMap((end) => stepsMeant({ name: end, fault }, by));
    const remedy = suggest(name, [...steps.keys(), ...ends.keys()]);
    throw new InputError(`step "${by}" needs an unknown step "${name}"`, { ...fault, remedy });
  }
  for (const step of steps.values()) step.needs = step.needs.flatMap((need) => stepsMeant(need, step.name));
  return { steps, groups: [...ends.keys()], folderOf };
}

function shortPath(path: string): string {
  const short = relative('.', path);
  return short === '' || short.startsWith('..') ? path : short;
}

function checkName(name: string, place: Located, taken: boolean, count: number): void {
  const refuse = (reason: string, remedy: string): never => {
    throw new InputError(reason, { ...place.locate([]), remedy });
  };
  if (!name.split('/').every((part) => NAME_PART.test(part))) {
    refuse(`"${name}" cannot name a step`, 'Use letters, digits, hyphens and underscores.');
  }
  if (taken) refuse(`two steps are named "${name}"`, 'Rename one of them.');
  if (count >= MAX_STEPS) refuse(`a pipeline may have ${MAX_STEPS} steps at most`, 'Let one step read many files.');
}
