import { BACKGROUND_DEGREE } from '@driftbeam/core';
import { addPolynomials } from '@driftbeam/numerics';
import { near } from '@driftbeam/solver';
import type { Observations } from '../observations/observations';
import { legendreInTime } from './bases';
import type { PassTerm } from './term';

/** The beam widths that a pass must span before each degree can be told from the beam: its main lobe and sidelobes fill five. */
const NEEDS_WIDTHS = [0, 6, 8];
/** With staggered channels some are always off the beam, and the background may have finer terms of this size. */
const FINE_SIGMA = 0.03;

const freeDegree = ({ travel }: Observations): number =>
  NEEDS_WIDTHS.filter((widths) => Math.max(travel.scan, travel.cross) >= widths).length;
const degreeOf = (data: Observations): number => (data.staggered ? BACKGROUND_DEGREE : freeDegree(data));

/** Its constant is 1, since the gains carry the level. */
export const background: PassTerm = {
  name: 'background',
  unit: 'share of its level',
  belongsTo: 'pass',
  origin: 'The low degrees are free. The others have the size of the Galaxy in a fan beam, a few per cent',
  count: (_, { data }) => degreeOf(data),
  priors: (_, { data }) =>
    Array.from({ length: degreeOf(data) }, (_degree, k) => near(k, k < freeDegree(data) ? 1 : FINE_SIGMA)),
  effects: (_, { data }) => ({ background: legendreInTime(degreeOf(data)) }),
};

/** The term's Legendre series as a polynomial in tau, the constant first. */
export function backgroundPolynomial(values: Float64Array): number[] {
  const times = (polynomial: number[], factor: number): number[] => polynomial.map((c) => c * factor);
  let [lower, legendre, total] = [[1], [1, 0], [1]];
  values.forEach((value, k) => {
    const n = k + 1;
    total = addPolynomials(total, times(legendre, value));
    const next = addPolynomials(times([...legendre, 0], (2 * n + 1) / (n + 1)), times(lower, -n / (n + 1)));
    [lower, legendre] = [legendre, next];
  });
  return total.reverse();
}
