// Power patterns are tabulated against (direction sine) x (aperture size in wavelengths). In that unit the main lobe
// is about 1 wide, and no pattern holds more than one cycle per unit.
const { abs, ceil, exp, floor, min } = Math;

export type Cut = (x: number) => number;

/** Cubic (Catmull-Rom) interpolation between b and c. */
export function cubic(a: number, b: number, c: number, d: number, t: number): number {
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

/** Evenly spaced values centred on 0. The curve is 0 beyond them. */
export class Curve {
  constructor(
    readonly values: Float64Array,
    readonly step: number,
  ) {}

  at(x: number): number {
    const { values } = this;
    const place = x / this.step + (values.length - 1) / 2;
    const i = floor(place);
    if (!(i >= 1 && i < values.length - 2)) return 0;
    return cubic(values[i - 1], values[i], values[i + 1], values[i + 2], place - i);
  }

  /** Convolved with a Gaussian. At this spacing of the nodes the sum is exact for a band-limited curve. */
  blurred(sigma: number): Curve {
    if (sigma === 0) return this;
    const { values, step } = this;
    const spacing = sigma / (1 + sigma);
    const reach = ceil(min(5 * sigma, values.length * step) / spacing);
    const blurred = new Float64Array(values.length);
    for (let node = -reach; node <= reach; node++) {
      const weight = (spacing * exp(-0.5 * ((node * spacing) / sigma) ** 2)) / (sigma * Math.sqrt(2 * Math.PI));
      const first = node * spacing - (step * (values.length - 1)) / 2;
      for (let i = 0; i < values.length; i++) blurred[i] += weight * this.at(first + i * step);
    }
    return new Curve(blurred, step);
  }
}

/** Where a cut with one maximum between the limits has it. */
export function peakOf(cut: Cut, low: number, high: number): number {
  while (high - low > 1e-9) {
    const third = (high - low) / 3;
    if (cut(low + third) < cut(high - third)) low += third;
    else high -= third;
  }
  return (low + high) / 2;
}

export interface Lobes {
  /** The half-power points. */
  low: number;
  high: number;
  lowSidelobeDb: number;
  highSidelobeDb: number;
}

const WALK_STEP = 0.01;

function flank(cut: Cut): [halfPower: number, sidelobeDb: number] {
  let x = 0;
  while (cut(x) > 0.5) x += WALK_STEP;
  const halfPower = peakOf((at) => -abs(cut(at) - 0.5), x - WALK_STEP, x);
  while (cut(x + WALK_STEP) < cut(x)) x += WALK_STEP;
  while (cut(x + WALK_STEP) > cut(x)) x += WALK_STEP;
  return [halfPower, 10 * Math.log10(cut(peakOf(cut, x - WALK_STEP, x + WALK_STEP)))];
}

/** Measures a cut whose peak is 1, at 0. */
export function lobesOf(cut: Cut): Lobes {
  const [[low, lowSidelobeDb], [high, highSidelobeDb]] = [flank((x) => cut(-x)), flank(cut)];
  return { low: -low, high, lowSidelobeDb, highSidelobeDb };
}
