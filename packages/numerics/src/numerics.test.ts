import fc from 'fast-check';
import { median, runningMedian, unscalePolynomial } from './index';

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

test('unscaling a polynomial keeps its values', () => {
  const at = (coefficients, x) => coefficients.reduce((total, c) => total * x + c, 0);
  expect(at(unscalePolynomial([2, -1, 0.5, 3], 156, 7), 151)).toBeCloseTo(at([2, -1, 0.5, 3], -5 / 7), 8);
});
