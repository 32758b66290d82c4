import { near } from '@driftbeam/solver';
import { legendreInTime } from './bases';
import type { PassTerm } from './term';

const SIGMAS = [0.015, 0.01, 0.007];

/** The background has a polynomial of its own, so this is the drift as the source alone shows it. */
export const gainDrift: PassTerm = {
  name: 'drift of the gain',
  unit: "share of the source's power",
  belongsTo: 'pass',
  origin: 'A working value: a receiver with no thermostat drifts by a per cent or two over a pass, mostly in a slope',
  count: () => SIGMAS.length,
  priors: () => SIGMAS.map((sigma, k) => near(k, sigma)),
  effects: () => ({ strength: legendreInTime(SIGMAS.length) }),
};
