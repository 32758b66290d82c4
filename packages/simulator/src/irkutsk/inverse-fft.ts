/** A plain radix-2 transform with exp(+iωt), in place and unscaled. It shares nothing with the one that reads the files. */
export function inverseFft(points: number): (re: Float64Array, im: Float64Array) => void {
  const bits = Math.log2(points);
  const reversed = Int32Array.from({ length: points }, (_, n) =>
    parseInt([...n.toString(2).padStart(bits, '0')].reverse().join(''), 2),
  );
  const [cos, sin] = [Math.cos, Math.sin].map((part) =>
    Float64Array.from({ length: points / 2 }, (_, k) => part((2 * Math.PI * k) / points)),
  );
  function reorder(values: Float64Array): void {
    for (let n = 0; n < points; n++) {
      if (reversed[n] <= n) continue;
      const value = values[n];
      values[n] = values[reversed[n]];
      values[reversed[n]] = value;
    }
  }
  return (re, im) => {
    reorder(re);
    reorder(im);
    for (let half = 1, stride = points / 2; half < points; half *= 2, stride /= 2) {
      for (let start = 0; start < points; start += 2 * half) {
        for (let a = start, k = 0; a < start + half; a++, k += stride) {
          const b = a + half;
          const turnedRe = re[b] * cos[k] - im[b] * sin[k];
          const turnedIm = re[b] * sin[k] + im[b] * cos[k];
          re[b] = re[a] - turnedRe;
          im[b] = im[a] - turnedIm;
          re[a] += turnedRe;
          im[a] += turnedIm;
        }
      }
    }
  };
}
