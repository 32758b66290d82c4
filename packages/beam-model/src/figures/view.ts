import { asinDeg, type Axis, type Band } from '@driftbeam/core';
import type { AntennaModel } from '../antennas/antenna-kind';
import { antennaToBeam, type BeamAxis, beamToAntenna, directionAt, uOf, vOf } from '../antennas/beam-axis';

/** One band's beam at one frequency: converts between the shape's (u, v) and the angles in equation 12 of Medvedev et al. */
export class BeamView {
  readonly axis: BeamAxis;

  constructor(
    readonly antenna: AntennaModel,
    readonly band: Band,
    private readonly kStr: readonly number[],
    readonly frequencyMhz: number,
  ) {
    this.axis = antenna.beamAxis(band, kStr, frequencyMhz);
  }

  /** The same beam at another frequency, or with other values in its band. */
  at(frequencyMhz: number, band = this.band): BeamView {
    return new BeamView(this.antenna, band, this.kStr, frequencyMhz);
  }

  /** The angle on a principal cut at which u, or v, has this value. */
  angleDeg(axis: Axis, offset: number): number {
    const { along, across, scale, scanScale } = this.axis;
    return axis === 'cross'
      ? asinDeg(across + offset / scale)
      : asinDeg(along + offset / scanScale) - asinDeg(this.axis.rotationSine);
  }

  anglesAt(u: number, v: number): { beamCrossDeg: number; beamScanDeg: number } {
    return antennaToBeam(directionAt(this.axis, u, v), this.axis.rotationSine);
  }

  offsetsAt(beamCrossDeg: number, beamScanDeg: number): Record<Axis, number> {
    const direction = beamToAntenna(beamCrossDeg, beamScanDeg, this.axis.rotationSine);
    return { scan: uOf(this.axis, direction), cross: vOf(this.axis, direction) };
  }
}
