// The list of shapes: which one a band starts from, and which one a stored form is.
import { AXES, type Axis, type Band, OTHER_AXIS, type Row, type SHAPE, sinDeg } from '@driftbeam/core';
import { addColumns, packColumns } from '@driftbeam/solver';
import type { BeamShape, ProfileForm, StoredShape, Track } from './beam-shape';
import { separableOfStored, startingSeparable } from './separable/separable';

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

export const shapeOfStored = (stored: StoredShape): BeamShape => separableOfStored(stored);

export const shapeOfRows = (bandMhz: number, rows: readonly Row<typeof SHAPE>[]): BeamShape =>
  shapeOfStored(rows.filter((row) => row.band_mhz === bandMhz));

export const shapeToRows = (bandMhz: number, shape: BeamShape): Row<typeof SHAPE>[] =>
  shape.stored().map((row) => ({ band_mhz: bandMhz, ...row }));

/** The beam at each point of a track, as a source of this half-power size sees it. */
export function responseAlong(
  shape: BeamShape,
  band: Band,
  size: Record<Axis, number>,
  { scan, cross }: Track,
): Float64Array {
  if (size.cross === 0) return Float64Array.from(scan, (u, i) => shape.at(u, cross[i]));
  const smoothed = shape.smoothedBy(size, roughWidths(band));
  const local = new Float64Array(smoothed.localCount);
  addColumns(packColumns(smoothed.columns.map((run) => [run])), shape.coefficients, local);
  return smoothed
    .trace(local, Float64Array.from(scan), Float64Array.from(cross), scan.length)
    .value.slice(0, scan.length);
}
