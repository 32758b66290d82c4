import { scaleLinear, scaleUtc } from 'd3-scale';
import type { Axis, Range } from '../figures/frame';
import type { ColourBar } from './plot';

type Ticks = ColourBar['ticks'];

const DAY_S = 86_400;

const placeIn = ([low, high]: Range, value: number): number => (value - low) / (high - low);

/** About `count` round values within a range. */
export const roundValues = (range: Range, count: number): number[] => scaleLinear().domain(range).ticks(count);

/** The part of an ISO 8601 time that tells ticks apart, which lie `stepS` apart. */
function timeText(date: Date, stepS: number, spanS: number): string {
  const iso = date.toISOString().replace('T', ' ');
  if (stepS >= DAY_S) return iso.slice(0, 10);
  return iso.slice(spanS > DAY_S ? 5 : 11, stepS < 1 ? 22 : stepS < 60 ? 19 : 16);
}

/** About `count` ticks of an axis. */
export function ticksOf({ range, time }: Pick<Axis, 'range' | 'time'>, count: number): Ticks {
  if (!time) {
    const format = scaleLinear().domain(range).tickFormat(count, 'f');
    return roundValues(range, count).map((value) => [placeIn(range, value), format(value)]);
  }
  const dates = scaleUtc()
    .domain(range.map((timeS) => 1000 * timeS))
    .ticks(count);
  const spanS = range[1] - range[0];
  const stepS = dates.length > 1 ? (Number(dates[1]) - Number(dates[0])) / 1000 : spanS;
  return dates.map((date) => [placeIn(range, Number(date) / 1000), timeText(date, stepS, spanS)]);
}

/** A colour bar's two ends and its middle, in the places that tell them apart and at least `places`. */
export function barTicks([low, high]: Range, places = 0): Ticks {
  const digits = Math.min(Math.max(places, Math.ceil(1.3 - Math.log10(high - low))), 9);
  return [0, 0.5, 1].map((place) => [place, (low + place * (high - low)).toFixed(digits)]);
}
