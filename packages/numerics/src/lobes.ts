import { type Profile, profileAt } from './profile';

/** Where the lobes of a profile are. A position or level that the profile does not have is NaN. */
export interface Lobes {
  peakAt: number;
  peak: number;
  halfBelow: number;
  halfAbove: number;
  /** First sidelobes, as fractions of the peak. Only those whose top lies among the data count. */
  sidelobeBelow: number;
  sidelobeAbove: number;
}

const SAMPLES_PER_KNOT = 8;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** A first sidelobe peaks within this many half-height widths of the main one, for any taper. */
const SIDELOBE_REACH = 2.6;

function refinePeak(at: (x: number) => number, low: number, high: number): number {
  for (let i = 0; i < 36; i++) {
    const inset = (high - low) * GOLDEN;
    if (at(high - inset) > at(low + inset)) high = low + inset;
    else low = high - inset;
  }
  return (low + high) / 2;
}

function firstCrossing(at: (x: number) => number, level: number, from: number, stride: number, limit: number): number {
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
  for (let x = from + stride; (to - x) / stride > 2; x += stride) {
    const value = at(x);
    if (value > at(x - stride) && value >= at(x + stride) && !(at(best) > value && !Number.isNaN(best))) best = x;
  }
  return Number.isNaN(best) ? NaN : refinePeak(at, best - Math.abs(stride), best + Math.abs(stride));
}

/** Where a profile peaks, and how high. One with no peak counts as 1 at 0. */
export function peakOf(profile: Profile): { at: number; height: number } {
  const { peakAt, peak } = findLobes(profile);
  return Number.isNaN(peakAt) ? { at: 0, height: 1 } : { at: peakAt, height: peak };
}

export function findLobes(profile: Profile): Lobes {
  const at = (x: number): number => profileAt(profile, x);
  const stride = profile.step / SAMPLES_PER_KNOT;
  const span = profile.step * (profile.coefficients.length - 3);
  // A Gaussian has one interval, and goes on beyond it.
  const margin = profile.form === 'gaussian' ? 4 * profile.step : 0;
  const [low, high] = [profile.start - margin, profile.start + span + margin];
  const peakAt = highestMaximum(at, low, high, stride);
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
    const top = profile.form === 'spline' ? highestMaximum(at, from, to, direction * stride) : NaN;
    return Number.isNaN(top) ? NaN : at(top) / peak;
  };
  return {
    peakAt,
    peak,
    halfBelow,
    halfAbove,
    sidelobeBelow: sidelobe(halfBelow, Math.max(peakAt - reach, profile.measuredFrom), -1),
    sidelobeAbove: sidelobe(halfAbove, Math.min(peakAt + reach, profile.measuredTo), 1),
  };
}
