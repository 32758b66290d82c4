import fc from 'fast-check';
import { inverse, Matrix, solve } from 'ml-matrix';
import { fitLinear, sigmaOf, squareFactor } from './index';

const SEEDED = { seed: 7, numRuns: 100 };
const numbers = (minLength) => fc.array(fc.integer({ min: -50, max: 50 }), { minLength, maxLength: 40 });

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
        expect(sigmaOf(fit.covariance(), (change) => change[k]) / sigma).toBeCloseTo(1, 2);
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

test('a square factor keeps the covariance', () => {
  const columns = fc.array(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 3, maxLength: 3 }), { minLength: 1 });
  fc.assert(
    fc.property(columns, (given) => {
      const [before, after] = [given, squareFactor(given.map((column) => Float64Array.from(column)))].map(
        (factor) => new Matrix(factor.map((column) => [...column])),
      );
      expect(Matrix.sub(before.transpose().mmul(before), after.transpose().mmul(after)).norm()).toBeLessThan(1e-9);
    }),
    SEEDED,
  );
});
