// The round beam's coefficients, in their order. With p and q the u and v in rough widths, less the centre:
//
//   x = exp(-logWidth.scan) p + shear q        y = exp(-logWidth.cross) q + shear p        x + iy = ρ exp(iθ)
//   beam = f(ρ) + Σ (c_m(ρ) cos mθ + s_m(ρ) sin mθ)
//
// The functions of ρ are uniform cubic B-splines, even about 0, and f is 1/2 at ρ = 1/2.

/** Five knots a width follow a disc's sidelobes, which are a width apart, to 1 % of their height. */
export const KNOT_STEP = 0.2;

export const GEOMETRY = {
  centre: { scan: 0, cross: 3 },
  logWidth: { scan: 1, cross: 4 },
  /** Of a switched pair: where the second beam lies from the first, and its height. A single beam has a height of 0 there. */
  throw: { scan: 2, cross: 5 },
  second: 6,
  shear: 7,
  count: 8,
} as const;

/** These two touch no sample: they are how far f leans to a uniform disc's pattern and to a Gaussian, and set its prior. */
export const LEAN = { uniform: 8, gaussian: 9 } as const;

export interface RadialSpline {
  name: string;
  /** m, and whether it multiplies the sine. */
  order: number;
  sine: boolean;
  /** Its first coefficient, the knot of that, and their number. At other knots it is 0. */
  first: number;
  firstKnot: number;
  count: number;
}

/** To the fourth sidelobe, past which even a uniform disc's are under -30 dB. */
export const PROFILE: RadialSpline = { name: 'radius', order: 0, sine: false, first: 10, firstKnot: 0, count: 22 };

/** Coma is of order 1, astigmatism of order 2, and a square aperture or four struts give order 4. */
const ORDERS = [1, 2, 4];
/** From the second knot on, a spline leaves the peak where it is. They end after the second sidelobe. */
const HARMONIC = { firstKnot: 2, count: 12 };

export const HARMONICS: readonly RadialSpline[] = ORDERS.flatMap((order) =>
  [false, true].map((sine) => ({ name: `${sine ? 'sin' : 'cos'} ${order}`, order, sine })),
).map((spline, k) => ({ ...spline, ...HARMONIC, first: PROFILE.first + PROFILE.count + k * HARMONIC.count }));

export const SPLINES = [PROFILE, ...HARMONICS];
export const COEFFICIENT_COUNT = PROFILE.first + PROFILE.count + HARMONICS.length * HARMONIC.count;
/** Every spline is 0 from this radius on. */
export const LAST_RADIUS = (PROFILE.count + 1) * KNOT_STEP;
