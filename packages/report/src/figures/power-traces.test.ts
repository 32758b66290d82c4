import { thin } from './power-traces';

test('thinning takes medians and never joins across a gap', () => {
  const trace = { x: [0, 1, 2, 3, 100, 101, 102, 103, 104], y: [1, 900, 2, 3, 4, 5, 6, 7, 9] };
  expect(thin(trace, 3)).toEqual({ x: [1, 3, NaN, 101, 103.5], y: [2, 3, NaN, 5, 8] });
});

test('a short trace is kept whole', () => {
  expect(thin({ x: [5], y: [2] }, 10)).toEqual({ x: [5], y: [2] });
});
