import type { Scatter } from './types';

/** A scatter is said not to fit outside the central 99 % of its distribution. */
const SCATTER_SIGMAS = 2.576;

/** The sigmas that a Gaussian error passes, either way, with a small probability. By Mills's bound on its tail. */
export function thresholdFor(probability: number): number {
  let sigmas = 4;
  for (let i = 0; i < 8; i++) sigmas = Math.sqrt(-2 * Math.log(probability * sigmas * Math.sqrt(Math.PI / 2)));
  return sigmas;
}

/** The cube root of χ² is nearly Gaussian (Wilson and Hilferty, 1931). */
export function scatterOf(chiSquared: number, degrees: number): Scatter | null {
  if (degrees < 1) return null;
  const variance = 2 / (9 * degrees);
  const sigmas = (Math.cbrt(chiSquared / degrees) - 1 + variance) / Math.sqrt(variance);
  const verdict = sigmas > SCATTER_SIGMAS ? 'larger' : sigmas < -SCATTER_SIGMAS ? 'smaller' : 'fits';
  return { chi_squared: chiSquared, degrees_of_freedom: degrees, verdict };
}

/** The rms of the residuals, in error bars. */
export const ratioOf = (scatter: Scatter): number => Math.sqrt(scatter.chi_squared / scatter.degrees_of_freedom);

/** Error bars are widened to the scatter, and never narrowed. */
export const wideningFor = (scatter: Scatter | null): number => (scatter ? Math.max(1, ratioOf(scatter)) : 1);

/** Where only the scatter sets the scale, a ratio is Student's t. Wallace's (1959) formula turns that into sigmas. */
export function sigmasGiven(scatter: Scatter | null, inErrorBars: number): number {
  const t = inErrorBars / wideningFor(scatter);
  if (scatter?.verdict !== 'larger') return t;
  const degrees = scatter.degrees_of_freedom;
  return Math.sqrt((degrees - 0.5) * Math.log1p(t ** 2 / degrees));
}
