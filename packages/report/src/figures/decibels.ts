/** The lowest level that the figures show. */
export const FLOOR_DB = -30;

/** Noise makes a weak response negative, which counts as the floor. NaN stays NaN. */
export const toDb = (power: number): number => 10 * Math.log10(Math.max(power, 10 ** (FLOOR_DB / 10)));
