// What the two transforms have in common.
/** The length that the radar's operators use. */
export const FFT_POINTS = 256;
/**
 * Each end of a segment is tapered over this many points (a Tukey window). With no taper, a bright source would leak over
 * the whole record and make the beam look wider. This one costs a tenth of the data.
 */
const TAPER_POINTS = 32;

const tukey = Array.from({ length: FFT_POINTS }, (_, n) => {
  const fromEnd = Math.min(n + 0.5, FFT_POINTS - n - 0.5, TAPER_POINTS);
  return Math.sin((Math.PI / 2) * (fromEnd / TAPER_POINTS)) ** 2;
});
const tukeyPower = tukey.reduce((sum, weight) => sum + weight * weight, 0);

/** Scaled so that the bins add up to the mean of I² + Q². */
export const WINDOW = tukey.map((weight) => weight / Math.sqrt(FFT_POINTS * tukeyPower));

/**
 * Adds to `sums`, in the usual order of an FFT, the power spectra of I - iQ in `segments` segments of a record from sample
 * `from` on. Their mean is taken off first, as it is the receiver's offset.
 */
export type AddSpectra = (iq: Buffer, from: number, segments: number, sums: Float64Array) => void;
