import { asinDeg, type Axis, type Band } from '@driftbeam/core';
import type { AntennaModel } from '../antennas/antenna-kind';
import { antennaToBeam, type BeamAxis, beamToAntenna, uOf, vOf } from '../antennas/beam-axis';

/** One band's beam at one frequency: converts between the shape's (u, v) and the angles in equation 12 of Medvedev et al. */
export class BeamView {
  readonly axis: BeamAxis;

  constructor(
    readonly antenna: AntennaModel,
    readonly band: Band,
    kStr: readonly number[],
    readonly frequencyMhz: number,
  ) {
    this.axis = antenna.beamAxis(band, kStr, frequencyMhz);
  }

  /** The angle on a principal cut at which u, or v, has this value. */
  angleDeg(axis: Axis, offset: number): number {
    const { along, across, scale } = this.axis;
    return axis === 'cross'
      ? asinDeg(across + offset / scale)
      : asinDeg(along + offset / scale) - asinDeg(this.axis.rotationSine);
  }

  anglesAt(u: number, v: number): { beamCrossDeg: number; beamScanDeg: number } {
    const [along, across] = [this.axis.along + u / this.axis.scale, this.axis.across + v / this.axis.scale];
    return antennaToBeam(
      { along, across, normal: Math.sqrt(1 - along * along - across * across) },
      this.axis.rotationSine,
    );
  }

  offsetsAt(beamCrossDeg: number, beamScanDeg: number): Record<Axis, number> {
    const direction = beamToAntenna(beamCrossDeg, beamScanDeg, this.axis.rotationSine);
    return { scan: uOf(this.axis, direction), cross: vOf(this.axis, direction) };
  }
}
