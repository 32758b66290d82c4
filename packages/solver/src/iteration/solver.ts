// Reweighted Gauss-Newton over all groups. Each group's own parameters are eliminated, so the cost is linear in groups.
import type { CovarianceFactor } from '../algebra/cholesky';
import { addPriors, placedAt, type Prior } from '../algebra/priors';
import { Elimination, type Pull } from '../equations/eliminate';
import { type GroupEquations, newEquations } from '../equations/equations';
import { type IterationFlags, type Problem, SolverFailure } from '../problem';
import { type Equations, likelyPriors } from './evidence';
import { boostFor, covarianceIfLast, findStep, takeStep } from './step';

const { max, min, sqrt } = Math;

// These set how fast the fit converges, not where. They are working values, timed with tools/bench.mjs.
/** The noise is learnt anew on these iterations and on a last one. It then stays, so that the fit has a fixed goal. */
const EARLY_NOISE_ITERATIONS = [1, 2];
/** Far from the solution the misfit would pass for noise, so there the last one is put off. */
const LAST_NOISE_ITERATION = { earliest: 4, latest: 8 };
/** So many use the subsamples. A step on every row must follow, or their errors would pass for correlated noise. */
const SUBSAMPLED_ITERATIONS = 3;
/** The normal matrix is worked out again only after a step this long for each group. It is costly, and changes slowly. */
const STALE_SIGMAS = 30;
const DAMPING = { factor: 0.6, recovery: 1.15, least: 0.3 };

export interface Solved {
  /** Of the shared parameters. */
  covariance: CovarianceFactor;
  /** Each group's equations, at the solution. */
  equations: readonly GroupEquations[];
  eliminations: readonly Elimination[];
  /** With those that the data chose. */
  sharedPriors: readonly Prior[];
}

export class Solver {
  private iteration = 0;
  private lastNoiseIteration = LAST_NOISE_ITERATION.earliest;
  /** The priors that the data chose, for each of the problem's choices. */
  private chosen: Prior[][] = [];
  readonly equations: GroupEquations[];
  private eliminations: Elimination[] = [];
  /** What the groups give of the shared parameters' normal matrix. */
  private normal = new Float64Array();
  /** Whether `equations` are those of the present parameters. */
  private upToDate = false;
  private staleAtStart = true;
  private covariance: CovarianceFactor = [];

  constructor(
    private readonly problem: Problem,
    private readonly maxIterations: number,
  ) {
    this.equations = problem.groups.map(newEquations);
  }

  /** Iterates to convergence. After a change of the priors it goes on from where it stood. */
  async solve(): Promise<Solved> {
    await this.iterate(0);
    const { covariance, equations, eliminations } = this;
    return {
      covariance,
      equations,
      eliminations,
      sharedPriors: [...this.problem.sharedPriors(), ...this.chosen.flat()],
    };
  }

  /** After a change of the model, the fit makes its normal matrix anew, and learns the noise once more. */
  renew(): void {
    this.upToDate = false;
    this.lastNoiseIteration = max(this.lastNoiseIteration, this.iteration + 1);
    this.staleAtStart = true;
  }

  /**
   * Iterates until the solution is nearer than so many sigma; `equations` are then those of that place. False if it
   * stopped short, which it may once the noise is learnt and `patience` steps are taken.
   */
  approach(sigmas: number, patience = Infinity): Promise<boolean> {
    return this.iterate(sigmas, patience);
  }

