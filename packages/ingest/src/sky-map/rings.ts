// A HEALPix map and an image on an even grid are both rings of constant latitude, each of evenly spaced pixels.
import { cosDeg } from '@driftbeam/core';

const { abs, ceil, floor, max, min, round } = Math;
const { isNaN } = Number;

export interface Ring {
  latitudeDeg: number;
  /** The western edge of its first pixel. */
  westDeg: number;
  stepDeg: number;
  /** From west to east. NaN where there is no data. */
  values: Float32Array;
}

export interface RingMap {
  /** From south to north. */
  rings: Ring[];
  /** The latitudes of the map's edges. */
  southDeg: number;
  northDeg: number;
  pixelDeg: number;
}

const spanDeg = ({ stepDeg, values }: Ring): number => stepDeg * values.length;

/** A header's rounded step must not open a gap where the ring's ends meet. */
const closes = (ring: Ring): boolean => abs(spanDeg(ring) - 360) < ring.stepDeg / 10;

/** Linear in longitude and latitude between the four nearest pixels. NaN where most of their weight is blank. */
export function interpolator({ rings, southDeg, northDeg }: RingMap): (lonDeg: number, latDeg: number) => number {
  const latitudes = Float64Array.from(rings, (ring) => ring.latitudeDeg);
  const closed = rings.map(closes);
  const last = rings.length - 1;
  const sums = new Float64Array(2);
  const add = (value: number, weight: number): void => {
    if (isNaN(value)) return;
    sums[0] += value * weight;
    sums[1] += weight;
  };
  const addRing = (index: number, lonDeg: number, weight: number): void => {
    const { westDeg, stepDeg, values } = rings[index];
    const count = values.length;
    const eastwardDeg = lonDeg - westDeg;
    const x = (eastwardDeg - 360 * floor(eastwardDeg / 360)) / stepDeg - 0.5;
    if (x > count - 0.5 && !closed[index]) return;
    const west = floor(x);
    add(values[west >= 0 ? west : closed[index] ? count - 1 : 0], weight * (west + 1 - x));
    add(values[west + 1 < count ? west + 1 : closed[index] ? 0 : count - 1], weight * (x - west));
  };
  // Successive calls are close on the sky, so the search starts from the last ring.
  let below = 0;
  return (lonDeg, latDeg) => {
    if (latDeg < southDeg || latDeg > northDeg) return NaN;
    while (below > 0 && latitudes[below] > latDeg) below--;
    while (below < last && latitudes[below + 1] <= latDeg) below++;
    const share = below < last ? max(0, (latDeg - latitudes[below]) / (latitudes[below + 1] - latitudes[below])) : 0;
    sums[0] = sums[1] = 0;
    addRing(below, lonDeg, 1 - share);
    if (share > 0) addRing(below + 1, lonDeg, share);
    return sums[1] >= 0.5 ? sums[0] / sums[1] : NaN;
  };
}

function merged(group: Ring[], pixelDeg: number): Ring {
  const latitudeDeg = group.reduce((total, ring) => total + ring.latitudeDeg, 0) / group.length;
  const [first] = group;
  const fewest = min(...group.map(({ values }) => values.length));
  const count = min(fewest, max(4, ceil((spanDeg(first) * cosDeg(latitudeDeg)) / pixelDeg)));
  const stepDeg = spanDeg(first) / count;
  const [sums, weights, areas] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
  const add = (bin: number, value: number, weight: number): void => {
    areas[bin] += weight;
    if (isNaN(value)) return;
    sums[bin] += value * weight;
    weights[bin] += weight;
  };
  for (const { westDeg, stepDeg: ownStepDeg, values } of group) {
    const [start, width] = [count + (westDeg - first.westDeg) / stepDeg, ownStepDeg / stepDeg];
    for (let i = 0; i < values.length; i++) {
      const from = start + i * width;
      const bin = floor(from);
      const inside = min(width, bin + 1 - from);
      add(bin % count, values[i], inside);
      if (inside < width) add((bin + 1) % count, values[i], width - inside);
    }
  }
  const values = Float32Array.from(sums, (total, i) => (weights[i] >= areas[i] / 2 ? total / weights[i] : NaN));
  return { latitudeDeg, westDeg: first.westDeg, stepDeg, values };
}

/** Averages a finer map into pixels of about this size, so that every pixel of it counts. */
export function coarsened(map: RingMap, pixelDeg: number): RingMap {
  const factor = min(round(pixelDeg / map.pixelDeg), map.rings.length, 10_000);
  if (factor < 2) return map;
  const rings = Array.from({ length: ceil(map.rings.length / factor) }, (_, i) =>
    merged(map.rings.slice(i * factor, (i + 1) * factor), pixelDeg),
  );
  return { ...map, rings, pixelDeg };
}
