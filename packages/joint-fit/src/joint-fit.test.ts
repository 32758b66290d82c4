import { geometryOf, loadAntenna, scanSine } from '@driftbeam/core';
import { bellProfile, findLobes } from '@driftbeam/numerics';
import fc from 'fast-check';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { applyBlur, blurOf } from './blur';
import { LawModel } from './law-model';
import { NodeEquations } from './scintillation';

const SEEDED = { seed: 11, numRuns: 30 };
const between = (min, max) => fc.double({ min, max, noNaN: true });

test.each(['spline', 'log-spline', 'gaussian'])('a Gaussian source widens a Gaussian %s in quadrature', (form) => {
  fc.assert(
    fc.property(between(0, 0.9), (size) => {
      const beam = bellProfile(form, 1, [-6, 6]);
      const { halfBelow, halfAbove, peak } = findLobes(
        applyBlur(beam, beam.coefficients, blurOf(beam, size, Math.hypot(1, size))),
      );
      expect(Math.abs(halfAbove - halfBelow - Math.hypot(1, size))).toBeLessThan(0.006);
      expect(Math.abs(peak - 1 / Math.hypot(1, size))).toBeLessThan(0.006);
    }),
    SEEDED,
  );
});

test('the chain of nodes gives the likelihood of the dense covariance', () => {
  fc.assert(
    fc.property(
      between(0.02, 0.5),
      between(0.5, 8),
      fc.array(between(-1, 1), { minLength: 9, maxLength: 9 }),
      (sigma, memory, residuals) => {
        const signals = residuals.map((_, i) => 1 + i / 3);
        const equations = new NodeEquations(9);
        const times = residuals.map((_, i) => i / 4 - 1);
        equations.gather(times, signals, residuals, Array(9).fill(1));
        const covariance = new Matrix(
          signals.map((a, i) =>
            signals.map((b, j) => Number(i === j) + a * b * sigma ** 2 * Math.exp(-Math.abs(i - j) / memory)),
          ),
        );
        const vector = Matrix.columnVector(residuals);
        const dense =
          vector.transpose().mmul(inverse(covariance)).mmul(vector).get(0, 0) + Math.log(determinant(covariance));
        expect(equations.factor(sigma, memory) + vector.dot(vector)).toBeCloseTo(dense, 6);
      },
    ),
    SEEDED,
  );
});

test("the law's series and its polynomial give the same angles", () => {
  const radar = geometryOf(loadAntenna({ value: 'irkutsk-isr', locate: () => ({}) }, '.'));
  const law = new LawModel(radar, { low_mhz: 149, high_mhz: 163 });
  fc.assert(
    fc.property(fc.array(between(-0.01, 0.01), { minLength: 1, maxLength: 5 }), between(149, 163), (terms, f) => {
      const kStr = law.kStrOf(terms);
      expect(scanSine(radar.scan_law, kStr, f)).toBeCloseTo(law.sineAt(f, terms), 7);
      terms.forEach((term, k) => expect(law.termsOf(kStr)[k]).toBeCloseTo(term, 7));
    }),
    SEEDED,
  );
});
