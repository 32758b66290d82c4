// A pointed beam's measured map, from samples that lie anywhere: on drifts at any angle, a raster or a grid.
// It is the mean of a Gaussian process, or kriging. That assumes only that the beam
// is smooth, as any aperture's is. Straight interpolation between paths half a beam apart would draw a circle as a diamond.
import { AXES, type Axis } from '@driftbeam/core';
import { groupBy, median, robustSigma, sum } from '@driftbeam/numerics';
import { factorInPlace, solveLower, solveUpper } from '@driftbeam/solver';
import type { Grid } from './measured-map';
import type { Section } from './sections';

type Offsets = Record<Axis, number>;

/** The kernel's standard deviation, in beam widths. A Gaussian beam's own is 0.42, and a kernel over 0.6 cannot follow it. */
const KERNEL_WIDTHS = 0.45;
/** The prior variance of the response, whose peak is 1 and which is near 0 over most of the map. */
const PRIOR_VARIANCE = 0.1;
/** Paths that cross disagree by about this share, through gain and pointing. The map must not ring to follow both. */
const DISAGREEMENT = 0.01;
/** A tenth of the lowest level that is drawn. It keeps the matrix positive definite for samples with no noise. */
const LEAST_NOISE = 1e-4;
/** Samples are merged in cells of this many widths, or in larger ones: the time goes as the cube of their number. */
const CELL_WIDTHS = 0.1;
const MAX_CELLS = 700;
const OUTLIER_SIGMAS = 5;
/** A circle of this radius, in widths, with no sample in it is a hole in the map. Its edge may lie this far beside a path. */
const HOLE_WIDTHS = 0.45;
const BESIDE_WIDTHS = 0.1;

/** Some neighbouring samples, in beam widths. */
interface Cell {
  centre: Offsets;
  /** The variance of their places. The kernel is widened by it, so that merging does not lower the peak. */
  spread: Offsets;
  response: number;
  count: number;
}

type Sample = Offsets & { response: number };

const mean = (values: readonly number[]): number => sum(values) / values.length;

function cellOf(all: readonly Sample[]): Cell {
  const responses = all.map(({ response }) => response);
  const middle = median(responses);
  const limit = OUTLIER_SIGMAS * robustSigma(responses, middle);
  const kept = limit > 0 ? all.filter(({ response }) => Math.abs(response - middle) <= limit) : all;
  const [scan, cross] = AXES.map((axis) => mean(kept.map((sample) => sample[axis])));
  const variance = (axis: Axis, centre: number): number => mean(kept.map((sample) => (sample[axis] - centre) ** 2));
  return {
    centre: { scan, cross },
    spread: { scan: variance('scan', scan), cross: variance('cross', cross) },
    response: mean(kept.map(({ response }) => response)),
    count: kept.length,
  };
}

function cellsOf(samples: readonly Sample[]): Cell[] {
  for (let size = CELL_WIDTHS; ;) {
    // No map is a thousand cells across.
    const cells = groupBy(samples, ({ scan, cross }) => 1000 * Math.round(scan / size) + Math.round(cross / size));
    if (cells.size <= MAX_CELLS) return [...cells.values()].map(cellOf);
    size *= Math.max(1.1, Math.sqrt(cells.size / MAX_CELLS));
  }
}

const POINT: Offsets = { scan: 0, cross: 0 };

function covariance(cell: Cell, centre: Offsets, spread = POINT): number {
  const scan = KERNEL_WIDTHS ** 2 + cell.spread.scan + spread.scan;
  const cross = KERNEL_WIDTHS ** 2 + cell.spread.cross + spread.cross;
  const squared = (cell.centre.scan - centre.scan) ** 2 / scan + (cell.centre.cross - centre.cross) ** 2 / cross;
  return (PRIOR_VARIANCE * KERNEL_WIDTHS ** 2 * Math.exp(-squared / 2)) / Math.sqrt(scan * cross);
}

/** Solves (covariance + noise) weights = responses. They are NaN if that has no solution. */
function weightsOf(cells: readonly Cell[], noise: number): Float64Array {
  const size = cells.length;
  const matrix = new Float64Array(size * size);
  cells.forEach((cell, i) => {
    for (let j = 0; j <= i; j++) matrix[i * size + j] = covariance(cell, cells[j].centre, cells[j].spread);
    matrix[i * size + i] += noise ** 2 / cell.count + (DISAGREEMENT * cell.response) ** 2 + LEAST_NOISE ** 2;
  });
  const responses = Float64Array.from(cells, (cell) => cell.response);
  return factorInPlace(matrix, size) ? solveUpper(matrix, solveLower(matrix, responses)) : responses.fill(NaN);
}

/** Where the centres of the holes are tried, from a direction: on it, and on two rings about it. */
const HOLE_CENTRES: Offsets[] = [
  POINT,
  ...[0.5, 1].flatMap((share) =>
    Array.from({ length: 32 * share }, (_, i) => {
      const [radius, bearing] = [share * (HOLE_WIDTHS - BESIDE_WIDTHS), (2 * Math.PI * i) / (32 * share)];
      return { scan: radius * Math.sin(bearing), cross: radius * Math.cos(bearing) };
    }),
  ),
];

/** Whether no hole between these cells holds the direction: their alpha hull, with a border. */
const isCovered = (near: readonly Cell[], at: Offsets): boolean =>
  HOLE_CENTRES.every(({ scan, cross }) =>
    near.some(
      ({ centre }) => (centre.scan - at.scan - scan) ** 2 + (centre.cross - at.cross - cross) ** 2 <= HOLE_WIDTHS ** 2,
    ),
  );

/** The samples on the grid or near it, in beam widths. */
function samplesOf(sections: readonly Section[], grid: Grid, width: number): Sample[] {
  const samples: Sample[] = [];
  const [scanReach, crossReach] = AXES.map((axis) => 2 * HOLE_WIDTHS - grid[axis].start / width);
  for (const { offsets, response } of sections) {
    for (let i = 0; i < response.length; i++) {
      const [scan, cross] = [offsets.scan[i] / width, offsets.cross[i] / width];
      if (Math.abs(scan) <= scanReach && Math.abs(cross) <= crossReach && Number.isFinite(response[i]))
        samples.push({ scan, cross, response: response[i] });
    }
  }
  return samples;
}

/** Gives the measured response at any (u, v), or NaN where no samples are around it. `noise` is that of one sample. */
export function interpolateScattered(
  sections: readonly Section[],
  grid: Grid,
  noise: number,
): (offsets: Offsets) => number {
  const width = Math.min(grid.scan.width, grid.cross.width);
  const cells = cellsOf(samplesOf(sections, grid, width));
  if (cells.length === 0) return () => NaN;
  const weights = weightsOf(cells, noise);
  return (offsets) => {
    const at = { scan: offsets.scan / width, cross: offsets.cross / width };
    const near: Cell[] = [];
    let response = 0;
    for (let i = 0; i < cells.length; i++) {
      const { scan, cross } = cells[i].centre;
      const squared = (scan - at.scan) ** 2 + (cross - at.cross) ** 2;
      if (squared <= (2 * HOLE_WIDTHS) ** 2) near.push(cells[i]);
      // Six standard deviations out, the kernel is down to 1e-8.
      if (squared < (6 * KERNEL_WIDTHS) ** 2) response += weights[i] * covariance(cells[i], at);
    }
    return isCovered(near, at) ? response : NaN;
  };
}
