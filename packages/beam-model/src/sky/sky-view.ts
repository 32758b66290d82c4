// A survey as the beam sees it, against the source's u and v.
import { AXES, type Axis, RAD_PER_DEG, type Vector3 } from '@driftbeam/core';
import { FOUR_LN2, maxBy, median } from '@driftbeam/numerics';
import type { BeamAxis } from '../antennas/beam-axis';
import { compassAt, type SkyFrame, tilted } from '../antennas/sky-frame';
import type { Observations } from '../observations/observations';
import type { BeamShape } from '../shapes/beam-shape';
import type { Setting } from '../terms/setting';
import type { SkyPatch } from './sky-patch';

const { abs, ceil, exp, floor, max, min, sqrt } = Math;

/** How many widths the beam is followed each way: past its near sidelobes if it has any, or else to its nulls. */
export const KERNEL_REACH_WIDTHS = { spline: 4, otherwise: 1.4 };
/** The sum over the beam takes steps of a third of a width, and none so long that it could miss a survey's finest detail. */
const LONGEST_STEP = 0.5 * RAD_PER_DEG;
/** What the beam sees is interpolated between nodes, six a width; a survey holds nothing that needs them closer than this. */
const CLOSEST_NODES = 0.1 * RAD_PER_DEG;
const PATH_POINTS = 100;

/** Rows of u, v and weight. */
export type Kernel = Float64Array;

/** An axis that the data leave open is taken to be Gaussian, of its rough width. */
export function kernelOf(shape: BeamShape, widths: Record<Axis, number>): Kernel {
  const [alongU, alongV] = AXES.map((axis) => {
    const { form } = shape.cut(axis);
    const step = min(widths[axis] / 3, LONGEST_STEP);
    const reach = ceil((KERNEL_REACH_WIDTHS[form === 'spline' ? form : 'otherwise'] * widths[axis]) / step);
    return Array.from({ length: 2 * reach + 1 }, (_, k) => {
      const offset = (k - reach) * step;
      return [offset, form === 'unmeasured' && !shape.centre ? exp(-FOUR_LN2 * (offset / widths[axis]) ** 2) : 1];
    });
  });
  const rows = alongU.flatMap(([u, byU]) => alongV.map(([v, byV]) => [u, v, byU * byV * shape.at(u, v)]));
  return new Float64Array(rows.filter(([, , weight]) => weight > 2e-4).flat());
}

/** The mean over the part of the beam that the survey covers. NaN if that is under half. */
function convolve(
  patch: SkyPatch,
  kernel: Kernel,
  centre: Vector3,
  { feed, scale, scanScale }: BeamAxis,
  [east, north, up]: Vector3[],
): number {
  let [total, covered, all] = [0, 0, 0];
  for (let at = 0; at < kernel.length; at += 3) {
    const x = centre[0] + kernel[at + 1] / scale;
    const y = centre[1] - (feed * kernel[at]) / scanScale;
    const z = sqrt(1 - x * x - y * y);
    const value = patch.at(
      east[0] * x + east[1] * y + east[2] * z,
      north[0] * x + north[1] * y + north[2] * z,
      up[0] * x + up[1] * y + up[2] * z,
    );
    all += kernel[at + 2];
    if (Number.isNaN(value)) continue;
    total += kernel[at + 2] * value;
    covered += kernel[at + 2];
  }
  return covered > all / 2 ? total / covered : NaN;
}

/** Gives the view at any u and v. It serves every pass that has the frame and the feed of `data`, and channels near its own. */
export function skyView(
  { antenna, band, kStr, widths }: Setting,
  data: Observations,
  { pole, ...frame }: SkyFrame,
  patch: SkyPatch,
  kernel: Kernel,
): (u: number, v: number) => number {
  const axis = antenna.beamAxis(
    band,
    kStr,
    median(data.channels.map((channel) => channel.frequencyMhz)),
    data.channels[0].feed,
  );
  const tiltedFrame = { ...frame, pole: tilted(pole, antenna.tiltDeg) };
  const path = Array.from({ length: PATH_POINTS }, (_, k) => {
    const i = floor((k * (data.tau.length - 1)) / (PATH_POINTS - 1));
    return tilted([data.x[i], data.y[i], data.z[i]], antenna.tiltDeg);
  });
  const viewAt = (u: number, v: number): number => {
    const x = axis.across + v / axis.scale;
    // A steered beam moves along its axis, while the source keeps to its path.
    const y = antenna.law ? maxBy(path, (point) => -abs(point[0] - x))[1] : -(axis.along + u / axis.scanScale);
    const source: Vector3 = [x, y, sqrt(1 - x * x - y * y)];
    const centre: Vector3 = [axis.across, y + (axis.feed * u) / axis.scanScale, NaN];
    return convolve(patch, kernel, centre, axis, [...compassAt(tiltedFrame, source), source]);
  };
  const [stepU, stepV] = AXES.map((name) => max(widths[name] / 6, min(widths[name], CLOSEST_NODES)));
  const nodes = new Map<number, number>();
  const node = (j: number, k: number): number => {
    const key = j * 65_536 + k;
    if (!nodes.has(key)) nodes.set(key, viewAt(j * stepU, k * stepV));
    return nodes.get(key) ?? NaN;
  };
  return (u, v) => {
    const [j, k] = [floor(u / stepU), floor(v / stepV)];
    const along = (row: number): number => node(row, k) + (v / stepV - k) * (node(row, k + 1) - node(row, k));
    return along(j) + (u / stepU - j) * (along(j + 1) - along(j));
  };
}
