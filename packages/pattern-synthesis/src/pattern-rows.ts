// The rows of the pattern, cuts and section_paths tables for one band.
import { type BeamShape, type BeamView, roughWidths } from '@driftbeam/beam-model';
import {
  AXES,
  type Axis,
  type Columns,
  type CUTS,
  OTHER_AXIS,
  type PATTERN,
  type Row,
  type SECTION_PATHS,
} from '@driftbeam/core';
import { extent, median, robustSigma, whiteNoise } from '@driftbeam/numerics';
import { freePaths, type Path } from './free-paths';
import { type Grid, interpolateSections, type Ticks, ticksOf, travelOf } from './measured-map';
import { interpolateScattered } from './scattered-map';
import { type Section, spread } from './sections';

/** How many widths the grid reaches each way: past the second sidelobes where there are any to show. */
const REACH_WIDTHS = { spline: 3.5, 'log-spline': 1.25, gaussian: 1.5, unmeasured: 1.5 } as const;
/** A sample enters a cut when the other axis lets at least this share through. */
const MIN_CUT_SHARE = 0.4;
/** A sample enters a pointed beam's cut within this many widths of it: the nearest row of a grid three quarters of a beam apart. */
const CUT_STRIP_WIDTHS = 0.375;
/** Samples this much further out than the nearest count as well. A beam falls by 6 % that far from its peak. */
const AS_NEAR_WIDTHS = 0.15;
/** The grid goes on for a width beyond where the negative beam of a pair is this strong. */
const NEGATIVE_HALF_POWER = -0.5;
const MAX_PATHS = 66;
const POINTS_PER_PATH = 24;

export interface Drawing {
  view: BeamView;
  shape: BeamShape;
  sections: readonly Section[];
  grid: Grid;
}

/** Whether the samples cover an area of a pointed beam, in which they may lie anywhere. */
const isScattered = (view: BeamView, shape: BeamShape): boolean =>
  !view.antenna.law && AXES.every((axis) => shape.cut(axis).form !== 'unmeasured');

/** A function of each sample's u, v and response. */
const eachSample = (sections: readonly Section[], take: (u: number, v: number, response: number) => number): number[] =>
  sections.flatMap(({ offsets, response }) =>
    Array.from(response, (value, i) => take(offsets.scan[i], offsets.cross[i], value)),
  );

/** One reach for both axes of a pointed beam, which takes in the second beam of a switched pair. */
function squareReach(view: BeamView, shape: BeamShape, sections: readonly Section[]): number {
  const [widths, peak] = [roughWidths(view.band), shape.peak()];
  const toNegativeBeam = eachSample(sections, (u, v) =>
    shape.at(u, v) / peak < NEGATIVE_HALF_POWER ? Math.max(Math.abs(u), Math.abs(v)) : 0,
  );
  const own = AXES.map((axis) => REACH_WIDTHS[shape.cut(axis).form] * widths[axis]);
  return Math.max(...own, extent(toNegativeBeam)[1] + Math.max(widths.scan, widths.cross));
}

export function planDrawing(view: BeamView, shape: BeamShape, sections: readonly Section[], points: number): Drawing {
  const square = isScattered(view, shape) ? squareReach(view, shape, sections) : undefined;
  const ticks = (axis: Axis): Ticks => {
    const width = roughWidths(view.band)[axis];
    const centre = axis === 'scan' ? view.axis.along : view.axis.across;
    // A wide beam's grid stops short of the horizon.
    const reach = Math.min(
      square ?? REACH_WIDTHS[shape.cut(axis).form] * width,
      0.9 * (1 - Math.abs(centre)) * Math.min(view.axis.scale, view.axis.scanScale),
    );
    return { start: -reach, step: (2 * reach) / (points - 1), count: points, width };
  };
  return { view, shape, sections, grid: { scan: ticks('scan'), cross: ticks('cross') } };
}

function evenAngles({ view, grid }: Drawing, axis: Axis): number[] {
  const { start, count } = grid[axis];
  const [first, last] = [view.angleDeg(axis, start), view.angleDeg(axis, -start)];
  return ticksOf({ ...grid[axis], start: first, step: (last - first) / (count - 1) });
}

function measuredMap({ view, shape, sections, grid }: Drawing): (offsets: Record<Axis, number>) => number {
  if (!isScattered(view, shape))
    return interpolateSections(sections, grid, view.antenna.driftAxis(travelOf(sections, grid)));
  // Only the size of the noise comes from the fit. Neighbouring samples share what it misses, which then cancels.
  const noise = whiteNoise(eachSample(sections, (u, v, response) => response - shape.at(u, v)));
  return interpolateScattered(sections, grid, noise || 0);
}

