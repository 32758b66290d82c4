// What a run that wrote no result did: each step's state, and the figures that its last steps gave or changed.
import { PASSES, type StageInputs } from '@driftbeam/core';
import { groupBy } from '@driftbeam/numerics';
import type { Cache, Pipeline, StepOutcome } from '@driftbeam/pipeline';
import { stepFigures } from './step-figures';

type TableHashes = Readonly<Record<string, string>>;

/** Only the small tables that hold figures are ever read. */
function lazyTables(parts: readonly TableHashes[], cache: Cache): StageInputs {
  const byKind = groupBy(parts.flatMap(Object.entries<string>), ([kind]) => kind);
  const getters = [...byKind].map(([kind, own]) => [
    kind,
    { get: () => [...new Set(own.map(([, hash]) => hash))].map((hash) => cache.load(hash)) },
  ]);
  return Object.defineProperties({}, Object.fromEntries(getters));
}

function changeLines(name: string, now: Map<string, string>, before?: Map<string, string>): string[] {
  const labels = [...new Set([...now.keys(), ...(before?.keys() ?? [])])];
  if (labels.length === 0) return [];
  const changed = before ? labels.filter((label) => before.get(label) !== now.get(label)) : [];
  const [oldText, newText] = [before, now].map((figures) => (label: string) => figures?.get(label) ?? 'none');
  const width = Math.max(...labels.map((label) => label.length));
  const oldWidth = Math.max(0, ...changed.map((label) => oldText(label).length));
  const line = (label: string): string =>
    `  ${label.padEnd(width)}  ${changed.includes(label) ? `${oldText(label).padEnd(oldWidth)}  →  ` : ''}${newText(label)}`;
  const count = `${changed.length || 'no'} figure${changed.length > 1 ? 's' : ''} changed since its last run`;
  return ['', before ? `${name}: ${count}` : name, ...labels.map(line)];
}

export async function describePartialRun(pipeline: Pipeline, outcomes: StepOutcome[], cache: Cache): Promise<string> {
  const lines = outcomes.map(({ name, state }) => `${state.padEnd(8)}${name}`);
  const outcomeOf = new Map(outcomes.map((outcome) => [outcome.name, outcome]));
  const tablesOf = (name: string): TableHashes[] => outcomeOf.get(name)?.parts.map(({ tables }) => tables) ?? [];
  const steps = pipeline.steps.filter(({ name }) => outcomeOf.has(name));
  for (const step of steps.filter((one) => !steps.some((later) => later.ancestors.has(one)))) {
    const earlier = (step.providers.get(PASSES.name) ?? []).flatMap(({ name }) => tablesOf(name));
    const passes = lazyTables(earlier, cache)[PASSES.name] ?? [];
    const figuresIn = (parts: readonly TableHashes[]): Promise<Map<string, string>> =>
      stepFigures(lazyTables(parts, cache), passes, pipeline.antenna);
    const found = outcomeOf.get(step.name)?.previousKeys?.map((key) => cache.find(key));
    const previous = found?.every((tables) => typeof tables !== 'string') ? found : undefined;
    lines.push(
      ...changeLines(step.name, await figuresIn(tablesOf(step.name)), previous && (await figuresIn(previous))),
    );
  }
  return `${lines.join('\n')}\n\nThe tables are in the cache. No result was written, as no report step took part.`;
}
