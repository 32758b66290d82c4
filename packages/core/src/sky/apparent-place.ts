import {
  Body,
  DefineStar,
  Equator,
  EquatorFromVector,
  MakeTime,
  Observer,
  RotateVector,
  Rotation_EQD_EQJ,
  SiderealTime,
  Spherical,
  VectorFromSphere,
} from 'astronomy-engine';
import type { Site } from '../config/antenna';
import type { Source } from '../config/source';
import { RAD_PER_DEG } from './frames';

const J2000_UNIX_S = 946_728_000;
/** Far enough to have no parallax. */
const STAR_DISTANCE_LIGHT_YEARS = 1e6;

export interface ApparentPlace {
  hourAngleRad: number;
  declinationRad: number;
}

/** Where a source stands for an observer, before refraction. `ut1S` is UT1, counted like Unix time. */
export function apparentPlace(source: Source, site: Site, ut1S: number): ApparentPlace {
  const time = MakeTime((ut1S - J2000_UNIX_S) / 86_400);
  const place = (raHours: number, decDeg: number): ApparentPlace => ({
    hourAngleRad: (15 * (SiderealTime(time) - raHours) + site.longitude_deg) * RAD_PER_DEG,
    declinationRad: decDeg * RAD_PER_DEG,
  });
  if (!source.body) {
    if (source.epoch === 'of-date') return place(source.ra_deg / 15, source.dec_deg);
    // The library's star slots are global, so the slot is filled anew for each use.
    DefineStar(Body.Star1, source.ra_deg / 15, source.dec_deg, STAR_DISTANCE_LIGHT_YEARS);
  }
  const observer = new Observer(site.latitude_deg, site.longitude_deg, site.height_m);
  const { ra, dec } = Equator(source.body ? Body.Sun : Body.Star1, time, observer, true, true);
  return place(ra, dec);
}

/** UT1 - UTC lies evenly within ±0.9 s. */
export const UNKNOWN_UT1_SIGMA_S = 0.9 / Math.sqrt(3);

/** Where a source lies on a map of the sky. NaN for a moving body. */
export function j2000Of(source: Source, timeUnixS: number): { ra_deg: number; dec_deg: number } {
  if (source.body) return { ra_deg: NaN, dec_deg: NaN };
  if (source.epoch !== 'of-date') return { ra_deg: source.ra_deg, dec_deg: source.dec_deg };
  const time = MakeTime((timeUnixS - J2000_UNIX_S) / 86_400);
  const ofDate = VectorFromSphere(new Spherical(source.dec_deg, source.ra_deg, 1), time);
  const { ra, dec } = EquatorFromVector(RotateVector(Rotation_EQD_EQJ(time), ofDate));
  return { ra_deg: 15 * ra, dec_deg: dec };
}