  private async iterate(nearEnoughSigmas: number, patience = Infinity): Promise<boolean> {
    const { problem } = this;
    let stale = this.staleAtStart;
    this.staleAtStart = false;
    let [damping, lastSigmas] = [1, Infinity];
    // The last step, if it was taken in full with the normal matrix that still stands.
    let plainStep: Float64Array | undefined;
    for (let taken = 0; taken < this.maxIterations; taken++) {
      const { iteration } = this;
      const learnNoise = EARLY_NOISE_ITERATIONS.includes(iteration) || iteration === this.lastNoiseIteration;
      const newGoal = learnNoise || (problem.hasSubsamples && iteration === SUBSAMPLED_ITERATIONS);
      const renewNormalMatrix = !this.upToDate && (stale || learnNoise || !problem.keepsNormalMatrix);
      await this.linearise({
        renewGradient: !this.upToDate,
        renewNormalMatrix,
        renewReduction: renewNormalMatrix || taken === 0,
        learnNoise,
        subsampled: iteration < SUBSAMPLED_ITERATIONS,
      });
      if (renewNormalMatrix || newGoal) plainStep = undefined;

      const { equations, pulls } = this.sharedEquations(learnNoise || taken === 0);
      const step = findStep(equations, pulls, problem.faint(), iteration > this.lastNoiseIteration);
      const far = step.sigmas > STALE_SIGMAS * sqrt(problem.groups.length);
      if (far && iteration === this.lastNoiseIteration && iteration < LAST_NOISE_ITERATION.latest)
        this.lastNoiseIteration++;
      const goalIsFixed = this.iteration++ >= this.lastNoiseIteration;
      if (goalIsFixed && (step.sigmas < nearEnoughSigmas || taken >= patience)) return step.sigmas < nearEnoughSigmas;
      const covariance = goalIsFixed ? covarianceIfLast(step, equations) : undefined;
      const boost = covariance ? 1 : boostFor(step.inSigmas, plainStep);
      const multiple = damping * min(boost, problem.trustedMultiple(step.shared, step.own, step.faint));
      takeStep(problem, step, multiple);
      this.upToDate = false;
      if (covariance) {
        this.covariance = covariance;
        return true;
      }

      plainStep = multiple === 1 ? step.inSigmas : undefined;
      // The weights move with the model, so there is no cost to descend. A step that fails to shrink is the sign of trouble.
      const stalled = !newGoal && step.sigmas > lastSigmas;
      if (stalled) damping = max(DAMPING.least, damping * DAMPING.factor);
      else if (!newGoal) damping = min(1, damping * DAMPING.recovery);
      // The first step under new priors is long in their sigmas, but hardly moves the model.
      stale = stalled || (taken > 0 && far);
      lastSigmas = boost === 1 ? step.sigmas : Infinity;
    }
    throw new SolverFailure('too-slow');
  }

  private async linearise(flags: IterationFlags): Promise<void> {
    const { problem, equations } = this;
    const unsound = (await problem.linearise(flags, equations, this.iteration)).indexOf(false);
    if (unsound >= 0) throw new SolverFailure('group-singular', unsound);
    this.upToDate = true;
    if (!flags.renewReduction) return;
    this.eliminations = problem.groups.map(
      (group, g) => new Elimination(group, problem.ownPriors(g), equations[g].reduction),
    );
    this.normal = new Float64Array(problem.shared.length ** 2);
    for (const elimination of this.eliminations) elimination.addTo(this.normal, problem.shared.length);
  }

  private sharedEquations(chooseAnew: boolean): { equations: Equations; pulls: Pull[] } {
    const { shared } = this.problem;
    const given = { normal: this.normal.slice(), gradient: new Float64Array(shared.length) };
    const pulls = this.eliminations.map((group, g) => group.pull(this.equations[g].gradient, given.gradient));
    addPriors(this.problem.sharedPriors(), shared, given.gradient, given.normal);
    const withChosen = (leftOut?: number): Equations => {
      const [normal, gradient] = [given.normal.slice(), given.gradient.slice()];
      this.chosen.forEach((priors, k) => k === leftOut || addPriors(priors, shared, gradient, normal));
      return { normal, gradient };
    };
    if (chooseAnew) {
      const choices = this.problem.priorChoices();
      choices.forEach(({ first, candidates }, k) => (this.chosen[k] ??= placedAt(first, candidates[0].priors)));
      choices.forEach(
        (choice, k) => (this.chosen[k] = placedAt(choice.first, likelyPriors(choice, choices, shared, withChosen(k)))),
      );
    }
    return { equations: withChosen(), pulls };
  }
}
