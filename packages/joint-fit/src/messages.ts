// What the fit's workers are sent: a job, and then a round for each iteration.
import type { FitSetup, FitState } from '@driftbeam/beam-model';
import type { GroupEquations, IterationFlags } from '@driftbeam/solver';

/** The model, and where each pass's equations go. */
export interface Job {
  setup: FitSetup;
  equations: readonly GroupEquations[];
}

export interface Round {
  state: FitState;
  flags: IterationFlags;
  /** Its one cell counts the passes that have been taken. */
  taken: Int32Array;
}

/** The passes that fall to the calling thread. */
export function* claims({ state, taken }: Round): Generator<number> {
  for (let p; (p = Atomics.add(taken, 0, 1)) < state.passes.length;) yield p;
}
