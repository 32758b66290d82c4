// What keeps a profile sensible where the data are thin. Each function takes the profile as `gaussianProfile` made it.
import { near, type Prior } from '@driftbeam/solver';
import { LAYOUT } from './profile';
import { type Spline, traceAt } from './trace';

const { abs } = Math;

/** Tight against the data's say on any coefficient, yet far from rounding error. */
const GAUGE_SIGMA = 1e-6;

/**
 * A uniform aperture has the highest sidelobes, and they lie under 0.13 / x² at x widths. This is four times that.
 * With `faintFarOut` it falls as the sidelobes of a tapered aperture do, as 1 / x⁴.
 */
const sidelobeSigma = (x: number, faintFarOut: boolean): number => 0.5 / (1 + x * x + (faintFarOut ? x ** 4 / 4 : 0));

/** A Gaussian's logarithm is -2.8 x², so this lets a lobe be twice as wide or as narrow. */
const logSigma = (x: number): number => 2 + 4 * x * x;

/**
 * The third difference of a main lobe's logarithm, at three knots a width. A finite aperture's lobe ends in nulls, so it
 * falls faster than a Gaussian: ln sinc² has the term -0.66 x⁴, and a cosine taper's about -0.4 x⁴. The third difference
 * of -0.5 x⁴ is -0.45 x. The sigma is as large again on the lobe, and grows as x³ to let the logarithm dive at a null.
 */
const thirdDifference = (x: number): Pick<Prior, 'value' | 'sigma'> => ({
  value: -0.45 * x,
  sigma: 0.05 + 0.4 * abs(x) + 1.5 * abs(x) ** 3,
});

const widthsAt = ({ form, start, step }: Spline, index: number): number =>
  (start / step + index - 1) / LAYOUT[form].knots;

/** The mean of sinc² over a lobe, x widths out. A taper lowers it; a decaying or a rough illumination raises it. */
const uniformMean = (x: number): number => 0.065 / (x * x);
/** The main lobe ends at its first null, about 1.1 widths out, and each sidelobe as far again. */
const LOBE_ENDS = { main: 0.9, first: 2, fifth: 6.5 };

export const sidelobesOf = (profile: Spline): { index: number; level: number }[] =>
  Array.from(profile.form === 'spline' ? profile.coefficients : [], (_, index) => ({
    index,
    x: abs(widthsAt(profile, index)),
  }))
    .filter(({ x }) => x > LOBE_ENDS.main && x < LOBE_ENDS.fifth)
    .map(({ index, x }) => ({ index, level: uniformMean(x) }));

/**
 * The mean over each width beyond the first sidelobe is known far better than any one coefficient. That is what tells
 * a pedestal under the beam from a background that rises where the source is.
 */
function pedestalPriors(start: Spline, faintFarOut: boolean): Prior[] {
  const { knots } = LAYOUT.spline;
  return Array.from({ length: start.coefficients.length - knots + 1 }, (_, first) => first).flatMap((first) => {
    const x = abs(widthsAt(start, first + (knots - 1) / 2));
    const [usual, weights] = [0.7 * uniformMean(x), Array.from({ length: knots }, () => 1 / knots)];
    // The stretches overlap, so each counts for a part.
    return x < LOBE_ENDS.first + 0.3
      ? []
      : { first, weights, value: faintFarOut ? 0 : usual, sigma: usual * Math.sqrt(knots) };
  });
}

export function profilePriors(start: Spline, faintFarOut: boolean): Prior[] {
  const { form, coefficients } = start;
  const nearStart = (sigmaAt: (widths: number) => number): Prior[] =>
    Array.from(coefficients, (value, i) => near(i, sigmaAt(widthsAt(start, i)), value));
  if (form === 'unmeasured') return nearStart(() => 0);
  if (form === 'spline')
    return [...nearStart((x) => sidelobeSigma(x, faintFarOut)), ...pedestalPriors(start, faintFarOut)];
  const smooth = Array.from({ length: coefficients.length - 3 }, (_, first) => ({
    first,
    weights: [-1, 3, -3, 1],
    ...(form === 'gaussian' ? { value: 0, sigma: 100 * GAUGE_SIGMA } : thirdDifference(widthsAt(start, first + 1.5))),
  }));
  return [...nearStart(logSigma), ...smooth];
}

/** Holds the profile to 1 at x = 0, which fixes its scale against the amplitudes. */
export function scaleGauge(start: Spline): Prior {
  const { columns, basis } = traceAt({ ...start, form: 'spline' }, 0);
  return { first: columns[0], weights: [...basis], value: start.form === 'spline' ? 1 : 0, sigma: GAUGE_SIGMA };
}

/** Holds its slope to 0 there, which fixes its place against the law. */
export function placeGauge(start: Spline): Prior {
  const [first] = traceAt(start, 0).columns;
  const weights = [0, 1, 2, 3].map((k) => {
    const coefficients = start.coefficients.map((_, index) => Number(index === first + k));
    return traceAt({ ...start, form: 'spline', coefficients }, 0).slope[0] * start.step;
  });
  return { first, weights, value: 0, sigma: GAUGE_SIGMA };
}
