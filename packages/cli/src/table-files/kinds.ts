import { NOTES, type Stage, type TableSpec } from '@driftbeam/core';
import type { Kinds } from './table-file';

export const tablesTakenBy = ({ needs, mayUse = [] }: Stage): TableSpec[] => [...needs, ...mayUse];

export function kindsOf(stages: readonly Stage[]): Kinds {
  const specs = stages.flatMap((stage) => [...tablesTakenBy(stage), ...stage.gives]);
  // A user's stage may name only the columns that it reads, so the first definition of a kind stands.
  return new Map([NOTES, ...specs].reverse().map((spec) => [spec.name, spec]));
}
