// The course of one band's fit: solve, compare the passes, set the priors that follow from that, and solve again.
import { asinDeg, DEG_PER_RAD, sinDeg, type StageContext } from '@driftbeam/core';
import { extent, groupBy, sigmaOf } from '@driftbeam/numerics';
import {
  type Disagreement,
  driftAxis,
  EARTH_RAD_PER_S,
  findDisagreements,
  ionosphereShift,
  type Opinion,
  opinionOf,
  peerGroups,
  placeAllowance,
  shiftScatter,
} from './agreement';
import type { Crew } from './crew';
import type { PassEquations } from './equations';
import type { BandModel } from './model';
import { type Solved, Solver } from './solver';

/** A turn tilts each pass's stretch of the law, which shows only against passes at least this far off in scan angle. */
const MIN_SCAN_SPAN_DEG = 5;
/** A turn less sure than this is no better than a survey's, and is held. */
const MAX_TURN_SIGMA_DEG = 0.2;
/** Until their scatter is known, the shifts of repeated passes may be this many allowances. */
const LOOSE_SHIFT_ALLOWANCES = 3;
/** Passes of a scanned beam can be compared this far from the solution, as what is left is far inside their allowances. */
const NEAR_ENOUGH_SIGMAS = 3;
/** A source whose beam differs from the others' by more than this share of a width earns a warning. */
const MAX_SOURCE_DIFFERENCE = 0.02;
/** Residuals that raise the variances by more than this are not noise. */
const POOR_FIT_INFLATION = 25;

export interface FitOptions {
  turn: 'auto' | 'held';
  pass_shift_arcmin: number;
  max_iterations: number;
}

export interface FittedBand extends Solved {
  model: BandModel;
  opinions: Opinion[];
  /** Why the turn is held; empty if it is not. */
  turnReason: string;
}

function reasonToHoldTurn(model: BandModel, options: FitOptions): string {
  if (!model.law) return model.band.turn_reason;
  if (options.turn === 'held') return 'the options hold it';
  const [low, high] = extent(
    model.passes.flatMap(({ data, adrift }) => (adrift ? [] : [asinDeg(data.y[data.y.length >> 1])])),
  );
  if (high - low < MIN_SCAN_SPAN_DEG)
    return 'it takes sources at different scan angles to tell a turn from the slope of the law';
  return model.band.cross_form === 'unmeasured'
    ? 'too few channels trace the broad side of the beam, whose slope would pass for a turn'
    : '';
}

function describe(
  model: BandModel,
  { pass, deviations, aspects, peers }: Disagreement,
  label: (pass: string) => string,
): string {
  const { scan, cross, width, clock } = deviations;
  const parts = aspects.flatMap((aspect) => {
    if (aspect === 'clock') return [];
    if (aspect === 'width')
      return `is ${Math.abs(100 * width.value).toFixed(0)} % ${width.value > 0 ? 'wider' : 'narrower'}`;
    return `lies ${asinDeg(deviations[aspect].value).toFixed(3)}° off in ${aspect} angle`;
  });
  if (parts.length === 0) parts.push(`lies ${asinDeg(scan.value).toFixed(3)}° off in scan angle`);
  // A source crosses a pointed beam towards the west, at the sky's rate or slower.
  const alongDrift = !model.law && driftAxis(model, model.passes[pass]) === 'cross' && aspects.includes('cross');
  const aheadS = aspects.includes('clock') ? clock.value : alongDrift ? -cross.value / EARTH_RAD_PER_S : NaN;
  const cause = Number.isNaN(aheadS)
    ? 'Check its clock, and whether the ionosphere or the antenna was disturbed.'
    : `A clock that is ${alongDrift ? 'at least' : 'about'} ${Math.abs(aheadS).toFixed(0)} s ${aheadS > 0 ? 'ahead' : 'behind'} would do that.`;
  const against =
    peers.length > 1 ? `the other pass${peers.length > 2 ? 'es' : ''} of its source` : 'the joint solution';
  return `${label(model.passes[pass].data.name)} disagrees with ${against}: its beam ${parts.join(' and ')}. ${cause}`;
}

