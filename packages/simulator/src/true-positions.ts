// Where a source really is, as against where the catalogue and the antenna's description put it.
import { centroidSigmaDeg, cosDeg, RAD_PER_DEG, sinDeg, SkyPath, type Vector3 } from '@driftbeam/core';
import { Random } from './random';
import type { Pass, Simulation } from './simulation';

/** On the sky. It follows from the antenna's seed, so that two observations with one antenna have it in common. */
export function centroidErrorDeg({ beam, settings }: Simulation, pass: Pass): { east: number; north: number } {
  const random = new Random(settings.antenna_seed, 'centroid', pass.source);
  const sigmaDeg =
    settings.centroid_error *
    centroidSigmaDeg(pass.path.source, beam.figures.reference_frequency_mhz, pass.transit_unix_s);
  return { east: sigmaDeg * random.normal(), north: sigmaDeg * random.normal() };
}

/** The local direction of the source's centroid at each time, before the ionosphere moves it. */
export function truePath(simulation: Simulation, pass: Pass): (timeUnixS: number) => Vector3 {
  const { observatory, settings } = simulation;
  const asDescribed = settings.refractivity === undefined && observatory.ut1MinusUtcS === 0;
  const path = asDescribed ? pass.path : new SkyPath(pass.path.source, observatory);
  if (settings.centroid_error === 0) return (timeUnixS) => path.at(timeUnixS);
  const { east, north } = centroidErrorDeg(simulation, pass);
  const [poleNorth, poleUp] = [cosDeg(observatory.site.latitude_deg), sinDeg(observatory.site.latitude_deg)];
  return (timeUnixS) => {
    const [x, y, z] = path.at(timeUnixS);
    const sinDec = y * poleNorth + z * poleUp;
    // East is pole × source, and north is the pole less its part along the source. Both have the length cos(dec).
    const radPerDeg = RAD_PER_DEG / Math.sqrt(Math.max(1 - sinDec ** 2, 1e-12));
    const [e, n] = [east * radPerDeg, north * radPerDeg];
    return [
      x + e * (poleNorth * z - poleUp * y) - n * sinDec * x,
      y + e * poleUp * x + n * (poleNorth - sinDec * y),
      z - e * poleNorth * x + n * (poleUp - sinDec * z),
    ];
  };
}