export function patternColumns(drawing: Drawing): Columns<typeof PATTERN> {
  const { view, shape } = drawing;
  const measuredAt = measuredMap(drawing);
  const peak = shape.peak();
  const crossAngles = evenAngles(drawing, 'cross');
  const scanAngles = evenAngles(drawing, 'scan');
  const count = scanAngles.length * crossAngles.length;
  const [band_mhz, beam_cross_deg, beam_scan_deg, measured, fitted] = Array.from(
    { length: 5 },
    () => new Float64Array(count),
  );
  for (let i = 0; i < count; i++) {
    beam_cross_deg[i] = crossAngles[i % crossAngles.length];
    beam_scan_deg[i] = scanAngles[Math.floor(i / crossAngles.length)];
    const offsets = view.offsetsAt(beam_cross_deg[i], beam_scan_deg[i]);
    measured[i] = measuredAt(offsets) / peak;
    fitted[i] = shape.reaches(offsets.scan, offsets.cross) ? shape.at(offsets.scan, offsets.cross) / peak : NaN;
  }
  return { band_mhz: band_mhz.fill(view.band.band_mhz), beam_cross_deg, beam_scan_deg, measured, fitted };
}

/** Sorts a section's samples into the bins of a cut, each divided by the share of the cut's value that it sees. */
function addToBins(bins: number[][], { offsets, response }: Section, { shape, grid }: Drawing, axis: Axis): void {
  const { start, step } = grid[axis];
  const [{ shareAt }, peak] = [shape.cut(axis), shape.peak()];
  for (let i = 0; i < response.length; i++) {
    const bin = Math.round((offsets[axis][i] - start) / step);
    if (!(bin >= 0 && bin < bins.length)) continue;
    const share = shareAt(offsets.scan[i], offsets.cross[i]);
    if (share > MIN_CUT_SHARE) bins[bin | 0].push(response[i] / share / peak);
  }
}

function separableBins(drawing: Drawing, axis: Axis): number[][] {
  const bins = Array.from({ length: drawing.grid[axis].count }, (): number[] => []);
  for (const section of drawing.sections) addToBins(bins, section, drawing, axis);
  return bins;
}

/**
 * The bins of a cut, for samples that lie anywhere. Those nearest the cut are moved onto it by adding the shape's difference
 * between the two places. A ratio would blow up in the ring of a null, and between the beams of a pair.
 */
function scatteredBins({ shape, sections, grid }: Drawing, axis: Axis): number[][] {
  const [{ start, step, count }, other, peak] = [grid[axis], OTHER_AXIS[axis], shape.peak()];
  const line = shape.cut(other).lobes.peakAt || 0;
  const bins = Array.from({ length: count }, (): { offWidths: number; value: number }[] => []);
  for (const { offsets, response } of sections) {
    for (let i = 0; i < response.length; i++) {
      const bin = Math.round((offsets[axis][i] - start) / step);
      const offWidths = Math.abs(offsets[other][i] - line) / grid[other].width;
      if (!(bin >= 0 && bin < count && offWidths <= CUT_STRIP_WIDTHS)) continue;
      const onCut = axis === 'scan' ? shape.at(start + bin * step, line) : shape.at(line, start + bin * step);
      bins[bin | 0].push({
        offWidths,
        value: (response[i] + onCut - shape.at(offsets.scan[i], offsets.cross[i])) / peak,
      });
    }
  }
  return bins.map((bin) => {
    const [nearest] = extent(bin.map(({ offWidths }) => offWidths));
    return bin.filter(({ offWidths }) => offWidths <= nearest + AS_NEAR_WIDTHS).map(({ value }) => value);
  });
}

export function cutRows(drawing: Drawing): Row<typeof CUTS>[] {
  const { view, shape, grid } = drawing;
  const binsOf = isScattered(view, shape) ? scatteredBins : separableBins;
  return AXES.flatMap((axis) => {
    const { form, at, reaches, lobes } = shape.cut(axis);
    if (form === 'unmeasured') return [];
    const bins = binsOf(drawing, axis);
    return ticksOf(grid[axis]).map((offset, i) => {
      const measured = median(bins[i]);
      return {
        band_mhz: view.band.band_mhz,
        axis,
        angle_deg: view.angleDeg(axis, offset),
        fitted: form === 'gaussian' || reaches(offset) ? at(offset) / (lobes.peak || 1) : NaN,
        measured,
        measured_sigma: bins[i].length > 2 ? robustSigma(bins[i], measured) / Math.sqrt(bins[i].length) : NaN,
      };
    });
  });
}

/** The paths through a fan beam are nearly straight, so a few even points draw each. */
function straightPaths(sections: readonly Section[], grid: Grid): Path[] {
  return spread(sections, MAX_PATHS).map(({ pass, offsets }) => {
    const inside: number[] = [];
    for (let i = 0; i < offsets.scan.length; i++)
      if (Math.abs(offsets.scan[i]) <= -grid.scan.start && Math.abs(offsets.cross[i]) <= -grid.cross.start)
        inside.push(i);
    const ends =
      inside.length > POINTS_PER_PATH
        ? [inside[0], ...spread(inside, POINTS_PER_PATH), inside[inside.length - 1]]
        : inside;
    return { pass, places: ends.map((i) => [offsets.scan[i], offsets.cross[i]]) };
  });
}

export function pathRows({ view, sections, grid }: Drawing): Row<typeof SECTION_PATHS>[] {
  return (view.antenna.law ? straightPaths : freePaths)(sections, grid).flatMap(({ pass, places }, path) => {
    return places.map(([u, v]) => {
      const { beamCrossDeg, beamScanDeg } = view.anglesAt(u, v);
      return { band_mhz: view.band.band_mhz, pass, path, beam_cross_deg: beamCrossDeg, beam_scan_deg: beamScanDeg };
    });
  });
}
