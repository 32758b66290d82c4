import { near } from '@driftbeam/solver';
import { constant } from './bases';
import type { PassTerm } from './term';

export const passWidth: PassTerm = {
  name: "a pass's width along its drift",
  unit: "ln of its share of the beam's",
  belongsTo: 'pass',
  origin: 'Held. It is set free only to ask what the pass alone says',
  priors: () => [near(0, 0)],
  effects: ({ antenna }, { data }) => ({ [`${antenna.driftAxis(data.travel)}Scale`]: constant(-1) }),
};
