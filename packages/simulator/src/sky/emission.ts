// What every model of the diffuse sky here has in common.
import { cosDeg, sinDeg, type Vector3 } from '@driftbeam/core';

/** The cosmic background. */
export const COSMIC_K = 2.725;
/** The frequency of the survey of Haslam et al. (1982), at which the Galaxy's levels are stated here. */
export const HASLAM_MHZ = 408;
/** The spectral index of the Galaxy's synchrotron brightness at metre wavelengths. */
export const USUAL_INDEX = -2.55;

/** The brightness in one direction, less the cosmic background, as a power law. */
export interface Emission {
  brightnessK: number;
  frequencyMhz: number;
  index: number;
}

/** Of a direction in J2000. */
export type SkyModel = (raDeg: number, decDeg: number) => Emission;

/** The whole brightness of a part of the sky where the Galaxy has this much at 408 MHz. */
export const usualSkyK = (at408MhzK: number, frequencyMhz: number): number =>
  COSMIC_K + at408MhzK * (frequencyMhz / HASLAM_MHZ) ** USUAL_INDEX;

export const unitVector = (raDeg: number, decDeg: number): Vector3 => [
  cosDeg(decDeg) * cosDeg(raDeg),
  cosDeg(decDeg) * sinDeg(raDeg),
  sinDeg(decDeg),
];

export const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
