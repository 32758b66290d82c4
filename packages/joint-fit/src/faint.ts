// A log-spline can only creep towards a null. No figure rests on its coefficients there, so the solver does not wait for them.
import { AXES } from '@driftbeam/core';
import type { BandModel } from './model';

/** Below this logarithm a profile has reached its first null. */
const FAINT_LOG = -4;

export interface Faint {
  /** The shared parameters from each first null outwards, and those of them that lie beyond it. */
  all: Set<number>;
  beyond: number[];
}

export function faintParameters({ bells, layout, shared }: BandModel): Faint {
  const sides = AXES.filter((axis) => bells[axis].form === 'log-spline').flatMap((axis) => {
    const indices = Array.from(bells[axis].coefficients, (_, k) => layout[axis] + k);
    const middle = Math.round(1 - bells[axis].start / bells[axis].step);
    return [indices.slice(0, middle).reverse(), indices.slice(middle)].map((outwards) => {
      const first = outwards.findIndex((index) => shared[index] < FAINT_LOG);
      return first < 0 ? [] : outwards.slice(first);
    });
  });
  return { all: new Set(sides.flat()), beyond: sides.flatMap((side) => side.slice(1)) };
}
