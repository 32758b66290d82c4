// The solver against dense linear algebra, on made-up problems with no physics in them.
import fc from 'fast-check';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { denseSolution, madeUpProblem } from '../test/made-up-problem';
import { errorSources, near, sigmaOf, solveAlone, Solver, SolverFailure } from './index';
import { NodeEquations } from './noise/markov-chain';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const cases = [fc.integer({ min: 1, max: 1e6 }), between(0.01, 3), fc.constantFrom(0.7, 4, 60)];

test('the solution and the covariance are those of dense generalised least squares', async () => {
  const property = fc.asyncProperty(...cases, async (seed, sigma, memory) => {
    const made = madeUpProblem(seed, { sigma, memory });
    const { covariance, eliminations } = await new Solver(made.problem, 20).solve();
    const dense = denseSolution(made);
    const { shared, groups } = made.problem;
    [...shared, ...groups.flatMap(({ own }) => [...own])].forEach((value, k) =>
      expect(Math.abs(value - dense.values[k]) / Math.sqrt(dense.covariance.get(k, k))).toBeLessThan(0.002),
    );
    shared.forEach((_, j) =>
      shared.forEach((_other, k) => {
        const together = dense.covariance.get(j, j) + dense.covariance.get(k, k) + 2 * dense.covariance.get(j, k);
        expect(sigmaOf(covariance, (change) => change[j] + change[k]) ** 2 / together).toBeCloseTo(1, 2);
      }),
    );
    const first = shared.length;
    expect(eliminations[0].variance(0, covariance) / dense.covariance.get(first, first)).toBeCloseTo(1, 2);
  });
  await fc.assert(property, { seed: 3, numRuns: 10 });
});

test('one group alone gives its own dense solution, with the shared parameters held', async () => {
  const made = madeUpProblem(5, { sigma: 0.3, memory: 3 });
  const { equations } = await new Solver(made.problem, 20).solve();
  const priors = [near(0, 0.05, 0.1), near(1, 3), near(2, 3)];
  const alone = solveAlone(made.problem.groups[0], equations[0], priors);
  const held = Array.from(made.problem.shared, (value, k) => near(k, 1e-6, value));
  const dense = denseSolution({
    ...made,
    problem: { ...made.problem, sharedPriors: () => held, ownPriors: () => priors },
  });
  const first = held.length;
  for (const k of [0, 1, 2]) {
    const sigma = Math.sqrt(dense.covariance.get(first + k, first + k));
    expect(alone(k).sigma / sigma).toBeCloseTo(1, 2);
    expect(Math.abs(alone(k).value - dense.values[first + k]) / sigma).toBeLessThan(0.02);
  }
});

test("each cause's errors are what a change of its priors' values would do, and all add up to the covariance", async () => {
  const made = madeUpProblem(6, { sigma: 0.3, memory: 3 });
  const [shared, own] = [made.problem.sharedPriors(), made.problem.ownPriors()];
  const held = { ...near(0, 1e-6), cause: 'held', trueSigma: 0.2 };
  const withValues = (heldValue, ownValue, group) => ({
    ...made.problem,
    sharedPriors: () => [{ ...held, value: heldValue }, ...shared.slice(1)],
    ownPriors: (g) => [{ ...own[0], cause: 'own', value: g === group ? ownValue : 0 }, ...own.slice(1)],
  });
  const solved = await new Solver(withValues(0, 0), 20).solve();
  const sources = errorSources(solved, [0, 1, 2, 3]);
  const movedBy = (...values) =>
    denseSolution({ ...made, problem: withValues(...values) }).values[2] - made.problem.shared[2];
  const sigmaBy = (cause) => sigmaOf(sources.get(cause), (change) => change[2]);
  expect(sigmaBy('held') / Math.abs(movedBy(0.2, 0))).toBeCloseTo(1, 1);
  expect(sigmaBy('own') / Math.hypot(...[0, 1, 2].map((g) => movedBy(0, own[0].sigma, g)))).toBeCloseTo(1, 1);
  expect(
    Math.hypot(sigmaBy('own'), sigmaBy(undefined)) / sigmaOf(solved.covariance, (change) => change[2]),
  ).toBeCloseTo(1, 6);
});

test('gross outliers hardly move the solution', async () => {
  const [clean, spiky] = [0, 1].map(() => madeUpProblem(9, { sigma: 0.01, memory: 2 }));
  for (const { observed } of spiky.data) for (let i = 0; i < observed.length; i += 12) observed[i] += 500;
  const [{ covariance }] = await Promise.all([clean, spiky].map(({ problem }) => new Solver(problem, 40).solve()));
  clean.problem.shared.forEach((value, k) =>
    expect(Math.abs(spiky.problem.shared[k] - value)).toBeLessThan(0.2 * sigmaOf(covariance, (change) => change[k])),
  );
});

test.each([
  [0, 1e-3],
  [40, 50],
])('for a parameter that is truly %d, the data choose the prior of %d', async (truth, chosen) => {
  const made = madeUpProblem(4, { sigma: 0.01, memory: 2 }, [truth]);
  const candidates = [1e-3, 50].map((sigma, k) => ({ odds: k === 0 ? 1e9 : 1, priors: [near(0, sigma)] }));
  const others = made.problem.sharedPriors().slice(1);
  const problem = {
    ...made.problem,
    sharedPriors: () => others,
    priorChoices: () => [{ first: 0, count: 1, candidates }],
  };
  const { covariance } = await new Solver(problem, 60).solve();
  const dense = denseSolution({ ...made, problem: { ...problem, sharedPriors: () => [near(0, chosen), ...others] } });
  expect(problem.shared[0]).toBeCloseTo(dense.values[0], 2);
  expect(sigmaOf(covariance, (change) => change[0]) / Math.sqrt(dense.covariance.get(0, 0))).toBeCloseTo(1, 1);
});

test('a fit that cannot finish fails, and says why', async () => {
  const { problem } = madeUpProblem(2, { sigma: 0.1, memory: 2 });
  await expect(new Solver(problem, 2).solve()).rejects.toEqual(new SolverFailure('too-slow'));
  const open = { ...problem, shared: new Float64Array(problem.shared.length + 1) };
  await expect(new Solver(open, 20).solve()).rejects.toMatchObject({ reason: 'shared-singular' });
});

test('the chain of nodes gives the likelihood of the dense covariance', () => {
  const residuals = fc.array(between(-1, 1), { minLength: 9, maxLength: 9 });
  const property = fc.property(between(0.02, 0.5), between(0.5, 8), residuals, (sigma, memory, residual) => {
    const carrier = residual.map((_, i) => 1 + i / 3);
    const equations = new NodeEquations(9);
    equations.gather(
      residual.map((_, i) => i / 4 - 1),
      carrier,
      residual,
      Array(9).fill(1),
    );
    const covariance = new Matrix(
      carrier.map((a, i) =>
        carrier.map((b, j) => Number(i === j) + a * b * sigma ** 2 * Math.exp(-Math.abs(i - j) / memory)),
      ),
    );
    const vector = Matrix.columnVector(residual);
    const dense =
      vector.transpose().mmul(inverse(covariance)).mmul(vector).get(0, 0) + Math.log(determinant(covariance));
    expect(equations.factor(sigma, memory) + vector.dot(vector)).toBeCloseTo(dense, 6);
  });
  fc.assert(property, { seed: 11, numRuns: 30 });
});
