// A term is one physical effect: some parameters, their prior, and how they move a quantity of each sample.
//
//   power = exp(gain) · (background · exp(backgroundScale) + exp(strength) · shape(u, v))
//   u = (feed · along(turn) − scan) · exp(scanScale)        v = (across(turn) − cross) · exp(crossScale)
//
// Each quantity is its nominal value plus the sum of the terms' parameters, each times its basis.
import type { Prior, PriorChoice, Run } from '@driftbeam/solver';
import type { ChannelLevel, Observations } from '../observations/observations';
import type { FitSource, Pass, Setting } from './setting';

/** `turn` is in radians about the vertical. `scan` and `cross` are the beam's place, as direction cosines. */
export const QUANTITIES = [
  'turn',
  'scan',
  'cross',
  'scanScale',
  'crossScale',
  'strength',
  'background',
  'backgroundScale',
  'gain',
] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** A basis that is the same for all samples of a channel. It gives the weights of the parameters. */
export interface ChannelBasis {
  ofChannel(channel: ChannelLevel, index: number): Run;
}

/** A basis that changes from sample to sample, and touches `width` of the parameters in each. */
export interface SampleBasis {
  width: number;
  /** Writes the weights, sample after sample. If the term has more than `width` parameters, `columns` takes their indices, ascending. */
  write(data: Observations, weights: Float64Array, columns: Int32Array): void;
}

export type Effects = Partial<Record<Quantity, ChannelBasis | SampleBasis>> & {
  /** For a term that changes the shape itself: the coefficient that each parameter adds to, and by what weight. */
  coefficients?: readonly { index: number; weight: number }[];
};

interface TermOf<Kind, Owner> {
  name: string;
  unit: string;
  /** What the error budget calls its prior's share; by default its name. */
  cause?: string;
  belongsTo: Kind;
  /** Where its prior comes from. */
  origin: string;
  /** The parameters that one owner has: by default 1. With 0 the term is left out. */
  count?(setting: Setting, owner: Owner): number;
  /** By default 0. */
  start?(setting: Setting, owner: Owner): ArrayLike<number>;
  /** They count from the owner's first parameter. `values` are the parameters as they stand. */
  priors(setting: Setting, owner: Owner, values: Float64Array): Prior[];
  effects(setting: Setting, pass: Pass): Effects;
}

interface SharedTermOf<Kind, Owner> extends TermOf<Kind, Owner> {
  /** Set if its true value differs from one observation to the next, as that of every pass's term does. */
  changes?: true;
  /** Further priors, of which the data choose. */
  candidates?(setting: Setting, owner: Owner): PriorChoice['candidates'];
}

export type AntennaTerm = SharedTermOf<'antenna', undefined>;
export type SourceTerm = SharedTermOf<'source', FitSource> & {
  /** For one parameter a source: holds their weighted mean at 0, so that the beam keeps what the sources share. */
  differencesOnly?: true;
};
/** A term that belongs to a channel has one parameter for each channel of each pass. */
export type PassTerm = TermOf<'pass' | 'channel', Pass> & {
  /** Set if each pass learns a factor for the sigmas of its priors. */
  learnsScale?: true;
  /** The most that this factor may be. */
  mostScale?: number;
};
export type Term = AntennaTerm | SourceTerm | PassTerm;
