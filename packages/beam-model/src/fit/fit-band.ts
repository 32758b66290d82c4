// The course of one band's fit: come near, look at the sky, compare the passes, set the priors that follow, and solve.
import { AXES, type Band, sinDeg, type SkyMap, type StageContext } from '@driftbeam/core';
import { type Solved, Solver } from '@driftbeam/solver';
import type { ErrorSource } from '../budget/budget';
import { type Doubts, judgeFit } from '../misfit/judge-fit';
import type { BeamShape } from '../shapes/beam-shape';
import { ionosphereAngle } from '../terms/ionosphere';
import { peerGroups, shiftScatter } from './agreement';
import { BandModel, type FitSetup } from './band-model';
import { describedBand } from './described-band';
import { type Lineariser, problemOf } from './band-problem';
import { errorsOf } from './errors';
import { reasonToHoldTurn, solveWithTurn } from './fit-turn';
import { judgePasses, judgeSky, judgeSources } from './judge';
import { driftAxisOf, estimatePass, type PassEstimate, placeAllowance } from './pass-estimate';
import { thermalDriftOf } from './seasons';
import { allowForSkyMisfit } from './sky-misfit';
import { isStructured, surveyViewer, withSky } from './structured-sky';

/** Usual gradients, of 0.1 to 1 TECU in 100 km, shift a source by 20″ rms at 154 MHz. Wander slower than a pass adds to that. */
const USUAL_SHIFT_ARCSEC = 26;
// The rest are working values. tools/coverage.mjs checks the error bars that follow from them.
/** Until their scatter is known, the shifts of repeated passes may be this many allowances. */
const LOOSE_SHIFT_ALLOWANCES = 3;
/** Those of a round beam may be this share of its width. */
const ROUND_SHIFT_WIDTHS = 0.005;
/** Passes can be compared this far from the solution, as what is left is far inside their allowances. */
const NEAR_ENOUGH_SIGMAS = 3;
/** A model that lacks the sky may never settle, and shows that it lacks it after this many steps. */
const STEPS_TO_SEE_SKY = 6;
/** So many more times a round beam's noise is learnt. */
const NOISE_ROUNDS = 2;
/**
 * A survey is seen through the beam anew until no width changes by more than this share. A round beam keeps a view that is
 * roughly right, and leaves the rest to the unknown sky: if a bright neighbour moved with every view, the source would follow it.
 */
const SETTLED = { share: 0.03, roundShare: 0.25, mostRounds: 5 };

export interface FitOptions {
  turn: 'auto' | 'held';
  pass_shift_arcmin: number;
  max_iterations: number;
}

export interface FitContext {
  lineariser: Lineariser;
  skyMaps: readonly SkyMap[];
  /** The fit at its start from another band's first estimates. */
  setUpFrom?(band: Band): FitSetup;
  /** Names a pass for the user. */
  label(pass: string): string;
  warn: StageContext['warn'];
}

export interface FittedBand extends Solved {
  model: BandModel;
  estimates: PassEstimate[];
  /** Of the shape and of the terms that the result states. */
  errors: ErrorSource[];
  /** Why the turn is held; empty if it is not. */
  turnReason: string;
  doubts: Doubts;
}

function areAlike(a: BeamShape, b: BeamShape): boolean {
  return AXES.every((axis) => {
    const [one, other] = [a.cut(axis).lobes, b.cut(axis).lobes];
    const [below, above] = [one.halfBelow - other.halfBelow, one.halfAbove - other.halfAbove];
    const change = a.centre
      ? (Math.abs(below) + Math.abs(above)) / SETTLED.roundShare
      : Math.abs(above - below) / SETTLED.share;
    return !(change > other.halfAbove - other.halfBelow);
  });
}

