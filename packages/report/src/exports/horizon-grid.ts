// An even grid of azimuth and zenith angle that follows a beam. Azimuth runs from east towards north, as in pyuvdata.
import { type BeamShape, type BeamView, directionAt, roughWidths, uOf, vOf } from '@driftbeam/beam-model';
import { type Axes, type Axis, cosDeg, DEG_PER_RAD, dotProduct, sinDeg, type Vector3 } from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';

export interface GridAxis {
  startDeg: number;
  stepDeg: number;
  count: number;
}

export interface HorizonGrid {
  azimuth: GridAxis;
  zenithAngle: GridAxis;
  /** The least number of steps in a beam width. */
  steps: number;
}

/** Steps in a beam width, the finest first. Ten let a straight line follow a Gaussian to 0.7 %, and four let a cubic spline. */
const STEPS_PER_WIDTH = [10, 7, 5, 4];
/** A finer grid is preferred up to the first number of nodes. Beyond the second the file would take over 32 MB. */
const NODES = { preferred: 2.5e5, most: 8e6 };
/** No shape reaches further than six widths. A pointed beam's second beam may. */
const MAX_REACH_WIDTHS = 12;
const PROBES = 48;

const evenly = (low: number, high: number): number[] =>
  Array.from({ length: PROBES + 1 }, (_, i) => low + ((high - low) * i) / PROBES);

export const localOf = (azimuthDeg: number, zenithDeg: number): Vector3 => [
  sinDeg(zenithDeg) * cosDeg(azimuthDeg),
  sinDeg(zenithDeg) * sinDeg(azimuthDeg),
  cosDeg(zenithDeg),
];

/** The u and v of a direction, which are NaN behind the antenna. */
function offsetsOf({ axis }: BeamView, [x, y, z]: Axes, local: Vector3): Record<Axis, number> {
  const direction = { across: dotProduct(local, x), along: -dotProduct(local, y), normal: dotProduct(local, z) };
  return direction.normal > 0 ? { scan: uOf(axis, direction), cross: vOf(axis, direction) } : { scan: NaN, cross: NaN };
}

/** The azimuths and zenith angles of directions all over the region that data support, and a little beyond. */
function probesOf(view: BeamView, shape: BeamShape, [x, y, z]: Axes): [azimuthDeg: number, zenithDeg: number][] {
  const widths = roughWidths(view.band);
  const pairs = (us: number[], vs: number[]): number[][] => us.flatMap((u) => vs.map((v) => [u, v]));
  const [us, vs] = [widths.scan, widths.cross].map((width) =>
    evenly(-MAX_REACH_WIDTHS * width, MAX_REACH_WIDTHS * width),
  );
  const reached = pairs(us, vs).filter(([u, v]) => shape.reaches(u, v));
  const [nearUs, nearVs] = [us, vs].map((tried, k) => {
    const [[low, high], step] = [extent(reached.map((pair) => pair[k])), tried[1] - tried[0]];
    return evenly(low - step, high + step);
  });
  return pairs(nearUs, nearVs).flatMap(([u, v]) => {
    const { across, along, normal } = directionAt(view.axis, u, v);
    const [east, north, up] = [0, 1, 2].map((k) => across * x[k] - along * y[k] + normal * z[k]);
    const angles = [Math.atan2(north, east), Math.atan2(Math.hypot(east, north), up)].map((rad) => DEG_PER_RAD * rad);
    return normal > 0 ? [[(angles[0] + 360) % 360, angles[1]]] : [];
  });
}

/** Undefined if the beam is so long and thin that no grid of a sensible size can follow it. */
export function horizonGrid(view: BeamView, shape: BeamShape, axes: Axes): HorizonGrid | undefined {
  const [widths, probes] = [roughWidths(view.band), probesOf(view, shape, axes)];
  const nudgeDeg = 1e-4;
  const [azimuthRate, zenithRate] = [
    [nudgeDeg, 0],
    [0, nudgeDeg],
  ].map(([byAzimuth, byZenith]) => {
    const widthsPerDeg = probes.map(([azimuthDeg, zenithDeg]) => {
      const here = offsetsOf(view, axes, localOf(azimuthDeg, zenithDeg));
      const next = offsetsOf(view, axes, localOf(azimuthDeg + byAzimuth, zenithDeg + byZenith));
      return Math.hypot((next.scan - here.scan) / widths.scan, (next.cross - here.cross) / widths.cross) / nudgeDeg;
    });
    return extent(widthsPerDeg)[1];
  });
  const axisOf = ([lowDeg, highDeg]: number[], stepDeg: number): GridAxis => {
    const intervals = Math.ceil((highDeg - lowDeg) / stepDeg);
    return { startDeg: lowDeg, stepDeg: (highDeg - lowDeg) / intervals, count: intervals + 1 };
  };
  const [azimuths, zeniths] = [0, 1].map((k) => extent(probes.map((probe) => probe[k])));
  const overhead = offsetsOf(view, axes, [0, 0, 1]);
  const holdsZenith = shape.reaches(overhead.scan, overhead.cross);
  // A beam that lies about the zenith, or across the east, has azimuths at both ends of the circle.
  const isWhole = holdsZenith || azimuths[1] - azimuths[0] > 270;
  const grids = STEPS_PER_WIDTH.map((steps): HorizonGrid => {
    const azimuth = axisOf(isWhole ? [0, 360] : azimuths, 1 / (steps * azimuthRate));
    // The end of the circle is its start.
    if (isWhole) azimuth.count--;
    return {
      steps,
      azimuth,
      zenithAngle: axisOf([holdsZenith ? 0 : zeniths[0], zeniths[1]], 1 / (steps * zenithRate)),
    };
  });
  const nodesOf = ({ azimuth, zenithAngle }: HorizonGrid): number => azimuth.count * zenithAngle.count;
  return (
    grids.find((grid) => nodesOf(grid) <= NODES.preferred) ?? grids.findLast((grid) => nodesOf(grid) <= NODES.most)
  );
}
