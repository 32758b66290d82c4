// Polynomials are lists of coefficients, highest power first.

export function addPolynomials(a: readonly number[], b: readonly number[]): number[] {
  const length = Math.max(a.length, b.length);
  return Array.from({ length }, (_, i) => (a[i - length + a.length] ?? 0) + (b[i - length + b.length] ?? 0));
}

/** The polynomial in x that equals the given one in (x - centre) / scale. */
export function unscalePolynomial(scaled: readonly number[], centre: number, scale: number): number[] {
  return scaled.reduce<number[]>((inner, coefficient) => {
    const product = [...inner, 0].map((value, i) => (value - centre * (inner[i - 1] ?? 0)) / scale);
    return addPolynomials(product, [coefficient]);
  }, []);
}
