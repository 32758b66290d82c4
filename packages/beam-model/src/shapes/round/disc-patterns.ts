// The patterns of round apertures, as coefficients of the profile's spline.
import { FOUR_LN2 } from '@driftbeam/numerics';
import { firstCrossing } from '../lobes';
import { KNOT_STEP, PROFILE } from './layout';

const STRIPS = 64;

/** The power pattern of a parabolic taper on a pedestal, against the radius in half-power widths. It sums the disc in strips. */
function discPattern(pedestal: number): (radius: number) => number {
  const strips = Array.from({ length: STRIPS }, (_, k) => {
    const angle = (Math.PI * (k + 0.5)) / (2 * STRIPS);
    const half = Math.sin(angle);
    return { x: Math.cos(angle), weight: half * half * (pedestal + (2 / 3) * (1 - pedestal) * half * half) };
  });
  const field = (phase: number): number =>
    strips.reduce((total, { x, weight }) => total + weight * Math.cos(phase * x), 0);
  const peak = field(0);
  const power = (phase: number): number => (field(phase) / peak) ** 2;
  const width = 2 * firstCrossing(power, 0.5, 0, 0.5, Infinity);
  return (radius) => power(radius * width);
}

/** Those of the spline through the pattern's values at the knots. Each round of Jacobi's method halves the error. */
function coefficientsOf(pattern: (radius: number) => number): number[] {
  const values = Array.from({ length: PROFILE.count }, (_, k) => pattern(k * KNOT_STEP));
  let through = values;
  for (let round = 0; round < 30; round++) {
    const last = through;
    through = values.map((value, k) => (6 * value - last[Math.abs(k - 1)] - (last[k + 1] ?? 0)) / 4);
  }
  return through;
}

/** The edge of most dishes is lit at about -10 dB. */
const USUAL_PEDESTAL = 0.32;

export const discProfiles = (): Record<'usual' | 'uniform' | 'gaussian', number[]> => ({
  usual: coefficientsOf(discPattern(USUAL_PEDESTAL)),
  uniform: coefficientsOf(discPattern(1)),
  gaussian: coefficientsOf((radius) => Math.exp(-FOUR_LN2 * radius * radius)),
});
