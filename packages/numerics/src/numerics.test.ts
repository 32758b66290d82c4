import fc from 'fast-check';
import { inverse, Matrix, solve } from 'ml-matrix';
import {
  bellProfile,
  findLobes,
  fitLinear,
  median,
  profileAt,
  runningMedian,
  sigmaOf,
  unscalePolynomial,
} from './index';

const SEEDED = { seed: 7, numRuns: 100 };
const numbers = (minLength) => fc.array(fc.integer({ min: -50, max: 50 }), { minLength, maxLength: 40 });
const sortedMedian = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
};

test('median and running median agree with sorting', () => {
  fc.assert(
    fc.property(numbers(1), fc.integer({ min: 1, max: 4 }), (values, reach) => {
      expect(median(values)).toBe(sortedMedian(values));
      const expected = values.map((_, i) => sortedMedian(values.slice(Math.max(0, i - reach), i + reach + 1)));
      expect([...runningMedian(values, reach)]).toEqual(expected);
    }),
    SEEDED,
  );
});

test('with no outliers a fit has the solution and the covariance of plain least squares', () => {
  fc.assert(
    fc.property(numbers(8), (observed) => {
      const terms = observed.map((_, i) => [1, i / 10, Math.sin(i)]);
      // Against this noise no residual is large enough to lose weight.
      const noise = 1e6;
      const scaled = observed.map((value, i) => value + 1e7 * terms[i][1]);
      const fit = fitLinear(terms, { observed: scaled, noise, start: [0, 1e7 + 1e6, 0] });
      const design = new Matrix(terms);
      const expected = solve(design, Matrix.columnVector(scaled)).to1DArray();
      const covariance = inverse(design.transpose().mmul(design));
      expected.forEach((value, k) => {
        const sigma = noise * Math.sqrt(covariance.get(k, k));
        expect(Math.abs(fit.parameters[k] - value)).toBeLessThan(0.12 * sigma);
        expect(sigmaOf(fit.modes(), (mode) => mode[k]) / sigma).toBeCloseTo(1, 2);
      });
    }),
    SEEDED,
  );
});

test('a tenth of gross outliers leaves a line where it is', () => {
  const xs = Array.from({ length: 100 }, (_, i) => i / 100);
  const observed = xs.map((x, i) => 2 - 3 * x + 0.01 * Math.sin(7 * i) + (i % 10 === 0 ? 50 : 0));
  const { parameters } = fitLinear(
    xs.map((x) => [1, x]),
    { observed },
  );
  expect(parameters[0]).toBeCloseTo(2, 2);
  expect(parameters[1]).toBeCloseTo(-3, 1);
});

test('a fit with a term that nothing fixes fails', () => {
  expect(
    fitLinear(
      [
        [1, 0],
        [1, 0],
        [1, 0],
      ],
      { observed: [1, 2, 3] },
    ),
  ).toBeUndefined();
});

test('unscaling a polynomial keeps its values', () => {
  const at = (coefficients, x) => coefficients.reduce((total, c) => total * x + c, 0);
  expect(at(unscalePolynomial([2, -1, 0.5, 3], 156, 7), 151)).toBeCloseTo(at([2, -1, 0.5, 3], -5 / 7), 8);
});

test.each(['spline', 'log-spline', 'gaussian'])('a bell in the form %s has the width asked for', (form) => {
  const { halfBelow, halfAbove, peak } = findLobes(bellProfile(form, 0.2, [-1, 2]));
  expect(peak).toBeCloseTo(1, 1);
  expect(halfAbove).toBeCloseTo(0.1, 2);
  expect(halfBelow).toBeCloseTo(-0.1, 2);
});

test('the lobes of a lopsided sinc² are found on their own sides', () => {
  // A uniform aperture: half power at ±0.443, first sidelobes of 0.0472. The upper one is doubled here.
  const truth = (x) => (x === 0 ? 1 : (Math.sin(Math.PI * x) / (Math.PI * x)) ** 2 * (x > 1 ? 2 : 1));
  const profile = bellProfile('spline', 0.886, [-4, 4]);
  const xs = Array.from({ length: 830 }, (_, i) => -4.15 + i / 100);
  const terms = xs.map((x) => {
    const slopes = new Float64Array(profile.coefficients.length);
    profileAt(profile, x, slopes);
    return [...slopes];
  });
  const lobes = findLobes({
    ...profile,
    coefficients: solve(new Matrix(terms), Matrix.columnVector(xs.map(truth))).to1DArray(),
  });
  expect(lobes.halfAbove - lobes.halfBelow).toBeCloseTo(0.886, 2);
  expect(lobes.sidelobeBelow).toBeCloseTo(0.0472, 2);
  expect(lobes.sidelobeAbove).toBeCloseTo(0.0944, 2);
});
