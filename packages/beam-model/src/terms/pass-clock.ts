import { cosDeg, sinDeg } from '@driftbeam/core';
import { near } from '@driftbeam/solver';
import { middleDirection } from '../observations/observations';
import { constant, skyShift } from './bases';
import type { PassTerm } from './term';

/** The Earth's rate of rotation (IERS Conventions 2010). */
export const EARTH_RAD_PER_S = 7.292115e-5;

/** Stamps that are ahead: the sky's rotation about the pole, as a shift in scan and cross and a turn about the vertical. */
export const passClock: PassTerm = {
  name: "a pass's clock",
  unit: 's',
  belongsTo: 'pass',
  origin: 'Held. It is set free only to ask what the pass alone says',
  count: ({ antenna }) => (antenna.pole ? 1 : 0),
  priors: () => [near(0, 0)],
  effects({ antenna: { pole = [0, 0, 0], tiltDeg } }, { data }) {
    const [x, y, z] = middleDirection(data);
    const across = -pole[1] * z * cosDeg(tiltDeg) - (pole[0] * y - pole[1] * x) * sinDeg(tiltDeg);
    return {
      scan: skyShift(-pole[0] * z * EARTH_RAD_PER_S),
      cross: constant(across * EARTH_RAD_PER_S),
      turn: constant(-pole[2] * EARTH_RAD_PER_S),
    };
  },
};
