// Reads the peak, the half-power points and the first sidelobes off a curve.

export interface Curve {
  at(x: number): number;
  /** Where it is defined, and a step that resolves it. */
  low: number;
  high: number;
  stride: number;
  /** Where data support it. */
  supportedFrom: number;
  supportedTo: number;
  /** Whether it is free enough to have sidelobes. */
  showsSidelobes: boolean;
}

/** Where the lobes of a curve are. A position or level that it does not have is NaN. */
export interface Lobes {
  peakAt: number;
  peak: number;
  halfBelow: number;
  halfAbove: number;
  /** First sidelobes, as fractions of the peak. Only those whose top lies among the data count. */
  sidelobeBelow: number;
  sidelobeAbove: number;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** A uniform aperture's first sidelobe peaks 1.6 widths from the main one, and a strong taper moves it out to about 2. */
const SIDELOBE_REACH = 2.6;

/** By golden-section search. */
export function refinePeak(at: (x: number) => number, low: number, high: number): number {
  for (let i = 0; i < 36; i++) {
    const inset = (high - low) * GOLDEN;
    if (at(high - inset) > at(low + inset)) high = low + inset;
    else low = high - inset;
  }
  return (low + high) / 2;
}

export function firstCrossing(
  at: (x: number) => number,
  level: number,
  from: number,
  stride: number,
  limit: number,
): number {
  let inside = from;
  while (at(inside + stride) > level) {
    inside += stride;
    if (Math.abs(inside - from) > limit) return NaN;
  }
  let outside = inside + stride;
  for (let i = 0; i < 40; i++) {
    const middle = (inside + outside) / 2;
    if (at(middle) > level) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** The highest local maximum between two points. Noise makes small ones in a null, so the first would not do. */
function highestMaximum(at: (x: number) => number, from: number, to: number, stride: number): number {
  let best = NaN;
  let highest = -Infinity;
  let before = at(from);
  let value = at(from + stride);
  for (let x = from + stride; (to - x) / stride > 2; x += stride) {
    const after = at(x + stride);
    if (value > before && value >= after && value >= highest) {
      best = x;
      highest = value;
    }
    before = value;
    value = after;
  }
  return Number.isNaN(best) ? NaN : refinePeak(at, best - Math.abs(stride), best + Math.abs(stride));
}

/** A curve that is highest where the data stop has no peak: theirs may lie anywhere beyond. */
export function findLobes({ at, low, high, stride, supportedFrom, supportedTo, showsSidelobes }: Curve): Lobes {
  const highest = highestMaximum(at, low, high, stride);
  const margin = stride / 100;
  const peakAt = highest > supportedFrom + margin && highest < supportedTo - margin ? highest : NaN;
  if (Number.isNaN(peakAt)) {
    return { peakAt, peak: NaN, halfBelow: NaN, halfAbove: NaN, sidelobeBelow: NaN, sidelobeAbove: NaN };
  }
  const peak = at(peakAt);
  // The drop to 0 at the last knot is no half-height point.
  const within = (x: number): number => (x > low + stride && x < high - stride ? x : NaN);
  const halfBelow = within(firstCrossing(at, peak / 2, peakAt, -stride, high - low));
  const halfAbove = within(firstCrossing(at, peak / 2, peakAt, stride, high - low));
  const reach = SIDELOBE_REACH * (halfAbove - halfBelow);
  const sidelobe = (from: number, to: number, direction: number): number => {
    const top = showsSidelobes ? highestMaximum(at, from, to, direction * stride) : NaN;
    return Number.isNaN(top) ? NaN : at(top) / peak;
  };
  return {
    peakAt,
    peak,
    halfBelow,
    halfAbove,
    sidelobeBelow: sidelobe(halfBelow, Math.max(peakAt - reach, supportedFrom), -1),
    sidelobeAbove: sidelobe(halfAbove, Math.min(peakAt + reach, supportedTo), 1),
  };
}
