// The rows of the pattern, cuts and section_paths tables for one band.
import {
  AXES,
  type Axis,
  type Columns,
  type CUTS,
  type PATTERN,
  type Row,
  type SECTION_PATHS,
  type Shape,
} from '@driftbeam/core';
import { median, peakOf, profileAt, robustSigma } from '@driftbeam/numerics';
import { driftAxis, type Grid, interpolateSections, type Ticks, ticksOf } from './measured-map';
import { type Section, spread } from './sections';
import { type BeamView, OTHER_AXIS, roughWidth, shapeAt } from './view';

/** How many widths the grid reaches each way: past the second sidelobes where there are any to show. */
const REACH_WIDTHS = { spline: 3.5, 'log-spline': 1.25, gaussian: 1.5, unmeasured: 1.5 } as const;
/** A sample enters a cut when the other axis lets at least this share through. */
const MIN_CUT_SHARE = 0.4;
const MAX_PATHS = 66;
const POINTS_PER_PATH = 24;

export interface Drawing {
  view: BeamView;
  shape: Shape;
  sections: readonly Section[];
  grid: Grid;
  /** Where each axis of the shape peaks, and how high. */
  peaks: Record<Axis, { at: number; height: number }>;
}

export function planDrawing(view: BeamView, shape: Shape, sections: readonly Section[], points: number): Drawing {
  const ticks = (axis: Axis): Ticks => {
    const width = roughWidth(view.band, axis);
    const centre = axis === 'scan' ? view.axis.along : view.axis.across;
    // A wide beam's grid stops short of the horizon.
    const reach = Math.min(REACH_WIDTHS[shape[axis].form] * width, 0.9 * (1 - Math.abs(centre)) * view.axis.scale);
    return { start: -reach, step: (2 * reach) / (points - 1), count: points, width };
  };
  return {
    view,
    shape,
    sections,
    grid: { scan: ticks('scan'), cross: ticks('cross') },
    peaks: { scan: peakOf(shape.scan), cross: peakOf(shape.cross) },
  };
}

function evenAngles({ view, grid }: Drawing, axis: Axis): number[] {
  const { start, count } = grid[axis];
  const [first, last] = [view.angleDeg(axis, start), view.angleDeg(axis, -start)];
  return ticksOf({ ...grid[axis], start: first, step: (last - first) / (count - 1) });
}

export function patternColumns(drawing: Drawing): Columns<typeof PATTERN> {
  const { view, shape, sections, grid, peaks } = drawing;
  const measuredAt = interpolateSections(sections, grid, view.scanned ? 'scan' : driftAxis(sections, grid));
  const peak = peaks.scan.height * peaks.cross.height;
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
    fitted[i] = shapeAt(shape, offsets.scan, offsets.cross) / peak;
  }
  return { band_mhz: band_mhz.fill(view.band.band_mhz), beam_cross_deg, beam_scan_deg, measured, fitted };
}

/** Sorts a section's samples into the bins of a cut, each divided by what the other axis lets through. */
function addToBins(
  bins: number[][],
  { offsets, response }: Section,
  { shape, grid, peaks }: Drawing,
  axis: Axis,
): void {
  const other = OTHER_AXIS[axis];
  const [along, across, profile] = [offsets[axis], offsets[other], shape[other]];
  const { start, step } = grid[axis];
  const [least, peak] = [MIN_CUT_SHARE * peaks[other].height, peaks[axis].height];
  for (let i = 0; i < response.length; i++) {
    const bin = Math.round((along[i] - start) / step);
    if (!(bin >= 0 && bin < bins.length)) continue;
    const through = profileAt(profile, across[i]);
    if (through > least) bins[bin | 0].push(response[i] / through / peak);
  }
}

export function cutRows(drawing: Drawing): Row<typeof CUTS>[] {
  const { view, shape, sections, grid, peaks } = drawing;
  return AXES.filter((axis) => shape[axis].form !== 'unmeasured').flatMap((axis) => {
    const bins = Array.from({ length: grid[axis].count }, (): number[] => []);
    for (const section of sections) addToBins(bins, section, drawing, axis);
    return ticksOf(grid[axis]).map((offset, i) => {
      const measured = median(bins[i]);
      const reached =
        shape[axis].form === 'gaussian' || (offset >= shape[axis].measuredFrom && offset <= shape[axis].measuredTo);
      return {
        band_mhz: view.band.band_mhz,
        axis,
        angle_deg: view.angleDeg(axis, offset),
        fitted: reached ? profileAt(shape[axis], offset) / peaks[axis].height : NaN,
        measured,
        measured_sigma: bins[i].length > 2 ? robustSigma(bins[i], measured) / Math.sqrt(bins[i].length) : NaN,
      };
    });
  });
}

export function pathRows({ view, sections, grid }: Drawing): Row<typeof SECTION_PATHS>[] {
  return spread(sections, MAX_PATHS).flatMap(({ pass, offsets }, path) => {
    const inside: number[] = [];
    for (let i = 0; i < offsets.scan.length; i++)
      if (Math.abs(offsets.scan[i]) <= -grid.scan.start && Math.abs(offsets.cross[i]) <= -grid.cross.start)
        inside.push(i);
    const ends =
      inside.length > POINTS_PER_PATH
        ? [inside[0], ...spread(inside, POINTS_PER_PATH), inside[inside.length - 1]]
        : inside;
    return ends.map((i) => {
      const { beamCrossDeg, beamScanDeg } = view.anglesAt(offsets.scan[i], offsets.cross[i]);
      return { band_mhz: view.band.band_mhz, pass, path, beam_cross_deg: beamCrossDeg, beam_scan_deg: beamScanDeg };
    });
  });
}
