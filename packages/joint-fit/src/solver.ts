// Reweighted Gauss-Newton over all passes. Each pass's own parameters are eliminated, so the cost is linear in passes.
import { AXES, DataError, type StageContext } from '@driftbeam/core';
import { addPriors, errorModes, factorInPlace, solveLower, solveUpper } from '@driftbeam/numerics';
import { eliminate, type Elimination, ownColumns, sharedColumns } from './eliminate';
import { likelyTermSigmasDeg } from './law-smoothness';
import { type BandModel, OWN } from './model';
import { estimateNoise, weigh } from './noise';
import { gradientOf, normalOf, type PassEquations } from './pass-equations';
import { predict } from './predict';
import { ownPriors, sharedPriors } from './priors';

const { abs, max, sqrt } = Math;

/** The noise is learnt anew on these iterations, and then stays, so that the fit has a fixed goal. */
const NOISE_ITERATIONS = [1, 2, 4];
/** The fit has converged when no combination of shared parameters moves by more than this many sigma. */
const TOLERANCE_SIGMAS = 0.3;
/** The curvature is worked out again only after a step this long. It is the costly part, and changes slowly. */
const STALE_SIGMAS = 30;
/** The longest step that the linear model is trusted for: of a position in widths, and of a logarithm or a level. */
const TRUST = { widths: 0.25, level: 1 };

const MIN_DAMPING = 0.3;

export interface Solved {
  /** Independent one-sigma changes of the shared parameters. */
  modes: Float64Array[];
  /** Each pass's equations, at the solution. */
  equations: PassEquations[];
}

export function notConverged(cause: string): DataError {
  return new DataError(`the joint fit did not converge: ${cause}`, {
    remedy:
      'Try excluding disturbed times or channels in the flag step, calibrating one recording at a time to find the one at fault, ' +
      'raising joint-fit.max_iterations, or --method three-point for a first look.',
  });
}

export function eliminateOwn(model: BandModel, equations: PassEquations, index: number): Elimination {
  const pass = model.passes[index];
  const elimination = eliminate(
    equations,
    ownColumns(model, pass),
    sharedColumns(model, pass),
    ownPriors(model, pass),
    pass.own,
  );
  if (!elimination) throw notConverged(`${pass.data.name} does not fix its own gains and background`);
  return elimination;
}

/** The share of a step that stays within the trusted reach. */
function trustedShare(model: BandModel, shared: Float64Array, own: readonly Float64Array[]): number {
  const { law, layout, widths, bells } = model;
  let excess = 1;
  model.passes.forEach(({ data }, p) => {
    const shift = max(abs(own[p][OWN.scanShift]) / widths.scan, abs(own[p][OWN.crossShift]) / widths.cross);
    const { frequencyMhz } = data.channels[data.channels.length >> 1];
    const lawShift = abs(law?.changeAt(frequencyMhz, shared.subarray(layout.law)) ?? 0) / widths.scan;
    excess = max(excess, max(shift, lawShift) / TRUST.widths, abs(own[p][OWN.amplitude]) / TRUST.level);
  });
  for (const axis of AXES) {
    // Far down a logarithm's flank, a long step changes next to nothing.
    bells[axis].coefficients.forEach((_, k) => {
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

  constructor(
    private readonly model: BandModel,
    private readonly maxIterations: number,
    private readonly progress: StageContext['progress'],
  ) {}

  /** Iterates to convergence. After a change of the priors it goes on from where it stood. */
  async solve(): Promise<Solved> {
    let stale = this.iteration === 0 || !this.model.law;
    let [damping, lastSigmas] = [1, Infinity];
    for (let taken = 0; taken < this.maxIterations; taken++) {
      const learning = NOISE_ITERATIONS.includes(this.iteration);
      await this.linearise(learning, stale || learning);
      const { factor, sigmas } = this.step(damping, learning || taken === 0);
      // The weights move with the model, so there is no cost to descend. A step that fails to shrink is the sign of trouble.
      const stalled = !learning && sigmas > lastSigmas;
      if (stalled) damping = max(MIN_DAMPING, damping * 0.6);
      // A pointed fit is small, and its shifts trade against its shape too closely for an old curvature.
      stale = stalled || sigmas > STALE_SIGMAS || !this.model.law;
      lastSigmas = sigmas;
      if (++this.iteration > max(...NOISE_ITERATIONS) && sigmas < TOLERANCE_SIGMAS) {
        return { modes: errorModes(factor, this.model.layout.size), equations: this.equations };
      }
    }
    throw notConverged(`it was still moving after ${this.maxIterations} iterations`);
  }

  private async linearise(learnNoise: boolean, renewCurvature: boolean): Promise<void> {
    const { model } = this;
    for (const [p, pass] of model.passes.entries()) {
      await this.progress(`iteration ${this.iteration + 1}, pass ${p + 1} of ${model.passes.length}`);
      const prediction = predict(model, pass);
      if (learnNoise) pass.noise = estimateNoise(pass.data, prediction, pass.noise);
      const weighting = weigh(pass.data, prediction, pass.noise);
      const normal = renewCurvature ? normalOf(model, pass, prediction, weighting) : this.equations[p].normal;
      this.equations[p] = { normal, gradient: gradientOf(model, pass, prediction, weighting) };
    }
  }

  private step(damping: number, chooseSmoothness: boolean): { factor: Float64Array; sigmas: number } {
    const { model } = this;
    const { size } = model.layout;
    const [factor, step] = [new Float64Array(size * size), new Float64Array(size)];
    const eliminations = this.equations.map((equations, p) => eliminateOwn(model, equations, p));
    for (const elimination of eliminations) elimination.addTo(factor, step);
    addPriors(sharedPriors(model), model.shared, step, factor);
    if (model.law) {
      const { law, layout, shared } = model;
      if (chooseSmoothness) this.termSigmasDeg = likelyTermSigmasDeg(law, layout.law, shared, factor, step);
      addPriors(law.priors(layout.law, this.termSigmasDeg), shared, step, factor);
    }
    if (!factorInPlace(factor, size)) throw notConverged('the data do not fix the shape of the beam');
    const ownDistance =
      eliminations.reduce((total, elimination) => total + elimination.ownDistance, 0) / eliminations.length;
    const sigmas = max(Math.hypot(...solveLower(factor, step)), sqrt(ownDistance));
    if (!Number.isFinite(sigmas)) throw notConverged('it ran away');
    solveUpper(factor, step);
    const ownSteps = eliminations.map((elimination) => elimination.ownStep(step));
    const share = damping * trustedShare(model, step, ownSteps);
    step.forEach((change, k) => (model.shared[k] += share * change));
    model.passes.forEach(({ own }, p) => ownSteps[p].forEach((change, k) => (own[k] += share * change)));
    return { factor, sigmas };
  }
}
