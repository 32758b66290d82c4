// Summed power spectra of raw records. Nearly all the time of reading a passive file is spent here, so the transform is
// written for this one use: 256 points in four rounds of radix 4, straight from int16 and straight into power.
const { cos, min, sin, PI } = Math;

/** The length that the radar's operators use. */
export const FFT_POINTS = 256;
const QUARTER = FFT_POINTS / 4;
/**
 * Each end of a segment is tapered over this many points (a Tukey window). With no taper, a bright source would leak over
 * the whole record and make the beam look wider. This one costs a tenth of the data.
 */
const TAPER_POINTS = 32;

const tukey = Float64Array.from({ length: FFT_POINTS }, (_, n) => {
  const fromEnd = min(n + 0.5, FFT_POINTS - n - 0.5, TAPER_POINTS);
  return sin((PI / 2) * (fromEnd / TAPER_POINTS)) ** 2;
});
const tukeyPower = tukey.reduce((sum, weight) => sum + weight * weight, 0);
/** Scaled so that the bins add up to the mean of I² + Q². */
const WINDOW = tukey.map((weight) => weight / Math.sqrt(FFT_POINTS * tukeyPower));
const COS = Float64Array.from({ length: FFT_POINTS }, (_, k) => cos((2 * PI * k) / FFT_POINTS));
const SIN = Float64Array.from({ length: FFT_POINTS }, (_, k) => sin((2 * PI * k) / FFT_POINTS));

const re = new Float64Array(FFT_POINTS);
const im = new Float64Array(FFT_POINTS);

/** One round of decimation in frequency: four-point transforms of values `span` apart, each then turned by its twiddle. */
function round(span: number): void {
  const stride = QUARTER / span;
  for (let j = 0; j < span; j++) {
    const k = j * stride;
    const c1 = COS[k];
    const s1 = SIN[k];
    const c2 = COS[2 * k];
    const s2 = SIN[2 * k];
    const c3 = COS[3 * k];
    const s3 = SIN[3 * k];
    for (let a = j; a < FFT_POINTS; a += 4 * span) {
      const b = a + span;
      const c = b + span;
      const d = c + span;
      const evenSumRe = re[a] + re[c];
      const evenSumIm = im[a] + im[c];
      const evenGapRe = re[a] - re[c];
      const evenGapIm = im[a] - im[c];
      const oddSumRe = re[b] + re[d];
      const oddSumIm = im[b] + im[d];
      const oddGapRe = re[b] - re[d];
      const oddGapIm = im[b] - im[d];
      re[a] = evenSumRe + oddSumRe;
      im[a] = evenSumIm + oddSumIm;
      re[b] = (evenGapRe + oddGapIm) * c1 + (evenGapIm - oddGapRe) * s1;
      im[b] = (evenGapIm - oddGapRe) * c1 - (evenGapRe + oddGapIm) * s1;
      re[c] = (evenSumRe - oddSumRe) * c2 + (evenSumIm - oddSumIm) * s2;
      im[c] = (evenSumIm - oddSumIm) * c2 - (evenSumRe - oddSumRe) * s2;
      re[d] = (evenGapRe - oddGapIm) * c3 + (evenGapIm + oddGapRe) * s3;
      im[d] = (evenGapIm + oddGapRe) * c3 - (evenGapRe - oddGapIm) * s3;
    }
  }
}

/** The last round has no twiddles, and only its powers are wanted. */
function addPowers(sums: Float64Array): void {
  for (let a = 0; a < FFT_POINTS; a += 4) {
    const evenSumRe = re[a] + re[a + 2];
    const evenSumIm = im[a] + im[a + 2];
    const evenGapRe = re[a] - re[a + 2];
    const evenGapIm = im[a] - im[a + 2];
    const oddSumRe = re[a + 1] + re[a + 3];
    const oddSumIm = im[a + 1] + im[a + 3];
    const oddGapRe = re[a + 1] - re[a + 3];
    const oddGapIm = im[a + 1] - im[a + 3];
    sums[a] += powerOf(evenSumRe + oddSumRe, evenSumIm + oddSumIm);
    sums[a + 1] += powerOf(evenGapRe + oddGapIm, evenGapIm - oddGapRe);
    sums[a + 2] += powerOf(evenSumRe - oddSumRe, evenSumIm - oddSumIm);
    sums[a + 3] += powerOf(evenGapRe - oddGapIm, evenGapIm + oddGapRe);
  }
}

const powerOf = (x: number, y: number): number => x * x + y * y;

function meanOf(values: Int16Array, start: number, count: number): number {
  let sum = 0;
  for (let n = start; n < start + count; n++) sum += values[n];
  return sum / count;
}

/** A record may start at an odd byte, so it is copied to where its values can be read as an array. */
let values = new Int16Array(0);
let bytes = Buffer.from(values.buffer);

/**
 * Adds the spectra of I - iQ in the record's `segments` from sample `from` on. The record's mean is taken off first, as it
 * is the receiver's offset. Read `sums` with `placeOf`.
 */
export function addSpectra(iq: Buffer, from: number, segments: number, sums: Float64Array): void {
  if (bytes.length < iq.length) bytes = Buffer.from((values = new Int16Array(iq.length / 2)).buffer);
  bytes.set(iq);
  const samples = values;
  const count = iq.length / 4;
  const used = segments * FFT_POINTS;
  const meanI = meanOf(samples, from, used);
  const meanQ = meanOf(samples, count + from, used);
  for (let i = from; i < from + used; i += FFT_POINTS) {
    for (let n = 0; n < FFT_POINTS; n++) {
      re[n] = WINDOW[n] * (samples[i + n] - meanI);
      im[n] = WINDOW[n] * (meanQ - samples[count + i + n]);
    }
    round(64);
    round(16);
    round(4);
    addPowers(sums);
  }
}

/** Where a bin, counted from the tuning and of either sign, lies in the sums: its four digits in base 4, reversed. */
export function placeOf(bin: number): number {
  return ((bin & 3) << 6) | ((bin & 12) << 2) | ((bin & 48) >> 2) | ((bin & 192) >> 6);
}
