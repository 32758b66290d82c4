// A source of finite size sees the beam smoothed. On a spline that is a linear map of the coefficients.
import { FOUR_LN2 } from '@driftbeam/numerics';
import type { Run } from '@driftbeam/solver';
import { MAX_SOURCE_SHARE } from '../beam-shape';
import type { Spline } from './trace';

export interface Smoothing {
  /** What each coefficient of the beam adds to those that the source sees. */
  columns: Run[];
  /** Added to every coefficient: for a logarithm, the loss of height. */
  offset: number;
}

/** The second derivative on a grid: the central difference of sixth order. */
const SECOND_DERIVATIVE = [1 / 90, -3 / 20, 3 / 2, -49 / 18, 3 / 2, -3 / 20, 1 / 90];
const DIFFUSION_STEPS = 64;
const KERNEL_REACH = 8;

/** A Gaussian of this variance, in knots squared, as diffusion. A sampled Gaussian fails when it is finer than the knots. */
function gaussianKernel(variance: number): number[] {
  let kernel = Array.from({ length: 2 * KERNEL_REACH + 1 }, (_, i) => Number(i === KERNEL_REACH));
  for (let step = 0; step < DIFFUSION_STEPS; step++) {
    const before = kernel;
    kernel = before.map(
      (value, i) =>
        value +
        (variance / 2 / DIFFUSION_STEPS) *
          SECOND_DERIVATIVE.reduce((total, weight, k) => total + weight * (before[i + k - 3] ?? 0), 0),
    );
  }
  const margin = kernel.findIndex((value) => Math.abs(value) > 1e-5);
  return kernel.slice(margin, kernel.length - margin);
}

/** `size` and `seenWidth` are half-power widths in the profile's unit: the source's, and the beam's with it. */
export function smoothingOf(profile: Spline, size: number, seenWidth: number): Smoothing {
  const { length } = profile.coefficients;
  // Past this share the result is withheld; the cap only keeps the fit finite until then.
  const share = profile.form === 'unmeasured' ? 0 : Math.min(size / seenWidth, MAX_SOURCE_SHARE);
  if (profile.form !== 'spline') {
    // Exact for a Gaussian beam.
    const flattening = 1 - share * share;
    return {
      columns: Array.from({ length }, (_, first) => ({ first, weights: [flattening] })),
      offset: Math.log(flattening) / 2,
    };
  }
  const kernel = gaussianKernel(((share * seenWidth) / profile.step) ** 2 / (2 * FOUR_LN2));
  const reach = kernel.length >> 1;
  const columns = Array.from({ length }, (_, i) => ({
    first: Math.max(0, i - reach),
    weights: kernel.slice(Math.max(0, reach - i), reach + length - i),
  }));
  return { columns, offset: 0 };
}
