// Finds the steps, the trend and the lone results that a figure's values need, beside their common value.
import { maxBy } from '@driftbeam/numerics';
import { type Nuisance, Regression } from './regression';
import { scatterOf, sigmasGiven, thresholdFor } from './significance';
import type { Measured, Scatter } from './types';

const DAY_S = 86_400;
/** Results closer than this are of one time, and no step is put between them. */
export const SAME_TIME_S = 600;
/** A source comes back after 23 h 56 min, so results within this are of one date. */
export const ONE_DATE_S = 23 * 3600;
/** So few results cannot tell their own scatter from changes, and are judged by their error bars alone. */
const MOST_TERMS = 4;
/** A longer series may have one term for this many results. */
const RESULTS_PER_TERM = 10;
/** A change point's 95 % interval is where χ² is within this of its least (Siegmund, 1988). */
const STEP_INTERVAL_CHI_SQUARED = 7.35;

export interface Term {
  kind: 'step' | 'trend' | 'outlier';
  /** The first value after a step, or the lone one. */
  at: number;
  basis: number[];
}

export interface Values {
  data: readonly Measured[];
  nuisances: readonly Nuisance[];
  /** In ascending order. Absent for results side by side. */
  timesUnixS?: readonly number[];
}

export function fitOf({ data, nuisances }: Values, terms: readonly Term[], without?: Nuisance): Regression {
  return new Regression(data, nuisances, [data.map(() => 1), ...terms.map(({ basis }) => basis)], without);
}

export function scatterAbout(values: Values, terms: readonly Term[]): Scatter | null {
  const { chiSquared, degreesOfFreedom } = fitOf(values, terms);
  return scatterOf(chiSquared, degreesOfFreedom);
}

export const others = (terms: readonly Term[], term: Term): Term[] => terms.filter((other) => other !== term);

const sigmasOf = ({ value, sigma }: Measured): number => Math.abs(value) / sigma;

function candidatesOf({ data, timesUnixS: times }: Values): Term[] {
  const term = (kind: Term['kind'], at: number, cell: (i: number) => number | boolean): Term => ({
    kind,
    at,
    basis: data.map((_, i) => +cell(i)),
  });
  const last = data.length - 1;
  const lone = data.map((_, at) => term('outlier', at, (i) => i === at));
  if (!times) return lone;
  // The first result alone is an outlier. The latest alone is a step, until a later one says otherwise.
  const steps = times.flatMap((time, at) =>
    (at > 1 || at === last) && time - times[at - 1] > SAME_TIME_S ? term('step', at, (i) => i >= at) : [],
  );
  // Through two dates, a trend would only be another name for a step.
  const hasMiddle = times.some((time) => Math.min(time - times[0], times[last] - time) > ONE_DATE_S);
  const trend = hasMiddle ? [term('trend', 0, (i) => (times[i] - times[0]) / DAY_S)] : [];
  return [...steps, ...trend, ...(steps.at(-1)?.at === last ? lone.slice(0, last) : lone)];
}

function bestBeside(values: Values, terms: readonly Term[], candidates: readonly Term[]): [Term, sigmas: number] {
  const fit = fitOf(values, terms);
  const best = maxBy(candidates, ({ basis }) => sigmasOf(fit.estimate(basis)));
  return [best, sigmasOf(fit.estimate(best.basis))];
}

/** Adds terms to those given while the error bars call for them. */
function grow(values: Values, given: readonly Term[], candidates: readonly Term[], threshold: number): Term[] {
  const most = Math.max(MOST_TERMS, values.data.length / (values.timesUnixS ? RESULTS_PER_TERM : 2));
  const terms = [...given];
  while (terms.length < most && candidates.length > 0) {
    const [best, sigmas] = bestBeside(values, terms, candidates);
    if (sigmas <= threshold) break;
    terms.push(best);
    // An earlier term was chosen without this one, and may have stood for a part of it.
    for (let k = 0; k < terms.length - 1; k++) [terms[k]] = bestBeside(values, others(terms, terms[k]), candidates);
  }
  return terms;
}

/**
 * Terms are added while the error bars call for them, and then dropped while the scatter that is left does not.
 * Every candidate is a test, and `probability`, the chance of finding one where there is none, is shared among them.
 */
export function findChanges(values: Values, probability: number): Term[] {
  const candidates = candidatesOf(values);
  const threshold = thresholdFor(probability / candidates.length);
  // One term at a time, a shift that came and went looks like a few lone results. So one search starts with the steps.
  const steps = grow(
    values,
    [],
    candidates.filter(({ kind }) => kind === 'step'),
    threshold,
  );
  const found = (steps.length > 0 ? [[], steps] : [[]]).map((start) => grow(values, start, candidates, threshold));
  let terms = maxBy(found, (own) => -fitOf(values, own).chiSquared - own.length * threshold ** 2);
  while (terms.length > 0) {
    const inErrorBars = (term: Term): number => sigmasOf(fitOf(values, others(terms, term)).estimate(term.basis));
    const weakest = maxBy(terms, (term) => -inErrorBars(term));
    const scatter = values.timesUnixS ? scatterAbout(values, terms) : null;
    if (sigmasGiven(scatter, inErrorBars(weakest)) > threshold) break;
    terms = others(terms, weakest);
  }
  return terms.sort((a, b) => a.at - b.at);
}

/** The terms that would fit about as well in the place of one that was found, and that one. */
export function rivalsOf(values: Values, terms: readonly Term[], found: Term, widening: number): Term[] {
  const fit = fitOf(values, others(terms, found));
  const gain = ({ basis }: Term): number => (sigmasOf(fit.estimate(basis)) / widening) ** 2;
  const least = gain(found) - STEP_INTERVAL_CHI_SQUARED;
  return candidatesOf(values).filter((term) => gain(term) >= least);
}
