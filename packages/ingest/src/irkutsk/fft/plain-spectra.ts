// The transform as a textbook has it: radix 2, by decimation in frequency.
import { type AddSpectra, FFT_POINTS, WINDOW } from './segment';

const [COS, SIN] = [Math.cos, Math.sin].map((part) => WINDOW.map((_, k) => part((2 * Math.PI * k) / FFT_POINTS)));
const reversed = (n: number, bit: number): number => (n === 0 ? 0 : (n % 2) * bit + reversed(n >> 1, bit / 2));
const BINS = WINDOW.map((_, place) => reversed(place, FFT_POINTS / 2));

/** In place. Each bin ends up at the place whose bits are its own, reversed. */
function transform(re: Float64Array, im: Float64Array): void {
  for (let half = FFT_POINTS >> 1, step = 1; half > 0; half >>= 1, step *= 2) {
    for (let start = 0; start < FFT_POINTS; start += 2 * half) {
      for (let a = start, b = start + half, k = 0; a < start + half; a++, b++, k += step) {
        const gapRe = re[a] - re[b];
        const gapIm = im[a] - im[b];
        re[a] += re[b];
        im[a] += im[b];
        re[b] = gapRe * COS[k] + gapIm * SIN[k];
        im[b] = gapIm * COS[k] - gapRe * SIN[k];
      }
    }
  }
}

const [re, im] = [new Float64Array(FFT_POINTS), new Float64Array(FFT_POINTS)];

export const addPlainSpectra: AddSpectra = (iq, from, segments, sums) => {
  const used = segments * FFT_POINTS;
  const [i, q] = [2 * from, iq.length / 2 + 2 * from].map((at) => new DataView(iq.buffer, iq.byteOffset + at));
  let [meanI, meanQ] = [0, 0];
  for (let n = 0; n < used; n++) {
    meanI += i.getInt16(2 * n, true) / used;
    meanQ += q.getInt16(2 * n, true) / used;
  }
  for (let start = 0; start < used; start += FFT_POINTS) {
    for (let n = 0; n < FFT_POINTS; n++) {
      re[n] = WINDOW[n] * (i.getInt16(2 * (start + n), true) - meanI);
      im[n] = WINDOW[n] * (meanQ - q.getInt16(2 * (start + n), true));
    }
    transform(re, im);
    for (let n = 0; n < FFT_POINTS; n++) sums[BINS[n]] += re[n] * re[n] + im[n] * im[n];
  }
};
