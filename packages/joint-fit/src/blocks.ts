// A pass's own parameters all act through four base derivatives, times factors that change only slowly with time.
// Holding those factors over short blocks of samples makes a row 14 numbers long instead of 25. The model itself stays
// exact, so the solution is unbiased, and the curvature is off by under 1 %.
import { cosDeg } from '@driftbeam/core';
import { type BandModel, OWN, type PassModel } from './model';
import { legendreTerms } from './predict';

/** With one channel the background and the beam are nearly alike, and coarse steps would seem to tell them apart. */
const BLOCKS_IN_A_PASS = { staggered: 256, otherwise: 4096 };

/** The derivatives by the background's level, the source's, and the shifts. */
const BASE = { background: 0, source: 1, scanShift: 2, crossShift: 3 } as const;
export const BASES = 4;

/** The own terms in order, each with the base that it acts through. The turn acts through two. */
const LINKS = [
  ...Array.from({ length: OWN.amplitude }, (_, k) => [OWN.background + k, BASE.background]),
  ...[0, 1, 2, 3].map((k) => [OWN.amplitude + k, BASE.source]),
  [OWN.scanShift, BASE.scanShift],
  [OWN.crossShift, BASE.crossShift],
  [OWN.turn, BASE.scanShift],
  [OWN.turn, BASE.crossShift],
];
export const LINK_TERM = Int32Array.from(LINKS, ([term]) => term);
export const LINK_BASE = Int32Array.from(LINKS, ([, base]) => base);

export const blockLength = ({ data }: PassModel): number =>
  Math.ceil(data.tau.length / BLOCKS_IN_A_PASS[data.staggered ? 'staggered' : 'otherwise']);

/** Gives a function that works out the factor of each link in the middle of a block. Each call overwrites the last. */
export function blockFactors(
  { antenna, shared }: BandModel,
  { data, own }: PassModel,
): (from: number, to: number) => Float64Array {
  const factors = new Float64Array(LINKS.length).fill(1);
  const { tau, x: xs, y: ys } = data;
  const turn = shared[0] + own[OWN.turn];
  const cosTilt = antenna.kind === 'pointed' ? 1 : cosDeg(antenna.tilt_deg);
  return (from, to) => {
    legendreTerms((tau[from] + tau[to - 1]) / 2, factors);
    for (let k = 0; k < 3; k++) factors[OWN.drift + k] = factors[OWN.background + k];
    const x = (xs[from] + xs[to - 1]) / 2;
    const y = (ys[from] + ys[to - 1]) / 2;
    factors[OWN.turn] = -(x + y * turn);
    factors[OWN.turn + 1] = (x * turn - y) * cosTilt;
    return factors;
  };
}
