// A source as a few points, by Gaussian quadrature in the square of the radius.
import { FOUR_LN2 } from '@driftbeam/numerics';
import type { SourceSize } from '../beam-shape';

export interface SourcePoint {
  u: number;
  v: number;
  weight: number;
}

/** Rings of [r² in units of the variance along one axis, weight, points]. A disc's edge is at r² = 4. */
type Rule = readonly (readonly [number, number, number])[];

// prettier-ignore
const RULES: Record<'gaussian' | 'disc', Record<'small' | 'large', Rule>> = {
  // Radau's rule of two nodes, and Laguerre's or Legendre's of three.
  gaussian: {
    small: [[0, 1 / 2, 1], [4, 1 / 2, 6]],
    large: [[0.831549, 0.711093, 8], [4.588561, 0.278518, 8], [12.57989, 0.010389, 8]],
  },
  disc: {
    small: [[0, 1 / 4, 1], [8 / 3, 3 / 4, 6]],
    large: [[0.450807, 5 / 18, 8], [2, 8 / 18, 8], [3.549193, 5 / 18, 8]],
  },
};

/** As shares of the width seen. A smaller source widens a beam by under 0.02 %, and the small rules hold to 0.1 % of the peak. */
const SHARES = { point: 0.02, small: 0.4 };

export function sourcePoints({ scan, cross, isDisc }: SourceSize, seenWidth: number): SourcePoint[] {
  const share = Math.max(scan, cross) / seenWidth;
  if (!(share > SHARES.point)) return [{ u: 0, v: 0, weight: 1 }];
  return RULES[isDisc ? 'disc' : 'gaussian'][share < SHARES.small ? 'small' : 'large'].flatMap(
    ([square, weight, count], ring) =>
      Array.from({ length: count }, (_, k) => {
        const [angle, radius] = [(2 * Math.PI * (k + ring / 2)) / count, Math.sqrt(square / (2 * FOUR_LN2))];
        return { u: scan * radius * Math.cos(angle), v: cross * radius * Math.sin(angle), weight: weight / count };
      }),
  );
}
