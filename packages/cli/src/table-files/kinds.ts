import { NOTES, type Stage } from '@driftbeam/core';
import { tablesTaken } from '@driftbeam/pipeline';
import type { Kinds } from './table-file';

export function kindsOf(stages: readonly Stage[]): Kinds {
  const specs = stages.flatMap((stage) => [...tablesTaken(stage), ...stage.gives]);
  // A user's stage may name only the columns that it reads, so the first definition of a kind stands.
  return new Map([NOTES, ...specs].reverse().map((spec) => [spec.name, spec]));
}
