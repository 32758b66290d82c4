import { cosDeg, sinDeg } from '@driftbeam/core';
import { near } from '@driftbeam/solver';
import { scaled } from '../antennas/sky-frame';
import { middleDirection } from '../observations/observations';
import { constant, skyShift } from './bases';
import type { Pass, Setting } from './setting';
import type { Effects, PassTerm } from './term';

/** The Earth's rate of rotation (IERS Conventions 2010). */
export const EARTH_RAD_PER_S = 7.292115e-5;

/** Stamps that are a second ahead: the sky's rotation about the pole, as a shift in scan and cross and a turn. */
export function skyRotation({ antenna: { tiltDeg } }: Setting, { data }: Pass): Effects {
  if (!data.frame) return {};
  const [x, y, z] = middleDirection(data);
  const rate = scaled(data.frame.pole, data.frame.handedness * EARTH_RAD_PER_S);
  return {
    scan: skyShift(-rate[0] * z),
    cross: constant(-rate[1] * z * cosDeg(tiltDeg) - (rate[0] * y - rate[1] * x) * sinDeg(tiltDeg)),
    turn: constant(-rate[2]),
  };
}

export const passClock: PassTerm = {
  name: "a pass's clock",
  unit: 's',
  belongsTo: 'pass',
  origin: 'Held. It is set free only to ask what the pass alone says',
  count: ({ antenna }) => Number(antenna.passShowsBothAxes),
  priors: () => [near(0, 0)],
  effects: skyRotation,
};
