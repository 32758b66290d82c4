// The list of shapes: which one a band starts from, and which one a stored form is.
import { AXES, type Axis, type Band, OTHER_AXIS, type Row, type SHAPE, sinDeg } from '@driftbeam/core';
import { addColumns, packColumns } from '@driftbeam/solver';
import type { BeamShape, ProfileForm, SourceSize, StoredShape, Track } from './beam-shape';
import { COEFFICIENT_COUNT } from './round/layout';
import { ROUND_FORM, roundOfStored, startingRound } from './round/round';
import { separableOfStored, startingSeparable } from './separable/separable';

const SPLINE_ORDER = 4;

/** The first estimate of each width in u or v, with the source in it. An axis with none borrows the other's, as a scale. */
export function roughWidths(band: Band): Record<Axis, number> {
  const [scan, cross] = AXES.map(
    (axis) => 2 * sinDeg((band[`rough_${axis}_width_deg`] || band[`rough_${OTHER_AXIS[axis]}_width_deg`]) / 2),
  );
  return { scan, cross };
}

/** A Gaussian beam of the band's rough widths, in a shape that fits the tracks. */
export function startingShape(band: Band, tracks: readonly Track[]): BeamShape {
  const forms = { scan: band.scan_form as ProfileForm, cross: band.cross_form as ProfileForm };
  return startingSeparable(forms, roughWidths(band), tracks);
}

/** A beam that is longer than this many times its width comes from a line or a rectangle, and is a product of two profiles. */
const MOST_ROUND_ASPECT = 1.7;

/** The band's beam as that of a dish, or undefined if its rough widths say that it is none. */
export function startingRoundShape(band: Band, tracks: readonly Track[]): BeamShape | undefined {
  const { scan, cross } = roughWidths(band);
  const second = { scan: sinDeg(band.throw_scan_deg || 0), cross: sinDeg(band.throw_cross_deg || 0) };
  const isPair = second.scan !== 0 || second.cross !== 0;
  if (!isPair && Math.max(scan / cross, cross / scan) > MOST_ROUND_ASPECT) return undefined;
  const assumed = AXES.filter((axis) => band[`${axis}_form`] === 'unmeasured');
  return startingRound({ scan, cross }, tracks, assumed, isPair ? second : undefined);
}

const isRound = (stored: StoredShape): boolean => stored.some((row) => row.form === ROUND_FORM);

export const shapeOfStored = (stored: StoredShape): BeamShape =>
  isRound(stored) ? roundOfStored(stored) : separableOfStored(stored);

/** Whether the rows are all those of one shape. */
export const isWholeShape = (stored: StoredShape): boolean =>
  isRound(stored)
    ? stored.length === COEFFICIENT_COUNT
    : AXES.every((axis) => stored.filter((row) => row.axis === axis).length >= SPLINE_ORDER);

export const shapeOfRows = (bandMhz: number, rows: readonly Row<typeof SHAPE>[]): BeamShape =>
  shapeOfStored(rows.filter((row) => row.band_mhz === bandMhz));

export const shapeToRows = (bandMhz: number, shape: BeamShape): Row<typeof SHAPE>[] =>
  shape.stored().map((row) => ({ band_mhz: bandMhz, ...row }));

/** The beam at each point of a track, as a source of this half-power size sees it. */
export function responseAlong(shape: BeamShape, band: Band, size: SourceSize, { scan, cross }: Track): Float64Array {
  if (size.cross === 0 && !shape.secondBeam?.()) return Float64Array.from(scan, (u, i) => shape.at(u, cross[i]));
  const smoothed = shape.smoothedBy(size, roughWidths(band));
  const local = new Float64Array(smoothed.localCount);
  addColumns(packColumns(smoothed.columns.map((run) => [run])), shape.coefficients, local);
  return smoothed
    .trace(local, Float64Array.from(scan), Float64Array.from(cross), scan.length)
    .value.slice(0, scan.length);
}
