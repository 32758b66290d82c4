import { DataError } from '@driftbeam/core';

export function notConverged(cause: string): DataError {
  return new DataError(`the joint fit did not converge: ${cause}`, {
    remedy:
      'Try excluding disturbed times or channels in the flag step, calibrating one recording at a time to find the one at fault, ' +
      'raising joint-fit.max_iterations, or --method three-point for a first look.',
  });
}
