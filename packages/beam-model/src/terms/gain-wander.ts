import { near } from '@driftbeam/solver';
import { type Observations, widthsTravelled } from '../observations/observations';
import { splineAlong } from './splines';
import type { PassTerm } from './term';

// These are working values, and tools/coverage.mjs checks the error bars that follow from them.
const USUAL_SIGMA = 1e-3;
const CARRY = 0.8;
const MOST_INTERVALS = 40;
/** Fewer samples than this in each interval could not tell it from their noise. */
const LEAST_SAMPLES = 10;

/** A knot for each width: what is finer averages out, or shows in the residuals. */
const intervalsOf = (data: Observations): number =>
  Math.ceil(Math.min(widthsTravelled(data), MOST_INTERVALS, data.tau.length / LEAST_SAMPLES));

/** With one beam, nothing but its size tells a hump of the gain from a sidelobe. */
export const gainWander: PassTerm = {
  name: 'wander of the gain',
  unit: 'ln of a factor on the power',
  belongsTo: 'pass',
  origin: 'Learnt for each pass, from the 0.1 % of a good total-power receiver',
  count: ({ startingShape }, { data }) => (startingShape.centre ? intervalsOf(data) + 2 : 0),
  learnsScale: true,
  // Any freer, it would take up the beam itself.
  mostScale: 8,
  priors(_, { data }) {
    const renewal = { weights: [-CARRY, 1], value: 0, sigma: USUAL_SIGMA * Math.sqrt(1 - CARRY * CARRY) };
    return [
      near(0, USUAL_SIGMA),
      ...Array.from({ length: intervalsOf(data) + 1 }, (_knot, first) => ({ first, ...renewal })),
    ];
  },
  effects: (_, { data }) => ({ gain: splineAlong(intervalsOf(data), ({ tau }) => tau, -1, 1) }),
};
