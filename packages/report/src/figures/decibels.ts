/** The lowest level that the figures show. */
export const FLOOR_DB = -30;

export const STEP_DB = 3;

/** A fitted response below this is the second beam of a switched pair. No ripple in a null is so deep. */
export const NEGATIVE_BEAM = -0.1;

/** Viridis in ten steps, which reads in order under colour blindness and in grey. */
export const RAMP = [
  '#440154',
  '#482878',
  '#3e4989',
  '#31688e',
  '#26828e',
  '#1f9e89',
  '#35b779',
  '#6ece58',
  '#b5de2b',
  '#fde725',
];

/** Noise makes a weak response negative, which counts as the floor. NaN stays NaN. */
export const toDb = (power: number): number => 10 * Math.log10(Math.max(power, 10 ** (FLOOR_DB / 10)));
