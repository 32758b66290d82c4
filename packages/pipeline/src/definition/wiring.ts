import { type Fault, InputError, type TableSpec } from '@driftbeam/core';
import { givenTable, latestProviders, type RegisteredStage, type Step, tablesTaken } from './pipeline';

type Unwired = Pick<Step, 'name' | 'stage' | 'needs'>;
type Wiring = Pick<Step, 'ancestors' | 'providers' | 'origins'>;

const listed = (tables: readonly TableSpec[]): string => tables.map(({ name }) => name).join(', ') || 'none';

function misfitColumn(wanted: TableSpec, given: TableSpec | undefined): string | undefined {
  return Object.entries(wanted.columns).find(([name, { type, optional }]) => {
    const column = given?.columns[name];
    return column ? column.type !== type || (column.optional && !optional) : !optional;
  })?.[0];
}

/** Finds which steps give each table that a step takes, and refuses a step whose tables do not fit. */
export function wireStep(
  step: Unwired,
  placeOfNeed: (index: number) => Fault,
  registry: readonly RegisteredStage[],
): Wiring {
  const { name, stage, needs } = step;
  const refuse = (reason: string, remedy: string, index = 0): never => {
    throw new InputError(`step "${name}" ${reason}`, { ...placeOfNeed(index), remedy });
  };
  const taken = tablesTaken(stage);
  const ancestors = new Set(needs.flatMap((need) => [...need.ancestors, need]));
  const providers = new Map(taken.map((kind) => [kind.name, latestProviders(ancestors, kind)]));
  const providersOf = (kind: TableSpec): Step[] => providers.get(kind.name) ?? [];

  for (const kind of stage.needs.filter((kind) => providersOf(kind).length === 0)) {
    const stages = registry.filter((other) => other.stage !== stage && givenTable(other.stage, kind.name));
    const remedy = `Add to its needs a step of the stage ${stages.map((other) => other.stage.name).join(' or ')}.`;
    refuse(`takes the ${kind.name} table, which none of the steps before it gives`, remedy);
  }
  needs.forEach((need, i) => {
    if (taken.some((kind) => need.stage.gives.some((given) => given.name === kind.name))) return;
    const remedy = `"${need.name}" gives ${listed(need.stage.gives)}; ${stage.name} takes ${listed(taken)}.`;
    refuse(`needs "${need.name}", but takes none of its tables`, remedy, i);
  });
  for (const kind of taken) {
    for (const provider of providersOf(kind)) {
      const column = misfitColumn(kind, givenTable(provider.stage, kind.name));
      if (!column) continue;
      const remedy = `Use a stage that gives it as ${kind.columns[column].type}.`;
      refuse(`takes the column ${column} of the ${kind.name} table, which "${provider.name}" does not give`, remedy);
    }
  }

  if (stage.scope !== 'recording')
    return { ancestors, providers, origins: new Set(stage.scope === 'file' ? [name] : []) };
  const origins = new Set([...providers.values()].flat().flatMap((provider) => [...provider.origins]));
  for (const origin of origins) {
    const lacking = stage.needs.find((kind) => !providersOf(kind).some((provider) => serves(provider, origin)));
    if (!lacking) continue;
    refuse(
      `has no ${lacking.name} table for the recordings of "${origin}"`,
      'Take every branch through the same stages.',
    );
  }
  return { ancestors, providers, origins };
}

/** Whether a step has tables for the recordings of a file step. The tables of a step that runs once serve all. */
export function serves(provider: Step, origin: string): boolean {
  return provider.origins.size === 0 || provider.origins.has(origin);
}
