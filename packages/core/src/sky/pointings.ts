// The path of a steerable antenna, as a list of pointings to command.
import { z } from 'zod';
import type { PointedGeometry } from '../config/antenna';
import { asinDeg, cosDeg, DEG_PER_RAD, dotProduct, pointedAxes, sinDeg, type Vector3 } from './frames';
import { localToAzel } from './transits';

export const azelSchema = z.strictObject({
  azimuth_deg: z.number().describe('From north through east'),
  elevation_deg: z.number().min(-10).max(90).describe('Above the horizon'),
});

export const pointingSchema = z.object({
  time_unix_s: z.number().min(0).max(1e10).describe('When the antenna is there'),
  ...azelSchema.shape,
  action: z
    .enum(['scan', 'hold', 'slew', 'stop'])
    .default('scan')
    .describe('What it does until the next pointing. It records while it scans or holds'),
});

export const pointingsSchema = z
  .array(pointingSchema)
  .min(2)
  .refine((list) => list.every((one, i) => i === 0 || one.time_unix_s > list[i - 1].time_unix_s), {
    message: 'each pointing must be later than the one before',
  });

export type Azel = z.output<typeof azelSchema>;
export type Pointing = z.output<typeof pointingSchema>;

/** A working value. Nearer to the zenith or the pole, one axis of the mount would have to turn too fast. */
export const KEYHOLE_DEG = 5;

/** The boresight that has a source at these angles in the mount's frame; nothing if it would lie in the keyhole. */
export function boresightFor(
  source: Vector3,
  crossDeg: number,
  scanDeg: number,
  { mount, site }: Pick<PointedGeometry, 'mount' | 'site'>,
): Azel | undefined {
  // Latitudes and longitudes here are about the mount's fixed axis.
  const pole: Vector3 = mount === 'alt-az' ? [0, 0, 1] : [0, cosDeg(site.latitude_deg), sinDeg(site.latitude_deg)];
  const sourceDeg = asinDeg(dotProduct(source, pole));
  const [ahead, aside, above] = [
    cosDeg(scanDeg) * cosDeg(crossDeg),
    cosDeg(scanDeg) * sinDeg(crossDeg),
    -sinDeg(scanDeg),
  ];
  // From sin(source's latitude) = ahead sin(latitude) + above cos(latitude).
  const latitudeDeg = asinDeg(sinDeg(sourceDeg) / Math.hypot(ahead, above)) - DEG_PER_RAD * Math.atan2(above, ahead);
  if (!(Math.abs(latitudeDeg) <= 90 - KEYHOLE_DEG)) return undefined;
  const longitudeDeg = -DEG_PER_RAD * Math.atan2(aside, ahead * cosDeg(latitudeDeg) - above * sinDeg(latitudeDeg));
  const { azimuth_deg, elevation_deg } = localToAzel(source);
  const [x, y, z] = pointedAxes(azimuth_deg, elevation_deg, mount, site.latitude_deg);
  const part = (i: number): number => {
    const meridian = cosDeg(sourceDeg) * z[i] - sinDeg(sourceDeg) * y[i];
    const level = cosDeg(longitudeDeg) * meridian + sinDeg(longitudeDeg) * x[i];
    return cosDeg(latitudeDeg) * level + sinDeg(latitudeDeg) * pole[i];
  };
  return localToAzel([part(0), part(1), part(2)]);
}
