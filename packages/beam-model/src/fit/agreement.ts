// Whether the passes agree about the beam, and how much they scatter.
import { extent, groupBy, median, robustSigma, sum } from '@driftbeam/numerics';
import type { Estimate } from '@driftbeam/solver';
import type { BandModel } from './band-model';
import { driftAxisOf, type PassEstimate, placeAllowance, SOUND_SHARE } from './pass-estimate';
import { pooledSigma } from './pooled-sigma';

const { abs, hypot, max, sqrt } = Math;

/** UT1 - UTC and stamps cut to the second each make up to a second. */
const CLOCK_ALLOWANCE_S = 2;
/** Chance passes this once in 16,000 tests. */
const DISAGREEMENT_SIGMAS = 4;
/** From this many passes of a source on, their own scatter is known to a third, and widens the allowance. */
const MIN_PASSES_FOR_SCATTER = 6;

export type Aspect = keyof PassEstimate;

/** Passes that look at the same part of the law, so that they should agree whatever the law is. */
export function peerGroups({ passes }: BandModel): number[][] {
  const trusted = [...passes.keys()].filter((p) => !passes[p].outlier);
  return [...groupBy(trusted, (p) => `${passes[p].data.channels[0].feed} ${passes[p].source}`).values()];
}

export interface Disagreement {
  pass: number;
  /** How far the pass is from its peers, or from the solution if it has none, in each aspect. */
  deviations: Record<Aspect, Estimate>;
  aspects: Aspect[];
  sigmas: number;
  peers: number[];
}

/** The passes that disagree, the worst first. */
export function findDisagreements(model: BandModel, estimates: readonly PassEstimate[]): Disagreement[] {
  if (model.passes.length < 2) return [];
  const allowances = {
    scan: placeAllowance(model, 'scan'),
    cross: placeAllowance(model, 'cross'),
    width: SOUND_SHARE,
    clock: CLOCK_ALLOWANCE_S,
  };
  const all = Object.keys(allowances) as Aspect[];
  const found = peerGroups(model).flatMap((group) => {
    const judges = all.map((aspect) => {
      const known = group.map((p) => estimates[p][aspect]).filter((estimate) => !Number.isNaN(estimate.value));
      const values = known.map((estimate) => estimate.value);
      const centre = group.length > 1 ? median(values) : 0;
      // The centre has an error too. Two passes each lie half their difference from it, which then counts double.
      const share = known.length === 2 ? 0.5 : 1;
      const centreSigma =
        group.length > 1 ? median(known.map((estimate) => estimate.sigma)) / sqrt(known.length - 1 || 1) : 0;
      const scatter = known.length >= MIN_PASSES_FOR_SCATTER ? robustSigma(values, centre) : 0;
      return ({ value, sigma }: Estimate): Estimate => ({
        value: (value - centre) / share,
        sigma: max(scatter, hypot(sigma, centreSigma, allowances[aspect] / sqrt(share))),
      });
    });
    // Among many passes, a few reach any fixed limit by chance.
    const limit = DISAGREEMENT_SIGMAS + 0.4 * Math.log10(max(1, model.passes.length / 3));
    return group.map((pass): Disagreement => {
      const deviations = Object.fromEntries(
        all.map((aspect, k) => [aspect, judges[k](estimates[pass][aspect])]),
      ) as PassEstimate;
      const sigmasOf = (aspect: Aspect): number => abs(deviations[aspect].value) / deviations[aspect].sigma;
      return {
        pass,
        deviations,
        aspects: all.filter((aspect) => sigmasOf(aspect) > limit),
        sigmas: extent(all.map(sigmasOf))[1],
        peers: group,
      };
    });
  });
  return found.filter(({ aspects }) => aspects.length > 0).sort((a, b) => b.sigmas - a.sigmas);
}

/**
 * The scatter of the passes' shifts beyond their own errors, by the method of moments, pooled with the usual one. Where it is
 * clearly larger than that, the cause is another and few passes give a poor estimate, so it is widened as Student's t requires.
 */
export function shiftScatter(
  model: BandModel,
  estimates: readonly PassEstimate[],
  usual: number,
): { seen: number; sigma: number } {
  let [excess, freedom, leverage] = [0, 0, 0];
  for (const peers of peerGroups(model)) {
    for (const [axis, group] of groupBy(peers, (p) => driftAxisOf(model, p))) {
      const shifts = group.map((p) => estimates[p][axis]).filter((shift) => !Number.isNaN(shift.value));
      if (shifts.length < 2) continue;
      const weights = shifts.map((shift) => shift.sigma ** -2);
      const mean = sum(shifts.map((shift, i) => shift.value * weights[i])) / sum(weights);
      excess += sum(shifts.map((shift, i) => (shift.value - mean) ** 2 * weights[i])) - (shifts.length - 1);
      freedom += shifts.length - 1;
      leverage += sum(weights) - sum(weights.map((weight) => weight * weight)) / sum(weights);
    }
  }
  if (freedom === 0) return { seen: 0, sigma: usual };
  const seen = sqrt(max(0, excess) / leverage);
  const unusual = excess > 2 * sqrt(2 * freedom) && (seen / usual) ** 2 > 1 + 3 * sqrt(2 / freedom);
  // Passes that are less sure than the usual scatter say little of it.
  const told = freedom / (1 + freedom / (leverage * usual ** 2)) ** 2;
  // The 97.5 % point of Student's t over that of the normal distribution, by Fisher's expansion.
  const studentOverNormal = 1 + 1.21 / freedom + 1.44 / freedom ** 2 + 1.4 / freedom ** 3;
  return { seen, sigma: unusual ? seen * studentOverNormal : pooledSigma(usual, told * seen ** 2, told) };
}
