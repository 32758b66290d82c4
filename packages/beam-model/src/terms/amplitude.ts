import { near } from '@driftbeam/solver';
import { constant } from './bases';
import type { PassTerm, SourceTerm } from './term';

/** A factor of 20 either way: a logarithm with this scatter is in effect free. */
export const FREE_AMPLITUDE_SIGMA = 3;

export const sourceLevel: SourceTerm = {
  name: "a source's strength",
  unit: 'ln of its share of the background',
  belongsTo: 'source',
  origin: 'Damped about where it stands, which fixes what the passes leave open and pulls it nowhere',
  start: (_, { peakExcess }) => [Math.log(peakExcess)],
  priors: (_setting, _source, [level]) => [near(0, FREE_AMPLITUDE_SIGMA, level)],
  effects: () => ({ strength: constant(1) }),
};

export const passAmplitude: PassTerm = {
  name: "a pass's amplitude",
  unit: "ln of its share of its source's",
  belongsTo: 'pass',
  origin: "Free, or the option amplitude_scatter where only the passes' heights trace the beam",
  start: ({ sources }, { source, peakExcess }) => [Math.log(peakExcess / sources[source].peakExcess)],
  priors: ({ assumptions }) => [near(0, assumptions.amplitudeSigma)],
  effects: () => ({ strength: constant(1) }),
};
