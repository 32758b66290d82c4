import { RAD_PER_DEG } from '@driftbeam/core';
import { near } from '@driftbeam/solver';
import { constant } from './bases';
import type { Setting } from './setting';
import type { AntennaTerm, PassTerm } from './term';

/** In effect free: a description that is further off finds no transits. */
export const FREE_TURN_DEG = 5;

const count = ({ antenna }: Setting): number => Number(Number.isFinite(antenna.turnDeg));

export const turn: AntennaTerm = {
  name: 'array azimuth',
  unit: 'rad',
  cause: 'the array azimuth (turn)',
  belongsTo: 'antenna',
  origin: "The antenna's turn_sigma_deg. Where the sources cannot fix the turn it is held, and its error still counts",
  count,
  priors({ assumptions: { turnIsFree, turnSigmaDeg } }) {
    const prior = near(0, turnSigmaDeg * RAD_PER_DEG);
    return [turnIsFree ? prior : { ...near(0, 0), trueSigma: prior.sigma }];
  },
  effects: () => ({ turn: constant(1) }),
};

export const passTurn: PassTerm = {
  name: "a pass's turn",
  unit: 'rad',
  belongsTo: 'pass',
  origin: 'Held, but free for an outlier: a wrong clock looks like a turn and a shift',
  count,
  priors: (_, { outlier }) => [near(0, outlier ? FREE_TURN_DEG * RAD_PER_DEG : 0)],
  effects: () => ({ turn: constant(1) }),
};
