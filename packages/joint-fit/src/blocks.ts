// A pass's own parameters all act through four base derivatives, times factors that change only slowly with time.
// Holding those factors over short blocks of samples makes a row 14 numbers long instead of 25. The model itself stays
// exact, so the solution is unbiased, and the curvature is off by under 1 %.
import { cosDeg } from '@driftbeam/core';
import { type BandModel, OWN, type PassModel } from './model';
import { legendreTerms } from './predict';

/** With one channel the background and the beam are nearly alike, and coarse steps would seem to tell them apart. */
const BLOCKS_IN_A_PASS = { staggered: 256, otherwise: 4096 };

/** The derivatives by the background's level, by the source's, and by the shifts in scan and in cross. */
export const BASES = 4;

/** Each own term has a factor, by which it acts through one base. The turn acts through both shifts, and has two. */
const FACTORS = OWN.gains + 1;

/** Adds sums by base, which start at `from`, to the own terms, which start at `to`. */
export function spreadBases(
  bases: Float64Array,
  from: number,
  factors: Float64Array,
  terms: Float64Array,
  to: number,
): void {
  const background = bases[from];
  const source = bases[from + 1];
  const scan = bases[from + 2];
  const cross = bases[from + 3];
  for (let k = 0; k < OWN.amplitude; k++) terms[to + k] += factors[k] * background;
  for (let k = OWN.amplitude; k < OWN.scanShift; k++) terms[to + k] += factors[k] * source;
  terms[to + OWN.scanShift] += scan;
  terms[to + OWN.crossShift] += cross;
  terms[to + OWN.turn] += factors[OWN.turn] * scan + factors[OWN.turn + 1] * cross;
}

export const blockLength = ({ data }: PassModel): number =>
  Math.ceil(data.tau.length / BLOCKS_IN_A_PASS[data.staggered ? 'staggered' : 'otherwise']);

/** Gives a function that works out the factors in the middle of a block. Each call overwrites the last. */
export function blockFactors(
  { antenna, shared }: BandModel,
  { data, own }: PassModel,
): (from: number, to: number) => Float64Array {
  const factors = new Float64Array(FACTORS).fill(1);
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
