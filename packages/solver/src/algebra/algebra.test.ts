import fc from 'fast-check';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { covarianceFactorOf, factorInPlace } from './cholesky';
import { distinctColumns } from './distinct-columns';
import { subtractProduct } from './products';
import { packColumns } from './sparse';

const SEEDED = { seed: 17, numRuns: 40 };
const sizes = fc.integer({ min: 1, max: 9 });
const filled = (rows, columns, phase) =>
  Matrix.from1DArray(
    rows,
    columns,
    Array.from({ length: rows * columns }, (_, at) => Math.sin(at * at + phase)),
  );
const flat = (matrix) => new Float64Array(matrix.to1DArray());
const gap = (values, matrix) =>
  Matrix.from1DArray(matrix.rows, matrix.columns, [...values])
    .sub(matrix)
    .abs()
    .max();

test('blocks that meet only in the last rows are factored and inverted as a dense matrix is', () => {
  fc.assert(
    fc.property(sizes, sizes, sizes, (first, second, common) => {
      const size = first + second + common;
      const root = filled(2 * size, size, first);
      for (let i = 0; i < 2 * size; i++)
        for (let k = 0; k < first + second; k++) if (k < first === (i % 2 === 0)) root.set(i, k, 0);
      const matrix = root.transpose().mmul(root).add(Matrix.eye(size));
      const factor = flat(matrix);
      expect(factorInPlace(factor, size)).toBe(true);
      const lower = factor.map((value, at) => (at % size > at / size ? 0 : value));
      expect(gap(lower, new CholeskyDecomposition(matrix).lowerTriangularMatrix)).toBeLessThan(1e-12);
      const changes = new Matrix(covarianceFactorOf(factor, size));
      expect(gap(flat(changes.transpose().mmul(changes).mmul(matrix)), Matrix.eye(size))).toBeLessThan(1e-12);
    }),
    SEEDED,
  );
});

test('a product of any size is taken from a matrix', () => {
  fc.assert(
    fc.property(sizes, sizes, sizes, (rows, columns, length) => {
      const [a, b, start] = [filled(rows, length, 1), filled(columns, length, 2), filled(rows, columns, 3)];
      const result = flat(start);
      subtractProduct(flat(a), flat(b), length, result);
      expect(gap(result, start.sub(a.mmul(b.transpose())))).toBeLessThan(1e-12);
    }),
    SEEDED,
  );
});

test('only true multiples share a distinct column', () => {
  const runs = [
    [0, 1, 2],
    [0, 1, 2.001],
    [0, -3, -6],
    [1, 1, 2],
    [0, 0, 0],
    [0, 0, 0],
  ];
  const { places, factors } = distinctColumns(packColumns(runs.map(([first, ...weights]) => [{ first, weights }])));
  expect([...places]).toEqual([0, 1, 0, 2, 3, 3]);
  expect([...factors]).toEqual([1, 1, -3, 1, 1, 1]);
});
