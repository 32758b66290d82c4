// What each pass alone says of the beam's place and width, and whether the passes agree.
import { type Axis, cosDeg, sinDeg } from '@driftbeam/core';
import {
  errorModes,
  extent,
  factorInPlace,
  groupBy,
  median,
  robustSigma,
  solveLower,
  solveUpper,
  sum,
} from '@driftbeam/numerics';
import type { Run } from './blur';
import { ownTerms, packColumns, stretchColumn } from './columns';
import { Elimination, newReduction, reduce } from './eliminate';
import { type BandModel, OWN, type PassModel } from './model';
import type { PassEquations } from './equations';
import { ownPriors } from './priors';

const { abs, hypot, max, min, sqrt } = Math;

export const EARTH_RAD_PER_S = 7.292115e-5;
/** The ionosphere moves a source by about this much at 150 MHz, and less as the square of the frequency. */
const IONOSPHERE_DEG = 1 / 60;
/** What passes of a sound antenna may differ by, beyond their errors: in place as a share of the width, and in width. */
const PLACE_ALLOWANCE = 0.02;
const WIDTH_ALLOWANCE = 0.02;
const CLOCK_ALLOWANCE_S = 2;
const DISAGREEMENT_SIGMAS = 4;
/** From this many passes of a source on, their own scatter widens the allowance. */
const MIN_PASSES_FOR_SCATTER = 6;

export interface Estimate {
  value: number;
  sigma: number;
}

/** Shifts are direction cosines, and `width` is the ratio less 1. `clock` is how many seconds the stamps are ahead. */
export type Opinion = Record<Axis | 'width' | 'clock', Estimate>;
export type Aspect = keyof Opinion;

const UNKNOWN: Estimate = { value: NaN, sigma: NaN };

export const ionosphereShift = ({ band }: BandModel): number =>
  sinDeg(IONOSPHERE_DEG * min(25, (150 / band.band_mhz) ** 2));

/** The axis along which a pass crosses the beam. */
export const driftAxis = (model: BandModel, { data }: PassModel): Axis =>
  model.law || data.travel.scan > data.travel.cross ? 'scan' : 'cross';

export const placeAllowance = (model: BandModel, axis: Axis): number =>
  hypot(ionosphereShift(model), PLACE_ALLOWANCE * model.widths[axis]);

/** What stamps that are one second ahead do: the sky's rotation, as a shift in scan and cross and a turn. */
function clockColumn({ antenna }: BandModel, { data }: PassModel): Run | undefined {
  if (antenna.kind === 'pointed') return undefined;
  const [x, y, z] = [data.x, data.y, data.z].map((cosines) => cosines[cosines.length >> 1]);
  const { latitude_deg } = antenna.site;
  const pole = [
    cosDeg(latitude_deg) * sinDeg(antenna.turn_deg),
    cosDeg(latitude_deg) * cosDeg(antenna.turn_deg),
    sinDeg(latitude_deg),
  ];
  const crossRate = -pole[1] * z * cosDeg(antenna.tilt_deg) - (pole[0] * y - pole[1] * x) * sinDeg(antenna.tilt_deg);
  return { first: OWN.scanShift, weights: [-pole[0] * z, crossRate, -pole[2]].map((rate) => rate * EARTH_RAD_PER_S) };
}