/** Warns of each pass that disagrees, and sets adrift those that most of their peers outvote. False if a lone one disagrees. */
function judgePasses(
  model: BandModel,
  opinions: readonly Opinion[],
  label: (pass: string) => string,
  warn: StageContext['warn'],
): boolean {
  const disagreements = findDisagreements(model, opinions);
  for (const disagreement of disagreements) {
    const { pass, peers, aspects } = disagreement;
    // A pass with no peers pulls the solution towards itself, and the other passes then seem off too.
    if (peers.length === 1 && disagreement !== disagreements.find((other) => other.peers.length === 1)) continue;
    const outvoted = disagreements.filter((other) => other.peers === peers).length < peers.length / 2;
    model.passes[pass].adrift = outvoted && aspects.some((aspect) => aspect !== 'width');
    const outcome = model.passes[pass].adrift ? 'Its pointing is not used.' : 'It stays in the fit, and may bias it.';
    warn('pass-disagrees', `${describe(model, disagreement, label)} ${outcome}`);
  }
  return disagreements.every(({ peers }) => peers.length > 1);
}

/** Passes are compared with their peers, so a fault that all passes of one source share shows only here. */
function judgeSources({ layout, shared, passes, widths }: BandModel, warn: StageContext['warn']): void {
  for (const [source, [{ sourceIndex }]] of groupBy(passes, (pass) => pass.source)) {
    const [stretch, shift] = [shared[layout.stretches + sourceIndex], shared[layout.crossShifts + sourceIndex]];
    if (Math.max(Math.abs(stretch), Math.abs(shift) / widths.cross) < MAX_SOURCE_DIFFERENCE) continue;
    warn(
      'source-disagrees',
      `${source} sees the beam ${Math.abs(100 * stretch).toFixed(1)} % ${stretch > 0 ? 'wider' : 'narrower'} than the result, and ${asinDeg(shift).toFixed(2)}° off in cross angle, ` +
        "which the error bars leave out. Check the source's size and the clock, or calibrate the sources apart.",
    );
  }
}

/** `label` names a pass for the user. */
export async function fitBand(
  model: BandModel,
  crew: Crew,
  options: FitOptions,
  label: (pass: string) => string,
  { warn, progress }: Pick<StageContext, 'warn' | 'progress'>,
): Promise<FittedBand> {
  const solver = new Solver(model, crew, options.max_iterations, progress);
  const statedShift = sinDeg(options.pass_shift_arcmin / 60);
  const repeated = peerGroups(model).some((group) => group.length > 1);
  const looseShift = LOOSE_SHIFT_ALLOWANCES * placeAllowance(model, driftAxis(model, model.passes[0]));
  model.shiftSigma = Math.max(statedShift, repeated ? looseShift : 0);
  let turnReason = reasonToHoldTurn(model, options);
  model.turnIsFree = turnReason === '';
  const opinionsAt = (equations: readonly PassEquations[]): Opinion[] =>
    model.passes.map((pass, p) => opinionOf(model, pass, equations[p]));

  const first = model.law && (repeated || model.turnIsFree) ? undefined : await solver.solve();
  const opinions = opinionsAt(first?.equations ?? (await solver.approach(NEAR_ENOUGH_SIGMAS)));
  // The passes are judged first, since a source's own parameters would take up the fault of its only pass.
  model.sourcesMayDiffer = judgePasses(model, opinions, label, warn) && model.turnIsFree;
  const scatter = shiftScatter(model, opinions);
  // A pointed beam has no law to carry a common shift, and much freedom here would let its profiles slide.
  if (repeated) model.shiftSigma = Math.max(statedShift, Math.min(scatter ?? 0, model.law ? Infinity : looseShift));
  let solved = first && !repeated ? first : await solver.solve();
  if (model.turnIsFree && sigmaOf(solved.modes, (mode) => mode[0]) * DEG_PER_RAD > MAX_TURN_SIGMA_DEG) {
    turnReason = 'these passes cannot tell a turn from the slope of the law';
    model.turnIsFree = false;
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
  return { ...solved, model, opinions: solved === first ? opinions : opinionsAt(solved.equations), turnReason };
}
