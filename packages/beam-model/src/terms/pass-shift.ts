import { AXES } from '@driftbeam/core';
import { near } from '@driftbeam/solver';
import { constant, skyShift } from './bases';
import type { PassTerm } from './term';

/** Where one pass sees the beam, in scan and in cross. */
export const passShift: PassTerm = {
  name: 'shift of a whole pass',
  unit: 'direction cosine',
  belongsTo: 'pass',
  origin:
    "The ionosphere's usual gradient, and the scatter among a source's passes. An outlier may lie a whole width off",
  count: () => AXES.length,
  start: (_, { startShift = 0 }) => [startShift, 0],
  priors: ({ assumptions, widths }, { outlier }) =>
    AXES.map((axis, k) => near(k, outlier ? widths[axis] : assumptions.shiftSigma)),
  effects: () => ({ scan: skyShift(1, 0), cross: constant(0, 1) }),
};
