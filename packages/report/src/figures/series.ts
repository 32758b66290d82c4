// What several figures share: the choice of passes, the sources' colours, bands and error bars.
import { readRows, type StageInputs, TRANSITS } from '@driftbeam/core';
import type { Pass } from '../calibration/types';
import { COLOUR, type Series } from './chart';
import type { Points, Range } from './frame';

const SERIES_COLOURS = [COLOUR.vermilion, COLOUR.green, COLOUR.purple, COLOUR.orange, COLOUR.sky, COLOUR.black];

export const FLAG_COLOUR = '#ff6a3d';

/** The band about a fitted curve. */
export const BAND_COLOUR = '#bfe0f5';
export const BAND_SIGMAS = 2;

export const nthColour = (index: number): string => SERIES_COLOURS[index % SERIES_COLOURS.length];

/** In the order of their names, so that a source keeps its colour from figure to figure. */
export const sourcesOf = (items: readonly { source: string }[]): string[] =>
  [...new Set(items.map((item) => item.source))].sort();

/** The highest transit of each pass. A drift that misses a pointed beam's centre sees far less than the source's `peak_excess`. */
export function seenExcesses(inputs: StageInputs): Map<string, number> {
  const highest = new Map<string, number>();
  for (const { pass, excess } of readRows(TRANSITS, inputs.transits))
    if (excess > (highest.get(pass) ?? 0)) highest.set(pass, excess);
  return highest;
}

/** The strongest pass of each source and band first, then the strongest of the rest. */
export function choosePasses(passes: readonly Pass[], count: number, seen?: ReadonlyMap<string, number>): Pass[] {
  const seenBy = ({ pass }: Pass): number => seen?.get(pass) ?? 0;
  const ranked = passes.toSorted((a, b) => seenBy(b) - seenBy(a) || (b.peak_excess ?? 0) - (a.peak_excess ?? 0));
  const leaders = ranked.filter(
    (pass) => pass === ranked.find((other) => other.source === pass.source && other.band_mhz === pass.band_mhz),
  );
  const chosen = [...new Set([...leaders, ...ranked])].slice(0, count);
  return passes.filter((pass) => chosen.includes(pass));
}

/** The level at which data and model agree. */
export const levelLine = (x: Range, level: number): Series => ({
  x,
  y: [level, level],
  colour: COLOUR.grey,
  style: 'line',
  width: 1,
});

/** The outline of y ± halfWidth, in one piece for each stretch where both are known. */
export function bandOutline({ x, y }: Points, halfWidth: ArrayLike<number>): Points {
  const outline: [number, number][] = [];
  let stretch: number[] = [];
  for (let i = 0; i <= x.length; i++) {
    if (Number.isFinite(y[i] + halfWidth[i])) stretch.push(i);
    else if (stretch.length > 0) {
      for (const at of stretch) outline.push([x[at], y[at] + halfWidth[at]]);
      for (const at of stretch.reverse()) outline.push([x[at], y[at] - halfWidth[at]]);
      outline.push([NaN, NaN]);
      stretch = [];
    }
  }
  return { x: outline.map((point) => point[0]), y: outline.map((point) => point[1]) };
}

/** Dots, each with an upright line from y - sigma to y + sigma. */
export function dotsWithBars(
  points: readonly { x: number; y: number; sigma: number }[],
  label: string,
  colour: string,
  width = 8,
): Series[] {
  const bars = {
    x: points.flatMap(({ x }) => [x, x, NaN]),
    y: points.flatMap(({ y, sigma }) => [y - sigma, y + sigma, NaN]),
  };
  return [
    { ...bars, colour, style: 'line', width: width / 5 },
    { x: points.map(({ x }) => x), y: points.map(({ y }) => y), label, colour, style: 'dots', width },
  ];
}
