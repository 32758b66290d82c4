// Where each term's parameters lie. A slot is one term's parameters for one owner.
import { groupBy, sum } from '@driftbeam/numerics';
import type { Prior, PriorChoice } from '@driftbeam/solver';
import type { Pass, Setting } from '../terms/setting';
import type { Term } from '../terms/term';

export interface Slot {
  term: Term;
  /** For a source's slot, its place among the sources. */
  source?: number;
  first: number;
  count: number;
  start: ArrayLike<number>;
  /** They count from the slot's start. */
  priors(values: Float64Array): Prior[];
  candidates?(): PriorChoice['candidates'];
}

/** A gauge is this much tighter than what the priors leave of the mean that it holds. */
const GAUGE_TIGHTENING = 0.01;

interface Owned<Owner> {
  count?(setting: Setting, owner: Owner): number;
  start?(setting: Setting, owner: Owner): ArrayLike<number>;
  priors(setting: Setting, owner: Owner, values: Float64Array): Prior[];
  candidates?(setting: Setting, owner: Owner): PriorChoice['candidates'];
}

export const causeOf = ({ cause, name }: Term): string => cause ?? name;

/** A term's priors with its cause, for a slot that starts at `offset`. All have the same fields, which keeps the solver's loops quick. */
function caused(term: Term, priors: readonly Prior[], offset = 0): Prior[] {
  const cause = causeOf(term);
  return priors.map(({ first, weights, value, sigma, trueSigma }) => ({
    first: offset + first,
    weights,
    value,
    sigma,
    cause,
    trueSigma,
  }));
}

function slotOf<Owner>(term: Term & Owned<Owner>, setting: Setting, owner: Owner, usualCount = 1): Omit<Slot, 'first'> {
  const owned: Owned<Owner> = term;
  const count = owned.count?.(setting, owner) ?? usualCount;
  const { candidates } = owned;
  let listed: PriorChoice['candidates'] | undefined;
  return {
    term,
    count,
    start: (count > 0 && owned.start?.(setting, owner)) || [],
    priors: (values) => owned.priors(setting, owner, values),
    candidates:
      candidates &&
      (() => (listed ??= candidates(setting, owner).map((one) => ({ ...one, priors: caused(term, one.priors) })))),
  };
}

function placed(slots: readonly Omit<Slot, 'first'>[], first: number): Slot[] {
  return slots.filter(({ count }) => count > 0).map((slot) => ({ ...slot, first: (first += slot.count) - slot.count }));
}

/** The slots of the antenna and the sources, from `first` on. */
export function sharedSlots(terms: readonly Term[], setting: Setting, first: number): Slot[] {
  const slots = terms.flatMap((term) => {
    if (term.belongsTo === 'antenna') return [slotOf(term, setting, undefined)];
    if (term.belongsTo !== 'source') return [];
    return setting.sources.map((owner, source) => ({ ...slotOf(term, setting, owner), source }));
  });
  return placed(slots, first);
}

export function ownSlots(terms: readonly Term[], setting: Setting, pass: Pass): Slot[] {
  const slots = terms.flatMap((term) => {
    if (term.belongsTo === 'antenna' || term.belongsTo === 'source') return [];
    const slot = slotOf(term, setting, pass, term.belongsTo === 'channel' ? pass.data.channels.length : 1);
    if (!term.learnsScale) return [slot];
    const scaled = (prior: Prior): Prior => ({ ...prior, sigma: prior.sigma * (pass.noise.learnt[term.name] ?? 1) });
    return [{ ...slot, priors: (values: Float64Array) => slot.priors(values).map(scaled) }];
  });
  return placed(slots, 0);
}

export const valuesIn = ({ first, count }: Pick<Slot, 'first' | 'count'>, parameters: Float64Array): Float64Array =>
  parameters.subarray(first, first + count);

/** The starting values of some slots, after those that come before them. */
export function startOf(slots: readonly Slot[], before: ArrayLike<number> = []): Float64Array {
  const parameters = new Float64Array(before.length + sum(slots.map(({ count }) => count)));
  parameters.set(before);
  for (const { first, start } of slots) parameters.set(start, first);
  return parameters;
}

function meanGauge(priors: readonly Prior[]): Prior {
  const precision = sum(priors.map(({ sigma }) => sigma ** -2));
  const weights = priors.map(({ sigma }) => sigma ** -2 / precision);
  return { first: priors[0].first, weights, value: 0, sigma: GAUGE_TIGHTENING / Math.sqrt(precision) };
}

export function priorsOf(slots: readonly Slot[], parameters: Float64Array): Prior[] {
  return [...groupBy(slots, (slot) => slot.term)].flatMap(([term, own]) => {
    const priors = own.flatMap((slot) => caused(term, slot.priors(valuesIn(slot, parameters)), slot.first));
    return term.belongsTo === 'source' && term.differencesOnly ? [...priors, meanGauge(priors)] : priors;
  });
}
