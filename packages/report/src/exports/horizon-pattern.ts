// A band's fitted beam on an even grid of azimuth and zenith angle, as pyuvdata counts them: azimuth from east towards north.
import { type BeamShape, type BeamView, directionAt, roughWidths, uOf, vOf } from '@driftbeam/beam-model';
import { type Axes, type Axis, cosDeg, DEG_PER_RAD, dotProduct, sinDeg, type Vector3 } from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';

export interface GridAxis {
  startDeg: number;
  stepDeg: number;
  count: number;
}

export interface HorizonPattern {
  azimuth: GridAxis;
  zenithAngle: GridAxis;
  /** Linear, 1 at the peak. Azimuth runs fastest. */
  power: Float32Array;
}

/** Steps in a beam width, the finest first. Ten let a straight line follow a Gaussian to 0.7 %, and four let a cubic spline. */
const STEPS_PER_WIDTH = [10, 7, 5, 4];
/** A finer grid is preferred up to the first number of nodes. Beyond the second the file would take over 32 MB. */
const NODES = { preferred: 5e5, most: 8e6 };
/** No shape reaches further than six widths. A pointed beam's second beam may. */
const MAX_REACH_WIDTHS = 12;
/** The beam goes on for this many steps past the data, so that a spline does not ring within them. */
const MARGIN_STEPS = 4;
const PROBES = 48;

const evenly = (low: number, high: number): number[] =>
  Array.from({ length: PROBES + 1 }, (_, i) => low + ((high - low) * i) / PROBES);

const localOf = (azimuthDeg: number, zenithDeg: number): Vector3 => [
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

/** The grids that hold the beam, for each number of steps in a width. */
function gridsOf(view: BeamView, shape: BeamShape, axes: Axes): (Omit<HorizonPattern, 'power'> & { steps: number })[] {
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
  const turned = extent(probes.map(([azimuthDeg]) => ((azimuthDeg + 180) % 360) - 180));
  const spans = !isWhole ? [azimuths] : turned[1] - turned[0] < 180 ? [[0, 360], turned] : [[0, 360]];
  return spans.flatMap((span) =>
    STEPS_PER_WIDTH.map((steps) => {
      const azimuth = axisOf(span, 1 / (steps * azimuthRate));
      // The end of the circle is its start.
      if (span[1] - span[0] === 360) azimuth.count--;
      return {
        steps,
        azimuth,
        zenithAngle: axisOf([holdsZenith ? 0 : zeniths[0], zeniths[1]], 1 / (steps * zenithRate)),
      };
    }),
  );
}

const anglesOf = ({ startDeg, stepDeg, count }: GridAxis): number[] =>
  Array.from({ length: count }, (_, i) => startDeg + i * stepDeg);

/** 0 where no data lie. Undefined if the beam is so long and thin that no grid of a sensible size can follow it. */
export function horizonPattern(view: BeamView, shape: BeamShape, axes: Axes): HorizonPattern | undefined {
  const grids = gridsOf(view, shape, axes);
  const within =
    (nodes: number) =>
    (grid: (typeof grids)[number]): boolean =>
      grid.azimuth.count * grid.zenithAngle.count <= nodes;
  const plain = grids.slice(0, STEPS_PER_WIDTH.length);
  const grid =
    plain.find(within(NODES.preferred)) ?? plain.findLast(within(NODES.most)) ?? grids.find(within(NODES.preferred));
  if (!grid) return undefined;
  const { azimuth, zenithAngle, steps } = grid;
  const [widths, peak] = [roughWidths(view.band), shape.peak()];
  const inwards = (offset: number, width: number): number =>
    Math.sign(offset) * Math.max(0, Math.abs(offset) - (MARGIN_STEPS * width) / steps);
  const headings = anglesOf(azimuth).map((azimuthDeg) => localOf(azimuthDeg, 90));
  const power = new Float32Array(azimuth.count * zenithAngle.count);
  anglesOf(zenithAngle).forEach((zenithDeg, row) => {
    const [level, up] = [sinDeg(zenithDeg), cosDeg(zenithDeg)];
    for (let i = 0; i < headings.length; i++) {
      const { scan: u, cross: v } = offsetsOf(view, axes, [level * headings[i][0], level * headings[i][1], up]);
      // Noise can take the fitted spline below zero in a null.
      if (shape.reaches(inwards(u, widths.scan), inwards(v, widths.cross)))
        power[row * azimuth.count + i] = Math.max(0, shape.at(u, v) / peak);
    }
  });
  return { azimuth, zenithAngle, power };
}
