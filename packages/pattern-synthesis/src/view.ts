import {
  antennaToBeam,
  asinDeg,
  type Axis,
  type Band,
  beamAxis,
  type BeamAxis,
  beamRotationSine,
  beamToAntenna,
  type Geometry,
  type Shape,
  sinDeg,
  uOf,
  vOf,
} from '@driftbeam/core';
import { profileAt } from '@driftbeam/numerics';

export const OTHER_AXIS = { scan: 'cross', cross: 'scan' } as const;

/** One band's beam at one frequency: converts between the shape's (u, v) and the angles of equation 12. */
export class BeamView {
  readonly axis: BeamAxis;
  readonly scanned: boolean;
  private readonly rotationSine: number;

  constructor(
    antenna: Geometry,
    readonly band: Band,
    kStr: readonly number[],
    readonly frequencyMhz: number,
  ) {
    this.axis = beamAxis(antenna, band, kStr, frequencyMhz);
    this.scanned = antenna.kind === 'frequency-scanned';
    this.rotationSine = beamRotationSine(antenna, this.axis);
  }

  /** The angle on a principal cut at which u, or v, has this value. */
  angleDeg(axis: Axis, offset: number): number {
    const { along, across, scale } = this.axis;
    return axis === 'cross'
      ? asinDeg(across + offset / scale)
      : asinDeg(along + offset / scale) - asinDeg(this.rotationSine);
  }

  anglesAt(u: number, v: number): { beamCrossDeg: number; beamScanDeg: number } {
    const [along, across] = [this.axis.along + u / this.axis.scale, this.axis.across + v / this.axis.scale];
    return antennaToBeam({ along, across, normal: Math.sqrt(1 - along * along - across * across) }, this.rotationSine);
  }

  offsetsAt(beamCrossDeg: number, beamScanDeg: number): Record<Axis, number> {
    const direction = beamToAntenna(beamCrossDeg, beamScanDeg, this.rotationSine);
    return { scan: uOf(this.axis, direction), cross: vOf(this.axis, direction) };
  }
}

/** The first estimate of a width in u or v. An axis with none borrows the other's, as a scale for drawing. */
export function roughWidth(band: Band, axis: Axis): number {
  const own = band[`rough_${axis}_width_deg`];
  return 2 * sinDeg((Number.isNaN(own) ? band[`rough_${OTHER_AXIS[axis]}_width_deg`] : own) / 2);
}

/** A(u) B(v), or NaN beyond the reach of the data. */
export function shapeAt({ scan, cross }: Shape, u: number, v: number): number {
  const reached = u >= scan.measuredFrom && u <= scan.measuredTo && v >= cross.measuredFrom && v <= cross.measuredTo;
  return reached ? profileAt(scan, u) * profileAt(cross, v) : NaN;
}
