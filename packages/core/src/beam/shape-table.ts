import type { Profile, ProfileForm } from '@driftbeam/numerics';
import type { SHAPE } from '../tables/pattern-tables';
import type { Row } from '../tables/spec';

export const AXES = ['scan', 'cross'] as const;
export type Axis = (typeof AXES)[number];

/** The separable beam: A(u) along the scan plane, times B(v) across it. */
export type Shape = Record<Axis, Profile>;

export function shapeToRows(bandMhz: number, shape: Shape): Row<typeof SHAPE>[] {
  return AXES.flatMap((axis) => {
    const { form, start, step, measuredFrom, measuredTo, coefficients } = shape[axis];
    const knots = { form, start, step, measured_from: measuredFrom, measured_to: measuredTo };
    return Array.from(coefficients, (coefficient) => ({ band_mhz: bandMhz, axis, ...knots, coefficient }));
  });
}

export function shapeOfRows(bandMhz: number, rows: readonly Row<typeof SHAPE>[]): Shape {
  const profileOf = (axis: Axis): Profile => {
    const own = rows.filter((row) => row.band_mhz === bandMhz && row.axis === axis);
    const [{ form, start, step, measured_from: measuredFrom, measured_to: measuredTo }] = own;
    const coefficients = Float64Array.from(own, (row) => row.coefficient);
    return { form: form as ProfileForm, start, step, coefficients, measuredFrom, measuredTo };
  };
  return { scan: profileOf('scan'), cross: profileOf('cross') };
}

/** A source wider than this share of the width that it shows leaves too little of the beam to recover. */
export const MAX_SOURCE_SHARE = 0.75;
/** Catalogue sizes are working values, good to about this share. */
export const SOURCE_SIZE_ERROR = 0.2;
