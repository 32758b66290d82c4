// Summed power spectra of raw records. Nearly all the time of reading a passive file is spent here, so the transform is
// written for this one use: 256 points in four rounds of radix 4, straight from int16 and straight into power.
const { cos, min, sin, PI } = Math;

/** The length that the radar's operators use. */
export const FFT_POINTS = 256;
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

/** The sum of a segment's values, four at a time. */
function sumOf(values: Int16Array, start: number): number {
  let sum = 0;
  for (let n = start; n < start + FFT_POINTS; n += 4)
    sum = (sum + values[n] + values[n + 1] + values[n + 2] + values[n + 3]) | 0;
  return sum;
}

/** The closure's constant arrays, the literal sizes and the masks let the compiler drop most checks of bounds. */
function transformer(): (
  values: Int16Array,
  i: number,
  q: number,
  meanI: number,
  meanQ: number,
  sums: Float64Array,
) => void {
  // Scaled so that the bins add up to the mean of I² + Q².
  const window = tukey.map((weight) => weight / Math.sqrt(FFT_POINTS * tukeyPower));
  const cosines = window.map((_, k) => cos((2 * PI * k) / FFT_POINTS));
  const sines = window.map((_, k) => sin((2 * PI * k) / FFT_POINTS));
  const re = new Float64Array(FFT_POINTS);
  const im = new Float64Array(FFT_POINTS);

  function load(values: Int16Array, i: number, q: number, meanI: number, meanQ: number): void {
    for (let n = 0; n < 256; n++) {
      re[n] = window[n] * (values[i + n] - meanI);
      im[n] = window[n] * (meanQ - values[q + n]);
    }
  }

  /** One round of decimation in frequency: four-point transforms of values `span` apart, each then turned by its twiddle. */
  function round(span: number, stride: number): void {
    for (let j = 0; j < span; j++) {
      const k = (j * stride) & 63;
      const c1 = cosines[k],
        s1 = sines[k];
      const c2 = cosines[2 * k],
        s2 = sines[2 * k];
      const c3 = cosines[3 * k],
        s3 = sines[3 * k];
      for (let a = j; a < 256; a += 4 * span) {
        const b = (a + span) & 255,
          c = (b + span) & 255,
          d = (c + span) & 255;
        const evenSumRe = re[a] + re[c],
          evenGapRe = re[a] - re[c];
        const evenSumIm = im[a] + im[c],
          evenGapIm = im[a] - im[c];
        const oddSumRe = re[b] + re[d],
          oddGapRe = re[b] - re[d];
        const oddSumIm = im[b] + im[d],
          oddGapIm = im[b] - im[d];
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
    for (let a = 0; a < 256; a += 4) {
      const evenSumRe = re[a] + re[a + 2],
        evenGapRe = re[a] - re[a + 2];
      const evenSumIm = im[a] + im[a + 2],
        evenGapIm = im[a] - im[a + 2];
      const oddSumRe = re[a + 1] + re[a + 3],
        oddGapRe = re[a + 1] - re[a + 3];
      const oddSumIm = im[a + 1] + im[a + 3],
        oddGapIm = im[a + 1] - im[a + 3];
      sums[a] += (evenSumRe + oddSumRe) ** 2 + (evenSumIm + oddSumIm) ** 2;
      sums[a + 1] += (evenGapRe + oddGapIm) ** 2 + (evenGapIm - oddGapRe) ** 2;
      sums[a + 2] += (evenSumRe - oddSumRe) ** 2 + (evenSumIm - oddSumIm) ** 2;
      sums[a + 3] += (evenGapRe - oddGapIm) ** 2 + (evenGapIm + oddGapRe) ** 2;
    }
  }

  return (values, i, q, meanI, meanQ, sums) => {
    load(values, i, q, meanI, meanQ);
    round(64, 1);
    round(16, 4);
    round(4, 16);
    addPowers(sums);
  };
}

const addSegment = transformer();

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
  const count = iq.length >> 2;
  const used = segments * FFT_POINTS;
  let sumI = 0;
  let sumQ = 0;
  for (let i = from; i < from + used; i += FFT_POINTS) {
    sumI += sumOf(values, i);
    sumQ += sumOf(values, count + i);
  }
  for (let i = from; i < from + used; i += FFT_POINTS) addSegment(values, i, count + i, sumI / used, sumQ / used, sums);
}

/** Where a bin, counted from the tuning and of either sign, lies in the sums: its four digits in base 4, reversed. */
export function placeOf(bin: number): number {
  return ((bin & 3) << 6) | ((bin & 12) << 2) | ((bin & 48) >> 2) | ((bin & 192) >> 6);
}
