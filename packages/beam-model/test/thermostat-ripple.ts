// A term that the product does not have, to show what a new one takes.
import { near } from '@driftbeam/solver';
import { bySample } from '../src/terms/bases';
import type { AntennaTerm } from '../src/terms/term';

export const THERMOSTAT_PERIOD_S = 700;

export const thermostatRipple: AntennaTerm = {
  name: "ripple from a receiver's thermostat",
  unit: 'share of the background',
  belongsTo: 'antenna',
  origin: 'Made up for a test',
  priors: () => [near(0, 0.1)],
  effects: () => ({
    background: bySample(({ tau, halfSpanS }, i) => Math.sin((2 * Math.PI * tau[i] * halfSpanS) / THERMOSTAT_PERIOD_S)),
  }),
};
