// Reweighted Gauss-Newton over all passes. Each pass's own parameters are eliminated, so the cost is linear in passes.
import { AXES, DataError, type StageContext } from '@driftbeam/core';
import { addPriors, errorModes, factorInPlace, sigmaOf, solveLower, solveUpper, sum } from '@driftbeam/numerics';
import type { Crew } from './crew';
import { eliminate, type Elimination, ownColumns, sharedColumns } from './eliminate';
import { likelyTermSigmasDeg } from './law-smoothness';
import type { Duties } from './linearise';
import { type BandModel, OWN, type PassModel } from './model';
import type { PassEquations } from './pass-equations';
import { ownPriors, sharedPriors } from './priors';

const { abs, max, sqrt } = Math;

/** The noise is learnt anew on these iterations, and then stays, so that the fit has a fixed goal. */
const NOISE_ITERATIONS = [1, 2, 4];
/** The fit has converged when no combination of shared parameters moves by more than this many sigma. */
const TOLERANCE_SIGMAS = 0.3;
/** The curvature is worked out again only after a step this long for each pass. It is the costly part, and changes slowly. */
const STALE_SIGMAS = 30;
/** The longest step that the linear model is trusted for: of a position in widths, and of a logarithm or a level. */
const TRUST = { widths: 0.25, level: 1 };

/**
 * Below this logarithm a profile has reached its first null, which a log-spline can only creep towards. No figure rests
 * on those coefficients, so they hold back neither the other parameters' steps nor the end of the fit.
 */
const FAINT_LOG = -4;
/** Alternatively the fit has converged when no other parameter moves by more than this many of its own sigma. */
const MARGINAL_TOLERANCE_SIGMAS = 0.05;

const MIN_DAMPING = 0.3;
/** Steps this nearly parallel, each a fixed share of the last, are summed ahead, up to this many times their length. */
const CREEP = { cosine: 0.9, mostBoost: 6 };

export interface Solved {
  /** Independent one-sigma changes of the shared parameters. */
  modes: Float64Array[];
  /** Each pass's equations, at the solution. */
  equations: PassEquations[];
  eliminations: Elimination[];
}

export function notConverged(cause: string): DataError {
  return new DataError(`the joint fit did not converge: ${cause}`, {
    remedy:
      'Try excluding disturbed times or channels in the flag step, calibrating one recording at a time to find the one at fault, ' +
      'raising joint-fit.max_iterations, or --method three-point for a first look.',
  });
}

function eliminateOwn(model: BandModel, pass: PassModel, { normal }: PassEquations): Elimination {
  const elimination = eliminate(normal, ownColumns(model, pass), sharedColumns(model, pass), ownPriors(model, pass));
  if (!elimination) throw notConverged(`${pass.data.name} does not fix its own gains and background`);
  return elimination;
}

/**
 * An old curvature can be far off along one direction, in which the fit then creeps or swings. This gives the multiple
 * of the step that ends that. Both steps are in sigmas.
 */
function boostFor(step: Float64Array, last: Float64Array | undefined): number {
  if (!last) return 1;
  const share = sum(step.map((value, k) => value * last[k])) / Math.hypot(...last) ** 2;
  const parallel = abs(share) * Math.hypot(...last) > CREEP.cosine * Math.hypot(...step);
  return parallel && share < 1 ? Math.min(CREEP.mostBoost, 1 / (1 - share)) : 1;
}

function faintParameters({ bells, layout, shared }: BandModel): Set<number> {
  const logarithmic = AXES.filter((axis) => bells[axis].form === 'log-spline');
  const faint = logarithmic.flatMap((axis) => {
    const indices = Array.from(bells[axis].coefficients, (_, k) => layout[axis] + k);
    const middle = indices[Math.round(1 - bells[axis].start / bells[axis].step)];
    const nulls = indices.filter((index) => shared[index] < FAINT_LOG);
    return indices.filter((index) => nulls.some((at) => (at < middle ? index <= at : index >= at)));
  });
  return new Set(faint);
}

/** The largest multiple of a step that stays within the trusted reach. */
function trustedMultiple(
  model: BandModel,
  shared: Float64Array,
  own: readonly Float64Array[],
  faint: Set<number>,
): number {
  const { law, layout, widths, bells } = model;
  let excess = 0;
  model.passes.forEach(({ data }, p) => {
    const shift = max(abs(own[p][OWN.scanShift]) / widths.scan, abs(own[p][OWN.crossShift]) / widths.cross);
    const { frequencyMhz } = data.channels[data.channels.length >> 1];
    const lawShift = abs(law?.changeAt(frequencyMhz, shared.subarray(layout.law)) ?? 0) / widths.scan;
    excess = max(excess, max(shift, lawShift) / TRUST.widths, abs(own[p][OWN.amplitude]) / TRUST.level);
  });
  for (const axis of AXES) {
    bells[axis].coefficients.forEach((_, k) => {
      if (faint.has(layout[axis] + k)) return;
      const reach = bells[axis].form === 'spline' ? 1 : 1 + abs(model.shared[layout[axis] + k]);
      excess = max(excess, abs(shared[layout[axis] + k]) / (TRUST.level * reach));
    });
  }
  return 1 / excess;
}

