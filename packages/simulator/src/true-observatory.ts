import type { Observatory } from '@driftbeam/core';
import type { Settings } from './options';
import { Random } from './random';

/** Leap seconds keep UTC within this of UT1. */
const MOST_UT1_S = 0.9;
/** From dry, thin air to hot and humid air. */
const SURFACE_REFRACTIVITY = [260e-6, 390e-6] as const;

export function trueObservatory(
  described: Observatory,
  { seed, refractivity, ut1_minus_utc_s }: Settings,
): Observatory {
  return {
    site: described.site,
    refractivity:
      refractivity === 'drawn'
        ? new Random(seed, 'refractivity').uniform(...SURFACE_REFRACTIVITY)
        : (refractivity ?? described.refractivity),
    ut1MinusUtcS:
      ut1_minus_utc_s === 'drawn' ? new Random(seed, 'ut1').uniform(-MOST_UT1_S, MOST_UT1_S) : ut1_minus_utc_s,
  };
}