export function opinionOf(model: BandModel, pass: PassModel, equations: PassEquations): Opinion {
  // With the beam fixed, one more parameter is set free beside the pass's own.
  const ask = (
    column: Run,
    shiftSigmas: [number, number],
    bound: number,
  ): { extra: Estimate; own(index: number): Estimate } | undefined => {
    const split = {
      own: ownTerms(model, pass),
      priors: ownPriors(model, pass, shiftSigmas),
      others: packColumns([column]),
    };
    const reduction = newReduction(split.own.length, 1);
    if (!reduce(equations.normal, split, reduction)) return undefined;
    const elimination = new Elimination(split, reduction);
    const normal = Float64Array.of(1 / bound ** 2);
    elimination.addTo(normal);
    if (!factorInPlace(normal, 1)) return undefined;
    const pull = elimination.pull(equations.gradient, pass.own);
    const step = pull.others;
    solveUpper(normal, solveLower(normal, step));
    const modes = errorModes(normal, 1);
    const ownStep = pull.ownStep(step);
    return {
      extra: { value: step[0], sigma: modes[0][0] },
      own: (index) => ({ value: pass.own[index] + ownStep[index], sigma: sqrt(elimination.variance(index, modes)) }),
    };
  };
  const axis = driftAxis(model, pass);
  // Across a pointed antenna's drift, a shift cannot be told from a change of height.
  const seen = (other: Axis): boolean =>
    model.band[`${other}_form`] !== 'unmeasured' && (other === axis || model.law !== undefined);
  const place = ask(
    stretchColumn(model, pass, axis),
    [seen('scan') ? model.widths.scan : 0, seen('cross') ? model.widths.cross : 0],
    1,
  );
  const column = clockColumn(model, pass);
  const timing =
    column && !pass.adrift
      ? ask(column, [placeAllowance(model, 'scan'), placeAllowance(model, 'cross')], 1000)
      : undefined;
  // A pass is set against the beam itself, not against its source's view of it.
  const plus = (estimate: Estimate, block: number): Estimate => ({
    ...estimate,
    value: estimate.value + model.shared[block + pass.sourceIndex],
  });
  return {
    scan: (seen('scan') && place?.own(OWN.scanShift)) || UNKNOWN,
    cross: plus((seen('cross') && place?.own(OWN.crossShift)) || UNKNOWN, model.layout.crossShifts),
    width: plus(place?.extra ?? UNKNOWN, model.layout.stretches),
    clock: timing?.extra ?? UNKNOWN,
  };
}

/** Passes that look at the same part of the law, so that they should agree whatever the law is. */
export function peerGroups({ passes }: BandModel): number[][] {
  const trusted = [...passes.keys()].filter((p) => !passes[p].adrift);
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
export function findDisagreements(model: BandModel, opinions: readonly Opinion[]): Disagreement[] {
  if (model.passes.length < 2) return [];
  const allowances = {
    scan: placeAllowance(model, 'scan'),
    cross: placeAllowance(model, 'cross'),
    width: WIDTH_ALLOWANCE,
    clock: CLOCK_ALLOWANCE_S,
  };
  const all = Object.keys(allowances) as Aspect[];
  const found = peerGroups(model).flatMap((group) => {
    const judges = all.map((aspect) => {
      const known = group.map((p) => opinions[p][aspect]).filter((estimate) => !Number.isNaN(estimate.value));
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
        all.map((aspect, k) => [aspect, judges[k](opinions[pass][aspect])]),
      ) as Opinion;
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
 * The scatter of the passes' shifts beyond their own errors, by the method of moments, or undefined if no source
 * was seen twice. Few passes give a poor estimate, so a clear scatter is widened as Student's t requires.
 */
export function shiftScatter(model: BandModel, opinions: readonly Opinion[]): number | undefined {
  let [excess, freedom, leverage] = [0, 0, 0];
  for (const peers of peerGroups(model)) {
    for (const [axis, group] of groupBy(peers, (p) => driftAxis(model, model.passes[p]))) {
      const shifts = group.map((p) => opinions[p][axis]).filter((shift) => !Number.isNaN(shift.value));
      if (shifts.length < 2) continue;
      const weights = shifts.map((shift) => shift.sigma ** -2);
      const mean = sum(shifts.map((shift, i) => shift.value * weights[i])) / sum(weights);
      excess += sum(shifts.map((shift, i) => (shift.value - mean) ** 2 * weights[i])) - (shifts.length - 1);
      freedom += shifts.length - 1;
      leverage += sum(weights) - sum(weights.map((weight) => weight * weight)) / sum(weights);
    }
  }
  if (freedom === 0) return undefined;
  const studentOverNormal = 1 + 1.21 / freedom + 1.44 / freedom ** 2 + 1.4 / freedom ** 3;
  return sqrt(max(0, excess) / leverage) * (excess > 2 * sqrt(2 * freedom) ? studentOverNormal : 1);
}