/** Brings the fit near its solution, with the sky's terms if it needs them. */
async function approach(
  start: BandModel,
  maxIterations: number,
  { lineariser, skyMaps, setUpFrom }: FitContext,
): Promise<[BandModel, Solver]> {
  const solverOf = (model: BandModel): Solver => new Solver(problemOf(model, lineariser), maxIterations);
  const passes = start.passes.map((pass) => ({ ...pass }));
  const plain = solverOf(start);
  const near = await plain.approach(NEAR_ENOUGH_SIGMAS, STEPS_TO_SEE_SKY);
  const structured = start.sources.map(
    ({ raDeg }, k) => (skyMaps.length > 0 && Number.isFinite(raDeg)) || isStructured(start, k),
  );
  if (!structured.includes(true)) {
    if (!near) await plain.approach(NEAR_ENOUGH_SIGMAS);
    // A round beam has further to go from its start, and what is left on the way passes for scintillation.
    for (let round = 0; start.startingShape.centre && round < NOISE_ROUNDS; round++) {
      plain.renew();
      await plain.approach(NEAR_ENOUGH_SIGMAS);
    }
    return [start, plain];
  }
  const described = describedBand(start.setup.geometry, start.band);
  const anew = described && setUpFrom && new BandModel({ ...setUpFrom(described), assumptions: start.assumptions });
  const model = withSky(anew ?? start, anew?.passes ?? passes, structured, skyMaps);
  const [solver, viewThrough] = [solverOf(model), surveyViewer(model, skyMaps)];
  for (let [round, shape] = [0, model.startingShape]; ; round++) {
    viewThrough(shape);
    await solver.approach(NEAR_ENOUGH_SIGMAS);
    if (round === 0) allowForSkyMisfit(model);
    if (round === SETTLED.mostRounds || (round > 0 && areAlike(shape, model.shape()))) return [model, solver];
    if (!(shape.centre && areAlike(shape, model.shape()))) shape = model.shape();
    solver.renew();
  }
}

export async function fitBand(start: BandModel, options: FitOptions, context: FitContext): Promise<FittedBand> {
  const [{ assumptions }, { label, warn }] = [start, context];
  const [statedShift, usualShift] = [
    sinDeg(options.pass_shift_arcmin / 60),
    ionosphereAngle(USUAL_SHIFT_ARCSEC, start.band.band_mhz),
  ];
  const repeated = peerGroups(start).some((group) => group.length > 1);
  const looseShift = LOOSE_SHIFT_ALLOWANCES * placeAllowance(start, driftAxisOf(start, 0));
  // The places of a round beam's passes are what shows its ellipse, so they are held closer until their scatter is known.
  const firstShift = start.startingShape.centre
    ? Math.hypot(usualShift, ROUND_SHIFT_WIDTHS * start.widths.cross)
    : looseShift;
  assumptions.shiftSigma = Math.max(statedShift, repeated ? firstShift : usualShift);
  const heldFromStart = reasonToHoldTurn(start, options.turn);
  assumptions.turnIsFree = heldFromStart === '';
  for (const { data } of start.passes.filter(({ outlier }) => outlier))
    warn(
      'no-temperature',
      `No temperature covers ${label(data.name)}, so its pointing is not used. Extend the weather over it.`,
    );

  const [model, solver] = await approach(start, options.max_iterations, context);
  const estimatesNow = (): PassEstimate[] => solver.equations.map((own, p) => estimatePass(model, p, own));
  const estimates = estimatesNow();
  // The passes are judged first, since a source's own parameters would take up the fault of its only pass.
  assumptions.sourcesMayDiffer = judgePasses(model, estimates, label, warn) && assumptions.turnIsFree;
  const scatter = shiftScatter(model, estimates, usualShift);
  // A pointed beam has no law to carry a common shift, and much freedom here would let its profiles slide.
  assumptions.shiftSigma = Math.max(statedShift, Math.min(scatter.sigma, model.law ? Infinity : looseShift));
  assumptions.thermalDegPerHour = thermalDriftOf(model, estimates, scatter.seen, warn);
  const { solved, reason = heldFromStart } = await solveWithTurn(model, () => solver.solve(), warn);

  judgeSources(model, warn);
  judgeSky(model, warn);
  const [last, errors] = [estimatesNow(), errorsOf(model, solved)];
  const doubts = judgeFit(model, last, errors, label, warn);
  return { ...solved, model, estimates: last, errors, turnReason: reason, doubts };
}
