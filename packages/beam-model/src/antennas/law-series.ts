// The scan law as the nominal k_str plus a Chebyshev series over the band.
import { type Band, chi, nominalKStr, type ScanLawDescription, scanSine, sinDeg } from '@driftbeam/core';
import { addPolynomials, unscalePolynomial } from '@driftbeam/numerics';
import type { Prior } from '@driftbeam/solver';

/** More terms than any law should need. Their priors decide how many the data may use. */
export const LAW_TERMS = 13;

const chebyshevAt = (x: number): number[] => {
  const terms = [1, x];
  while (terms.length < LAW_TERMS) terms.push(2 * x * terms[terms.length - 1] - terms[terms.length - 2]);
  return terms;
};

export class LawSeries {
  private readonly nominal: number[];
  private readonly centreMhz: number;
  private readonly halfBandMhz: number;
  private readonly slopes = new Map<number, number[]>();

  constructor(
    readonly description: ScanLawDescription,
    band: Pick<Band, 'low_mhz' | 'high_mhz'>,
  ) {
    this.nominal = nominalKStr(description);
    this.centreMhz = (band.low_mhz + band.high_mhz) / 2;
    this.halfBandMhz = (band.high_mhz - band.low_mhz) / 2;
  }

  /** The derivatives of sin ε by the terms. It is linear in them. */
  slopesAt(frequencyMhz: number): number[] {
    const known = this.slopes.get(frequencyMhz);
    if (known) return known;
    const slowWaveFactor = chi(this.description, frequencyMhz);
    const slopes = chebyshevAt((frequencyMhz - this.centreMhz) / this.halfBandMhz).map((term) => term * slowWaveFactor);
    this.slopes.set(frequencyMhz, slopes);
    return slopes;
  }

  /** What the terms add to sin ε. */
  changeAt(frequencyMhz: number, terms: ArrayLike<number>): number {
    const slopes = this.slopesAt(frequencyMhz);
    let change = 0;
    for (let k = 0; k < LAW_TERMS && k < terms.length; k++) change += slopes[k] * terms[k];
    return change;
  }

  sineAt(frequencyMhz: number, terms: ArrayLike<number>): number {
    return scanSine(this.description, this.nominal, frequencyMhz) + this.changeAt(frequencyMhz, terms);
  }

  /** The terms of a given k_str, by Chebyshev's quadrature. */
  termsOf(kStr: readonly number[]): number[] {
    const law = this.description;
    const terms = Array.from({ length: LAW_TERMS }, () => 0);
    for (let node = 0; node < LAW_TERMS; node++) {
      const x = Math.cos((Math.PI * (node + 0.5)) / LAW_TERMS);
      const f = this.centreMhz + x * this.halfBandMhz;
      const correction = (scanSine(law, kStr, f) - scanSine(law, this.nominal, f)) / chi(law, f);
      chebyshevAt(x).forEach((term, k) => (terms[k] += ((k === 0 ? 1 : 2) * correction * term) / LAW_TERMS));
    }
    return terms;
  }

  kStrOf(terms: Iterable<number>): number[] {
    let [earlier, latest] = [[1, 0], [1]];
    let series: number[] = [];
    for (const term of terms) {
      series = addPolynomials(
        series,
        latest.map((coefficient) => coefficient * term),
      );
      const doubled = [...latest.map((coefficient) => 2 * coefficient), 0];
      [earlier, latest] = [
        latest,
        addPolynomials(
          doubled,
          earlier.map((coefficient) => -coefficient),
        ),
      ];
    }
    return addPolynomials(this.nominal, unscalePolynomial(series, this.centreMhz, this.halfBandMhz));
  }

  /** `sigmasDeg` says how far each term is expected to move the beam. */
  priors(sigmasDeg: readonly number[]): Prior[] {
    const weights = [chi(this.description, this.centreMhz)];
    return sigmasDeg.map((sigmaDeg, k) => ({ first: k, weights, value: 0, sigma: sinDeg(sigmaDeg) }));
  }
}
