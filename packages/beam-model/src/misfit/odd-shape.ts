// The shape is free enough to follow a fault, and then leaves no residuals. But no aperture has such a main lobe.
import { type Axis } from '@driftbeam/core';
import type { ErrorSource } from '../budget/budget';
import type { BeamShape, Cut } from '../shapes/beam-shape';
import { firstCrossing } from '../shapes/lobes';
import { type Misfit } from './misfit';

const { abs, hypot, max } = Math;

const SIGMAS = 4;
/** The reach, in widths, within which a second peak is sought. */
const REACH_WIDTHS = 2.5;

interface Trait {
  /** Measured on the widths at 80 %, 50 % and 20 % of the peak, and as a share of the second. */
  of(cut: Cut): number;
  /** What apertures give, with a margin for coma and for the spline. */
  sound: [low: number, high: number];
  /** How far the width may be off for each unit of the trait. */
  widthShare: number;
  words: [below: string, above: string];
}

function edgesAt({ at, lobes: { peakAt, peak, halfBelow, halfAbove } }: Cut, level: number): [number, number] {
  const width = halfAbove - halfBelow;
  const edge = (side: number): number =>
    (firstCrossing(at, level * peak, peakAt, (side * width) / 50, 3 * width) - peakAt) / width;
  return [edge(-1), edge(1)];
}

const widthAt = (cut: Cut, level: number): number => edgesAt(cut, level).reduce((low, high) => high - low);
const middleAt = (cut: Cut, level: number): number => edgesAt(cut, level).reduce((low, high) => (low + high) / 2);

/** The highest rise, as a share of the peak, of the curve over its lowest value so far, going outwards on either side. */
function secondPeak({ at, reaches, lobes: { peakAt, peak, halfBelow, halfAbove } }: Cut): number {
  const step = (halfAbove - halfBelow) / 20;
  let rise = 0;
  for (const side of [-1, 1])
    for (let k = 0, lowest = peak; k < 20 * REACH_WIDTHS && reaches(peakAt + side * k * step); k++) {
      const value = at(peakAt + side * k * step);
      lowest = Math.min(lowest, value);
      rise = max(rise, value - lowest);
    }
  return rise / peak;
}

const TRAITS: Trait[] = [
  // A uniform line has sidelobes of 4.7 %, and one with a quadratic phase error, or a blocked dish, up to about 12 %.
  { of: secondPeak, sound: [-0.14, 0.14], widthShare: 1, words: ['', 'has a second peak'] },
  {
    of: (cut) => middleAt(cut, 0.2) - middleAt(cut, 0.8),
    sound: [-0.035, 0.035],
    widthShare: 2,
    words: ['is lopsided', 'is lopsided'],
  },
  // A Gaussian gives 0.567 and 1.52, and a uniform line 0.585 and 1.41.
  { of: (cut) => widthAt(cut, 0.8), sound: [0.52, 0.62], widthShare: 2, words: ['comes to a point', 'has a flat top'] },
  {
    of: (cut) => widthAt(cut, 0.2),
    sound: [1.34, 1.68],
    widthShare: 0.5,
    words: ['has steep sides', 'has a wide foot'],
  },
];

/** `errors` are of the shape's coefficients, and perhaps of more. */
export function oddShape(shape: BeamShape, axis: Axis, errors: readonly ErrorSource[]): Misfit | undefined {
  const { coefficients } = shape;
  // A small step keeps each trait linear in it.
  const step = 0.1;
  const sigmaOf = ({ of }: Trait, value: number): number =>
    hypot(
      ...errors
        .flatMap(({ changes }) => changes)
        .map(
          (change) =>
            (of(shape.withCoefficients(coefficients.map((own, k) => own + step * change[k])).cut(axis)) - value) /
              step || 0,
        ),
    );
  for (const trait of TRAITS) {
    const value = trait.of(shape.cut(axis));
    const [low, high] = trait.sound;
    const beyond = max(low - value, value - high);
    const doubt = abs(value - (low + high) / 2);
    if (!(beyond > 0 && doubt > SIGMAS * sigmaOf(trait, value))) continue;
    const words = `The fit is poor: in ${axis} angle the beam ${trait.words[Number(value > high)]}, as no ordinary aperture's does`;
    return { words, doubt: doubt * trait.widthShare };
  }
  return undefined;
}
