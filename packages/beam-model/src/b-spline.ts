// The weights of uniform B-splines.

/** Writes a quadratic spline's three weights at a position in knots, and gives the first of the parameters that they multiply. */
export function quadraticWeights(position: number, into: Float64Array, at: number): number {
  const first = position | 0;
  const t = position - first;
  into[at] = 0.5 * (1 - t) * (1 - t);
  into[at + 1] = 0.5 + t * (1 - t);
  into[at + 2] = 0.5 * t * t;
  return first;
}

/** Likewise the four weights of a cubic one. */
export function cubicWeights(position: number, into: Float64Array, at: number): number {
  const first = position | 0;
  const t = position - first;
  const s = 1 - t;
  into[at] = (s * s * s) / 6;
  into[at + 1] = 2 / 3 - t * t * (1 - t / 2);
  into[at + 2] = 2 / 3 - s * s * (1 - s / 2);
  into[at + 3] = (t * t * t) / 6;
  return first;
}
