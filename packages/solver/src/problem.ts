import type { Prior } from './algebra/priors';
import type { GroupEquations } from './equations/equations';
import type { Group } from './group';

/** What one iteration needs of every group. */
export interface IterationFlags {
  /** Whether the parameters have moved since the equations were made. */
  renewGradient: boolean;
  renewNormalMatrix: boolean;
  /** It must follow a new normal matrix, or new priors. */
  renewReduction: boolean;
  learnNoise: boolean;
  /** Whether a subsample may stand in for a group's rows. */
  subsampled: boolean;
}

/**
 * Priors of which the data must choose. Each candidate has one for each parameter, and the matrices of their weights have
 * one determinant. Candidates of one family differ in their sigmas alone.
 */
export interface PriorChoice {
  /** The block of shared parameters. The priors count from its start. */
  first: number;
  count: number;
  candidates: readonly { odds: number; family?: number; priors: readonly Prior[] }[];
}

/** Shared parameters that can only creep, and that no result rests on. The solver does not wait for them. */
export interface Faint {
  all: ReadonlySet<number>;
  /** Those that must be held in the last steps, or they keep the others moving. */
  held: readonly number[];
}

export interface Problem {
  shared: Float64Array;
  groups: readonly Group[];
  hasSubsamples: boolean;
  /** Whether the parameters are well enough apart for one normal matrix to serve several steps. */
  keepsNormalMatrix: boolean;
  ownPriors(group: number): Prior[];
  sharedPriors(): Prior[];
  priorChoices(): PriorChoice[];
  /** Brings each group's equations up to date, with `writeEquations` and `reduce`. False for a group that the latter fails on. */
  linearise(flags: IterationFlags, equations: readonly GroupEquations[], iteration: number): Promise<boolean[]>;
  faint(): Faint;
  /** The largest multiple of a step for which the linear model can be trusted. */
  trustedMultiple(shared: Float64Array, own: readonly Float64Array[], faint: Faint): number;
}

export class SolverFailure extends Error {
  constructor(
    readonly reason: 'group-singular' | 'shared-singular' | 'diverged' | 'too-slow',
    readonly group = -1,
  ) {
    super(reason);
  }
}
