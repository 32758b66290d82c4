import { asinDeg, DEG_PER_RAD, type Vector3 } from '@driftbeam/core';
import { dot, HASLAM_MHZ, type SkyModel, unitVector, USUAL_INDEX } from './emission';

const { abs, acos, exp, min } = Math;

/** In J2000. */
const GALACTIC_POLE = unitVector(192.859, 27.128);
const GALACTIC_CENTRE = unitVector(266.405, -28.936);
const CYGNUS_X = unitVector(307.2, 40.6);
/** Optically thin ionised gas. */
const THERMAL_INDEX = -2.1;

const distanceDeg = (a: Vector3, b: Vector3): number => DEG_PER_RAD * acos(min(dot(a, b), 1));

/**
 * A halo, a thick and a thin disc that brighten towards the Galactic centre, and a thermal cloud at Cygnus X. The
 * levels are working values, chosen to give about the real sky's range near Cygnus A, Cassiopeia A and the Crab.
 */
export const madeUpSky: SkyModel = (raDeg, decDeg) => {
  const direction = unitVector(raDeg, decDeg);
  const latitudeDeg = abs(asinDeg(min(dot(direction, GALACTIC_POLE), 1)));
  const inner = exp(-((distanceDeg(direction, GALACTIC_CENTRE) / 60) ** 2));
  const synchrotronK =
    15 + (25 + 70 * inner) * exp(-latitudeDeg / 18) + (25 + 250 * inner) * exp(-((latitudeDeg / 3.5) ** 2));
  const thermalK = 260 * exp(-((distanceDeg(direction, CYGNUS_X) / 3.2) ** 2));
  const brightnessK = synchrotronK + thermalK;
  return {
    brightnessK,
    frequencyMhz: HASLAM_MHZ,
    index: (USUAL_INDEX * synchrotronK + THERMAL_INDEX * thermalK) / brightnessK,
  };
};