export class Solver {
  private iteration = 0;
  private termSigmasDeg: number[] = [];
  private equations: PassEquations[] = [];
  private eliminations: Elimination[] = [];
  /** The last step in sigmas, if it was taken in full with the curvature that still stands. */
  private plainStep?: Float64Array;

  constructor(
    private readonly model: BandModel,
    private readonly crew: Crew,
    private readonly maxIterations: number,
    private readonly progress: StageContext['progress'],
  ) {}

  /** Iterates to convergence. After a change of the priors it goes on from where it stood. */
  async solve(): Promise<Solved> {
    const { model } = this;
    let stale = this.iteration === 0;
    let [damping, lastSigmas] = [1, Infinity];
    for (let taken = 0; taken < this.maxIterations; taken++) {
      const learnNoise = NOISE_ITERATIONS.includes(this.iteration);
      // A pointed fit is small, and its shifts trade against its shape too closely for an old curvature.
      const renewCurvature = stale || learnNoise || !model.law;
      await this.linearise({ learnNoise, renewCurvature });
      if (renewCurvature || taken === 0) {
        this.eliminations = model.passes.map((pass, p) => eliminateOwn(model, pass, this.equations[p]));
        this.plainStep = undefined;
      }
      const { modes, converged, sigmas, boosted } = this.step(damping, learnNoise || taken === 0);
      // The weights move with the model, so there is no cost to descend. A step that fails to shrink is the sign of trouble.
      const stalled = !learnNoise && sigmas > lastSigmas;
      if (stalled) damping = max(MIN_DAMPING, damping * 0.6);
      // The first step under new priors is long in their sigmas, but hardly moves the model.
      stale = stalled || (taken > 0 && sigmas > STALE_SIGMAS * sqrt(model.passes.length));
      lastSigmas = boosted ? Infinity : sigmas;
      if (++this.iteration > max(...NOISE_ITERATIONS) && converged) {
        return {
          modes,
          equations: this.equations,
          eliminations: this.eliminations,
        };
      }
    }
    throw notConverged(`it was still moving after ${this.maxIterations} iterations`);
  }

  private async linearise(duties: Duties): Promise<void> {
    const results = await this.crew.linearise(duties, (message) =>
      this.progress(`iteration ${this.iteration + 1}, ${message}`),
    );
    this.equations = results.map(({ noise, gradient, normal }, p) => {
      this.model.passes[p].noise = noise;
      return { gradient, normal: normal ?? this.equations[p].normal };
    });
  }

  private step(
    damping: number,
    chooseSmoothness: boolean,
  ): { modes: Float64Array[]; converged: boolean; sigmas: number; boosted: boolean } {
    const { model } = this;
    const { size } = model.layout;
    const [factor, step] = [new Float64Array(size * size), new Float64Array(size)];
    const pulls = this.eliminations.map((elimination, p) => {
      const pull = elimination.pull(this.equations[p].gradient, model.passes[p].own);
      elimination.addTo(factor);
      pull.addTo(step);
      return pull;
    });
    addPriors(sharedPriors(model), model.shared, step, factor);
    if (model.law) {
      const { law, layout, shared } = model;
      if (chooseSmoothness) this.termSigmasDeg = likelyTermSigmasDeg(law, layout.law, shared, factor, step);
      addPriors(law.priors(layout.law, this.termSigmasDeg), shared, step, factor);
    }
    if (!factorInPlace(factor, size)) throw notConverged('the data do not fix the shape of the beam');
    const inSigmas = solveLower(factor, step).slice();
    const ownSigmas = sqrt(sum(pulls.map((pull) => pull.ownDistance)) / pulls.length);
    const sigmas = max(Math.hypot(...inSigmas), ownSigmas);
    if (!Number.isFinite(sigmas)) throw notConverged('it ran away');
    solveUpper(factor, step);
    const ownSteps = pulls.map((pull) => pull.ownStep(step));
    const faint = faintParameters(model);
    const modes = errorModes(factor, size);
    const settled = (change: number, k: number): boolean =>
      faint.has(k) || abs(change) < MARGINAL_TOLERANCE_SIGMAS * sigmaOf(modes, (mode) => mode[k]);
    const converged = sigmas < TOLERANCE_SIGMAS || (ownSigmas < TOLERANCE_SIGMAS && step.every(settled));
    const boost = converged ? 1 : boostFor(inSigmas, this.plainStep);
    const share = damping * Math.min(boost, trustedMultiple(model, step, ownSteps, faint));
    this.plainStep = share === 1 ? inSigmas : undefined;
    step.forEach((change, k) => {
      const reach = faint.has(k) ? 1 + abs(model.shared[k]) : Infinity;
      model.shared[k] += max(-reach, Math.min(reach, share * change));
    });
    model.passes.forEach(({ own }, p) => ownSteps[p].forEach((change, k) => (own[k] += share * change)));
    return { modes, converged, sigmas, boosted: boost !== 1 };
  }
}
