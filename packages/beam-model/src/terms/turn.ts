import { RAD_PER_DEG } from '@driftbeam/core';
import { near } from '@driftbeam/solver';
import { constant } from './bases';
import type { Setting } from './setting';
import type { AntennaTerm, PassTerm } from './term';

const FREE_RAD = 5 * RAD_PER_DEG;

const count = ({ antenna }: Setting): number => Number(Number.isFinite(antenna.turnDeg));

export const turn: AntennaTerm = {
  name: 'array azimuth',
  unit: 'rad',
  belongsTo: 'antenna',
  origin: 'In effect free where the sources fix it, and otherwise held',
  count,
  priors: ({ assumptions }) => [near(0, assumptions.turnIsFree ? FREE_RAD : 0)],
  effects: () => ({ turn: constant(1) }),
};

export const passTurn: PassTerm = {
  name: "a pass's turn",
  unit: 'rad',
  belongsTo: 'pass',
  origin: 'Held, but free for an outlier: a wrong clock looks like a turn and a shift',
  count,
  priors: (_, { outlier }) => [near(0, outlier ? FREE_RAD : 0)],
  effects: () => ({ turn: constant(1) }),
};
