import type { Coordinates } from './options';
import type { RingMap } from './rings';
import type { Rotation } from './rotations';

/** A survey as its file lays it out. */
export interface NativeMap extends RingMap {
  /** Absent if the header does not say. */
  coordinates?: Coordinates;
  /** From those coordinates to the rings' own, where they differ. */
  obliquity?: Rotation;
  unit?: string;
}

/** HEALPix marks a blank pixel with -1.6375e30, and images made from such maps keep the mark. */
export const blanked = (value: number): number => (value > -1e30 && value < 1e30 ? value : NaN);
