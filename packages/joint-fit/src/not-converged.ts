import type { BandModel } from '@driftbeam/beam-model';
import { DataError } from '@driftbeam/core';
import type { SolverFailure } from '@driftbeam/solver';

export function notConverged({ reason, group }: SolverFailure, model: BandModel, maxIterations: number): DataError {
  const causes: Record<SolverFailure['reason'], string> = {
    'group-singular': `${model.passes[group]?.data.name} does not fix its own gains and background`,
    'shared-singular': 'the data do not fix the shape of the beam',
    diverged: 'it ran away',
    'too-slow': `it was still moving after ${maxIterations} iterations`,
  };
  return new DataError(`the joint fit did not converge: ${causes[reason]}`, {
    remedy:
      'Try excluding disturbed times or channels in the flag step, calibrating one recording at a time to find the one at fault, ' +
      'raising joint-fit.max_iterations, or --method three-point for a first look.',
  });
}
