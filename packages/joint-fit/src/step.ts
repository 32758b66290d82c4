// One Gauss-Newton step of all parameters: how it is found, judged and taken.
import { AXES } from '@driftbeam/core';
import { errorModes, factorInPlace, sigmaOf, solveLower, solveUpper, sum } from '@driftbeam/numerics';
import type { Pull } from './eliminate';
import { faintParameters } from './faint';
import { type BandModel, OWN } from './model';
import { notConverged } from './not-converged';

const { abs, max, min, sqrt } = Math;

/** The fit has converged when no combination of shared parameters moves by more than this many sigma. */
const TOLERANCE_SIGMAS = 0.3;
/** Alternatively, when no parameter but a faint one moves by more than this many of its own sigma. */
const MARGINAL_TOLERANCE_SIGMAS = 0.05;
/** The longest step that the linear model is trusted for: of a position in widths, and of a logarithm or a level. */
const TRUST = { widths: 0.25, level: 1 };
/** Raising a parameter's curvature by this factor holds it. */
const HOLDING_FACTOR = 1e6;

/** The equations of the shared parameters, with their priors and without the passes' own parameters. */
export interface SharedEquations {
  normal: Float64Array;
  gradient: Float64Array;
}

export interface Step {
  shared: Float64Array;
  own: Float64Array[];
  /** The step of the shared parameters, in independent sigmas. */
  inSigmas: Float64Array;
  /** The length of that, or of the typical pass's own step if that is longer. */
  sigmas: number;
  ownSigmas: number;
  faint: Set<number>;
}

function factorOf(normal: Float64Array, size: number, held: readonly number[]): Float64Array {
  const factor = normal.slice();
  for (const k of held) factor[k * size + k] *= HOLDING_FACTOR;
  if (!factorInPlace(factor, size)) throw notConverged('the data do not fix the shape of the beam');
  return factor;
}

/** The curvature of coefficients beyond a null is soon out of date. Unless they are held, they keep the others moving. */
export function findStep(
  model: BandModel,
  { normal, gradient }: SharedEquations,
  pulls: readonly Pull[],
  holdBeyondNulls: boolean,
): Step {
  const { all: faint, beyond } = faintParameters(model);
  const factor = factorOf(normal, gradient.length, holdBeyondNulls ? beyond : []);
  const inSigmas = solveLower(factor, gradient.slice());
  const ownSigmas = sqrt(sum(pulls.map((pull) => pull.ownDistance)) / pulls.length);
  const sigmas = max(Math.hypot(...inSigmas), ownSigmas);
  if (!Number.isFinite(sigmas)) throw notConverged('it ran away');
  const shared = solveUpper(factor, inSigmas.slice());
  return { shared, own: pulls.map((pull) => pull.ownStep(shared)), inSigmas, sigmas, ownSigmas, faint };
}

/** The error modes, with nothing held, if the step is short enough to be the last. */
export function modesIfLast(
  { shared, sigmas, ownSigmas, faint }: Step,
  { normal }: SharedEquations,
): Float64Array[] | undefined {
  if (ownSigmas >= TOLERANCE_SIGMAS) return undefined;
  const modes = errorModes(factorOf(normal, shared.length, []), shared.length);
  const settled = (change: number, k: number): boolean =>
    faint.has(k) || abs(change) < MARGINAL_TOLERANCE_SIGMAS * sigmaOf(modes, (mode) => mode[k]);
  return sigmas < TOLERANCE_SIGMAS || shared.every(settled) ? modes : undefined;
}

/** The largest multiple of a step that stays within the trusted reach. */
export function trustedMultiple(model: BandModel, { shared, own, faint }: Step): number {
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

export function takeStep(model: BandModel, { shared, own, faint }: Step, multiple: number): void {
  shared.forEach((change, k) => {
    const reach = faint.has(k) ? 1 + abs(model.shared[k]) : Infinity;
    model.shared[k] += max(-reach, min(reach, multiple * change));
  });
  model.passes.forEach((pass, p) => own[p].forEach((change, k) => (pass.own[k] += multiple * change)));
}
