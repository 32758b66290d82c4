import { type AntennaModel, BeamView, responseAlong, roughWidths, shapeOfRows } from '@driftbeam/beam-model';
import { type Axis, type Band, OTHER_AXIS, readRows, SHAPE, type StageInputs } from '@driftbeam/core';
import { maxBy } from '@driftbeam/numerics';
import type { Beam, Pass } from '../calibration/types';
import { sourceSizes } from './residuals';

/** A source of this many beam widths widens the beam by 1 %, which is about the width of the line. */
const VISIBLE_SOURCE_WIDTHS = 0.15;

/** The response at these angles of a principal cut. */
export type SeenCut = (axis: Axis, anglesDeg: readonly number[]) => number[];

/**
 * A pointed beam's cuts as the strongest source sees them, which is what the samples follow. Undefined if that source
 * is too small to matter. Only for the joint fit, as no other takes the source's size out of the shape.
 */
export function seenCutOf(
  inputs: StageInputs,
  antenna: AntennaModel,
  band: Band,
  beam: Beam,
  passes: readonly Pass[],
): SeenCut | undefined {
  if (passes.length === 0 || band.method !== 'joint') return undefined;
  const [size] = sourceSizes(inputs, [maxBy(passes, (pass) => pass.peak_excess ?? 0)]);
  if (!(size.cross > VISIBLE_SOURCE_WIDTHS * roughWidths(band).cross)) return undefined;
  const shape = shapeOfRows(band.band_mhz, readRows(SHAPE, inputs.shape));
  const view = new BeamView(antenna, band, [], beam.reference_frequency_mhz);
  return (axis, anglesDeg) => {
    const along = anglesDeg.map(
      (angleDeg) => (axis === 'cross' ? view.offsetsAt(angleDeg, 0) : view.offsetsAt(0, angleDeg))[axis],
    );
    const across = Array<number>(along.length).fill(shape.cut(OTHER_AXIS[axis]).lobes.peakAt || 0);
    const track = axis === 'cross' ? { cross: along, scan: across } : { scan: along, cross: across };
    return Array.from(responseAlong(shape, band, size, track), (response) => response / shape.peak());
  };
}
