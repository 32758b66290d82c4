// The course of one band's fit: solve, compare the passes, set the priors that follow from that, and solve again.
import { asinDeg, DEG_PER_RAD, sinDeg, type StageContext } from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';
import { type GroupEquations, sigmaOf, type Solved, Solver } from '@driftbeam/solver';
import { middleDirection } from '../observations/observations';
import { turn } from '../terms/turn';
import { peerGroups, shiftScatter } from './agreement';
import type { BandModel } from './band-model';
import { type Lineariser, problemOf } from './band-problem';
import { judgePasses, judgeSources } from './judge';
import { driftAxisOf, estimatePass, ionosphereShift, type PassEstimate, placeAllowance } from './pass-estimate';

// These five are working values. tools/coverage.mjs checks the error bars that follow from them.
/** A turn tilts each pass's stretch of the law, which shows only against passes at least this far off in scan angle. */
const MIN_SCAN_SPAN_DEG = 5;
/** A turn less sure than this is no better than a survey's, and is held. */
const MAX_TURN_SIGMA_DEG = 0.2;
/** Until their scatter is known, the shifts of repeated passes may be this many allowances. */
const LOOSE_SHIFT_ALLOWANCES = 3;
/** Passes of a scanned beam can be compared this far from the solution, as what is left is far inside their allowances. */
const NEAR_ENOUGH_SIGMAS = 3;
/** Residuals that raise the variances by more than this are not noise. */
const POOR_FIT_INFLATION = 25;

export interface FitOptions {
  turn: 'auto' | 'held';
  pass_shift_arcmin: number;
  max_iterations: number;
}

export interface FittedBand extends Solved {
  model: BandModel;
  estimates: PassEstimate[];
  /** Why the turn is held; empty if it is not. */
  turnReason: string;
}

function reasonToHoldTurn(model: BandModel, options: FitOptions): string {
  if (!model.slotOf(turn)) return model.band.turn_reason;
  if (options.turn === 'held') return 'the options hold it';
  const [low, high] = extent(
    model.passes.flatMap(({ data, outlier }) => (outlier ? [] : [asinDeg(middleDirection(data)[1])])),
  );
  if (high - low < MIN_SCAN_SPAN_DEG)
    return 'it takes sources at different scan angles to tell a turn from the slope of the law';
  return model.band.cross_form === 'unmeasured'
    ? "too few channels trace the wide plane's pattern, whose slope would pass for a turn"
    : '';
}

export function turnSigmaDeg(model: BandModel, { covariance }: Solved): number {
  const slot = model.slotOf(turn);
  return slot ? sigmaOf(covariance, (change) => change[slot.first]) * DEG_PER_RAD : NaN;
}

/** `label` names a pass for the user. */
export async function fitBand(
  model: BandModel,
  lineariser: Lineariser,
  options: FitOptions,
  label: (pass: string) => string,
  warn: StageContext['warn'],
): Promise<FittedBand> {
  const { assumptions } = model;
  const solver = new Solver(problemOf(model, lineariser), options.max_iterations);
  const statedShift = sinDeg(options.pass_shift_arcmin / 60);
  const repeated = peerGroups(model).some((group) => group.length > 1);
  const looseShift = LOOSE_SHIFT_ALLOWANCES * placeAllowance(model, driftAxisOf(model, 0));
  assumptions.shiftSigma = Math.max(statedShift, repeated ? looseShift : 0);
  let turnReason = reasonToHoldTurn(model, options);
  assumptions.turnIsFree = turnReason === '';
  const estimatesAt = (equations: readonly GroupEquations[]): PassEstimate[] =>
    equations.map((own, p) => estimatePass(model, p, own));

  const first = model.law && (repeated || assumptions.turnIsFree) ? undefined : await solver.solve();
  const estimates = estimatesAt(first?.equations ?? (await solver.approach(NEAR_ENOUGH_SIGMAS)));
  // The passes are judged first, since a source's own parameters would take up the fault of its only pass.
  assumptions.sourcesMayDiffer = judgePasses(model, estimates, label, warn) && assumptions.turnIsFree;
  const scatter = shiftScatter(model, estimates);
  // A pointed beam has no law to carry a common shift, and much freedom here would let its profiles slide.
  if (repeated)
    assumptions.shiftSigma = Math.max(statedShift, Math.min(scatter ?? 0, model.law ? Infinity : looseShift));
  let solved = first && !repeated ? first : await solver.solve();
  if (assumptions.turnIsFree && turnSigmaDeg(model, solved) > MAX_TURN_SIGMA_DEG) {
    turnReason = 'these passes cannot tell a turn from the slope of the law';
    assumptions.turnIsFree = false;
    solved = await solver.solve();
  }

  judgeSources(model, warn);
  if (
    scatter === undefined &&
    statedShift === 0 &&
    ionosphereShift(model) > 0.005 * Math.min(model.widths.scan, model.widths.cross)
  ) {
    warn(
      'single-pass',
      `The ionosphere can shift a whole pass by about ${asinDeg(ionosphereShift(model)).toPrecision(1)}°, which one pass of a source cannot ` +
        'show and the error bars leave out. Record more passes, or set joint-fit.pass_shift_arcmin.',
    );
  }
  for (const { data } of model.passes.filter(({ noise }) => noise.inflation > POOR_FIT_INFLATION)) {
    warn(
      'poor-fit',
      `The model leaves slow structure in ${label(data.name)}, and the error bars are widened for it. Look at the residuals.`,
    );
  }
  return { ...solved, model, estimates: solved === first ? estimates : estimatesAt(solved.equations), turnReason };
}
