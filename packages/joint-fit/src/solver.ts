// Reweighted Gauss-Newton over all passes. Each pass's own parameters are eliminated, so the cost is linear in passes.
import type { StageContext } from '@driftbeam/core';
import { addPriors, dot } from '@driftbeam/numerics';
import type { Crew } from './crew';
import { Elimination, type Pull } from './eliminate';
import { newEquations, type PassEquations, splitOf } from './equations';
import { likelyTermSigmasDeg } from './law-smoothness';
import type { Duties } from './linearise';
import type { BandModel } from './model';
import { notConverged } from './not-converged';
import { sharedPriors } from './priors';
import { findStep, modesIfLast, type SharedEquations, takeStep, trustedMultiple } from './step';

const { abs, max, min, sqrt } = Math;

/** The noise is learnt anew on these iterations and on a last one. It then stays, so that the fit has a fixed goal. */
const EARLY_NOISE_ITERATIONS = [1, 2];
/** Far from the solution the misfit would pass for noise, so there the last one is put off. */
const LAST_NOISE_ITERATION = { earliest: 4, latest: 8 };
/** So many use the sketches. A step on every sample must follow, or their errors would pass for correlated noise. */
const SKETCHY_ITERATIONS = 3;
/** The curvature is worked out again only after a step this long for each pass. It is the costly part, and changes slowly. */
const STALE_SIGMAS = 30;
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

/**
 * An old curvature can be far off along one direction, in which the fit then creeps or swings. This gives the multiple
 * of the step that ends that. Both steps are in sigmas.
 */
function boostFor(step: Float64Array, last: Float64Array | undefined): number {
  if (!last) return 1;
  const share = dot(step, last) / Math.hypot(...last) ** 2;
  const parallel = abs(share) * Math.hypot(...last) > CREEP.cosine * Math.hypot(...step);
  return parallel && share < 1 ? min(CREEP.mostBoost, 1 / (1 - share)) : 1;
}

export class Solver {
  private iteration = 0;
  private lastNoiseIteration = LAST_NOISE_ITERATION.earliest;
  private termSigmasDeg: number[] = [];
  private readonly equations: PassEquations[];
  private eliminations: Elimination[] = [];
  /** What the passes give of the shared parameters' curvature. */
  private curvature = new Float64Array();
  /** Whether `equations` are those of the present parameters. */
  private upToDate = false;
  private modes: Float64Array[] = [];

  constructor(
    private readonly model: BandModel,
    private readonly crew: Crew,
    private readonly maxIterations: number,
    private readonly progress: StageContext['progress'],
  ) {
    this.equations = model.passes.map((pass) => newEquations(model, pass));
  }

  /** Iterates to convergence. After a change of the priors it goes on from where it stood. */
  async solve(): Promise<Solved> {
    await this.iterate(0);
    return { modes: this.modes, equations: this.equations, eliminations: this.eliminations };
  }

  /** Iterates until the solution is nearer than so many sigma, and gives each pass's equations there. */
  async approach(sigmas: number): Promise<PassEquations[]> {
    await this.iterate(sigmas);
    return this.equations;
  }

  private async iterate(nearEnoughSigmas: number): Promise<void> {
    const { model } = this;
    const sketched = model.passes.some(({ data, sketch }) => data !== sketch);
    const staggered = model.passes.some(({ data }) => data.staggered);
    let stale = this.iteration === 0;
    let [damping, lastSigmas] = [1, Infinity];
    // The last step, if it was taken in full with the curvature that still stands.
    let plainStep: Float64Array | undefined;
    for (let taken = 0; taken < this.maxIterations; taken++) {
      const { iteration } = this;
      const learnNoise = EARLY_NOISE_ITERATIONS.includes(iteration) || iteration === this.lastNoiseIteration;
      const newGoal = learnNoise || (sketched && iteration === SKETCHY_ITERATIONS);
      // Without staggered channels, place, shape and background trade too closely for an old curvature.
      const renewCurvature = !this.upToDate && (stale || learnNoise || !staggered);
      await this.linearise({
        renewGradient: !this.upToDate,
        renewCurvature,
        renewReduction: renewCurvature || taken === 0,
        learnNoise,
        sketchy: iteration < SKETCHY_ITERATIONS,
      });
      if (renewCurvature || newGoal) plainStep = undefined;

      const pulls = this.eliminations.map((own, p) => own.pull(this.equations[p].gradient, model.passes[p].own));
      const equations = this.sharedEquations(pulls, learnNoise || taken === 0);
      const step = findStep(model, equations, pulls, iteration > this.lastNoiseIteration);
      const far = step.sigmas > STALE_SIGMAS * sqrt(model.passes.length);
      if (far && iteration === this.lastNoiseIteration && iteration < LAST_NOISE_ITERATION.latest)
        this.lastNoiseIteration++;
      const goalIsFixed = this.iteration++ >= this.lastNoiseIteration;
      if (goalIsFixed && step.sigmas < nearEnoughSigmas) return;
      const modes = goalIsFixed ? modesIfLast(step, equations) : undefined;
      const boost = modes ? 1 : boostFor(step.inSigmas, plainStep);
      const multiple = damping * min(boost, trustedMultiple(model, step));
      takeStep(model, step, multiple);
      this.upToDate = false;
      if (modes) {
        this.modes = modes;
        return;
      }

      plainStep = multiple === 1 ? step.inSigmas : undefined;
      // The weights move with the model, so there is no cost to descend. A step that fails to shrink is the sign of trouble.
      const stalled = !newGoal && step.sigmas > lastSigmas;
      if (stalled) damping = max(MIN_DAMPING, damping * 0.6);
      // The first step under new priors is long in their sigmas, but hardly moves the model.
      stale = stalled || (taken > 0 && far);
      lastSigmas = boost === 1 ? step.sigmas : Infinity;
    }
    throw notConverged(`it was still moving after ${this.maxIterations} iterations`);
  }

  private async linearise(duties: Duties): Promise<void> {
    const { model, equations } = this;
    const results = await this.crew.linearise({ model, equations }, duties, (message) =>
      this.progress(`iteration ${this.iteration + 1}, ${message}`),
    );
    model.passes.forEach((pass, p) => {
      if (!results[p].sound) throw notConverged(`${pass.data.name} does not fix its own gains and background`);
      pass.noise = results[p].noise;
    });
    this.upToDate = true;
    if (!duties.renewReduction) return;
    this.eliminations = model.passes.map((pass, p) => new Elimination(splitOf(model, pass), equations[p].reduction));
    this.curvature = new Float64Array(model.layout.size ** 2);
    for (const elimination of this.eliminations) elimination.addTo(this.curvature);
  }

  private sharedEquations(pulls: readonly Pull[], chooseSmoothness: boolean): SharedEquations {
    const { law, layout, shared } = this.model;
    const [normal, gradient] = [this.curvature.slice(), new Float64Array(layout.size)];
    for (const { others } of pulls) for (let k = 0; k < others.length; k++) gradient[k] += others[k];
    addPriors(sharedPriors(this.model), shared, gradient, normal);
    if (law) {
      if (chooseSmoothness) this.termSigmasDeg = likelyTermSigmasDeg(law, layout.law, shared, normal, gradient);
      addPriors(law.priors(layout.law, this.termSigmasDeg), shared, gradient, normal);
    }
    return { normal, gradient };
  }
}
