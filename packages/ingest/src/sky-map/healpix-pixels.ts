// The HEALPix grid, after section 4 of Górski et al. (2005). Rings are counted from 1 at the north pole.
import { asinDeg, DEG_PER_RAD } from '@driftbeam/core';
import type { RingMap } from './rings';

const { log2, min, PI, sqrt } = Math;

/** The pixels in a quarter of a ring. */
const quarterOf = (nside: number, ring: number): number => min(ring, nside, 4 * nside - ring);

function firstPixelOf(nside: number, ring: number): number {
  if (ring < nside) return 2 * ring * (ring - 1);
  if (ring <= 3 * nside) return 2 * nside * (nside - 1) + 4 * nside * (ring - nside);
  const fromSouth = 4 * nside - ring;
  return 12 * nside * nside - 2 * fromSouth * (fromSouth + 1);
}

/** Whether a ring's first pixel is centred on longitude 0. In the others it starts there. */
const straddles = (nside: number, ring: number): boolean =>
  ring > nside && ring < 3 * nside && (ring - nside) % 2 === 1;

/** Bits 0, 2, 4 and so on, closed up. */
function evenBits(value: number): number {
  let bits = value & 0x55555555;
  bits = (bits | (bits >> 1)) & 0x33333333;
  bits = (bits | (bits >> 2)) & 0x0f0f0f0f;
  bits = (bits | (bits >> 4)) & 0x00ff00ff;
  return (bits | (bits >> 8)) & 0xffff;
}

/** Gives a nested pixel's index in ring order. `nside` is a power of 2. */
export function nestedToRing(nside: number): (pixel: number) => number {
  const faceBits = 2 * log2(nside);
  return (pixel) => {
    const face = pixel >> faceBits;
    const within = pixel - (face << faceBits);
    const x = evenBits(within);
    const y = evenBits(within >> 1);
    const faceRow = face >> 2;
    const ring = (faceRow + 2) * nside - x - y - 1;
    const quarter = quarterOf(nside, ring);
    const halfSteps = (2 * (face & 3) + (faceRow === 1 ? 0 : 1)) * quarter + x - y;
    return firstPixelOf(nside, ring) + (((halfSteps >> 1) + 4 * quarter) % (4 * quarter));
  };
}

/** `values` are in ring order, and are shared. */
export function healpixRings(nside: number, values: Float32Array): RingMap {
  const rings = Array.from({ length: 4 * nside - 1 }, (_, i) => {
    const ring = 4 * nside - 1 - i;
    const quarter = quarterOf(nside, ring);
    const polar = 1 - quarter ** 2 / (3 * nside ** 2);
    const sine = quarter === nside ? (4 * nside - 2 * ring) / (3 * nside) : ring < nside ? polar : -polar;
    const [start, stepDeg] = [firstPixelOf(nside, ring), 90 / quarter];
    return {
      latitudeDeg: asinDeg(sine),
      westDeg: straddles(nside, ring) ? -stepDeg / 2 : 0,
      stepDeg,
      values: values.subarray(start, start + 4 * quarter),
    };
  });
  return { rings, southDeg: -Infinity, northDeg: Infinity, pixelDeg: (DEG_PER_RAD * sqrt(PI / 3)) / nside };
}
