import { type Antenna, NOTES, type Stage, type TableSpec } from '@driftbeam/core';

export interface RegisteredStage {
  stage: Stage;
  /** Changes whenever the stage's code does. */
  codeHash: string;
  /** The real path of the module, for a user's own stage. */
  module?: string;
}

export interface Step extends RegisteredStage {
  name: string;
  needs: Step[];
  /** Every step that it depends on, directly or not. */
  ancestors: ReadonlySet<Step>;
  /** For each kind of table that the stage takes, the steps that give it. */
  providers: ReadonlyMap<string, Step[]>;
  /** The file steps whose recordings it takes one at a time. Empty for a step that runs once. */
  origins: ReadonlySet<string>;
  /** Checked and resolved, without a file step's `files`. */
  options: Record<string, unknown>;
  /** The absolute paths that a file step's `files` matched. */
  files: string[];
}

/** A checked pipeline. Each step comes after those that it needs. */
export interface Pipeline {
  name: string;
  antenna: Antenna;
  steps: Step[];
}

export const tablesGiven = (stage: Stage): TableSpec[] => [...stage.gives, NOTES];
export const tablesTaken = (stage: Stage): TableSpec[] => [...stage.needs, ...(stage.mayUse ?? [])];

export function givenTable(stage: Stage, kind: string): TableSpec | undefined {
  return tablesGiven(stage).find(({ name }) => name === kind);
}

/** The steps that give a kind of table, less those whose table a later one of them replaces. */
export function latestProviders(steps: Iterable<Step>, kind: TableSpec): Step[] {
  const all = [...steps].filter((step) => givenTable(step.stage, kind.name));
  return kind.accumulates ? all : all.filter((step) => !all.some((later) => later.ancestors.has(step)));
}
