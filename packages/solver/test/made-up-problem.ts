// A linear problem with dense and sparse blocks and correlated noise, and its solution by dense algebra.
import { inverse, Matrix } from 'ml-matrix';
import { localValues, near, packColumns, reduce, writeEquations } from '../src';

const [ROWS, NODES, LOCAL, SHARED, OWN, GROUPS] = [131, 14, 11, 6, 3, 3];
/** Far below the stated noise of about 1, so that no row loses weight. */
const SCATTER = 0.01;

function uniformNumbers(seed) {
  let state = seed;
  return () => ((state = (state * 48271) % 2147483647) / 2147483647) * 2 - 1;
}

/** The Jacobian in the local columns. */
function denseOf(blocks) {
  const jacobian = Matrix.zeros(ROWS, LOCAL);
  for (const { offset, width, slope, weights, columns } of blocks)
    for (let at = 0; at < ROWS * width; at++) {
      const row = Math.floor(at / width);
      jacobian.set(row, offset + (columns?.[at] ?? at % width), slope[row] * (weights?.[at] ?? 1));
    }
  return jacobian;
}

export function madeUpProblem(seed, { sigma, memory }, truth = []) {
  const random = uniformNumbers(seed);
  const numbers = (length) => Float64Array.from({ length }, random);
  const process = { nodes: NODES, sigma, memory };
  const trueShared = numbers(SHARED);
  trueShared.set(truth);
  const mapOf = (count) => packColumns(Array.from({ length: count }, () => [{ first: 0, weights: numbers(LOCAL) }]));
  // Each group is untouched by one of the shared parameters.
  const groups = Array.from({ length: GROUPS }, (_, g) => ({
    own: new Float64Array(OWN),
    localColumns: LOCAL,
    ownMap: mapOf(OWN),
    sharedIndices: Int32Array.from({ length: SHARED }, (_index, k) => k).filter((k) => k !== g + 1),
    sharedMap: mapOf(SHARED - 1),
  }));
  const data = groups.map((group) => {
    const blocks = [
      { offset: 0, width: 1, slope: numbers(ROWS) },
      { offset: 1, width: 2, slope: numbers(ROWS), weights: numbers(2 * ROWS) },
      { offset: 3, width: 1, slope: numbers(ROWS), columns: Int32Array.from({ length: ROWS }, (_, i) => i % 3) },
      {
        offset: 6,
        width: 2,
        slope: numbers(ROWS),
        weights: numbers(2 * ROWS),
        columns: Int32Array.from({ length: 2 * ROWS }, (_, at) => ((at >> 1) % 3) + 2 * (at % 2)),
      },
    ];
    const jacobian = denseOf(blocks);
    const modelAt = (local) => jacobian.mmul(Matrix.columnVector([...local])).to1DArray();
    // A break leaves some nodes with no rows.
    const tau = Float32Array.from({ length: ROWS }, (_, i) => (2 * (i + (i > ROWS / 2 ? 40 : 0))) / (ROWS + 39) - 1);
    const observed = modelAt(localValues(group, trueShared, numbers(OWN))).map((value) => value + SCATTER * random());
    const variance = numbers(ROWS).map((value) => 1.5 + value);
    return { blocks, jacobian, modelAt, tau, observed, variance, carrier: numbers(ROWS).map((value) => 2 + value) };
  });
  const problem = {
    shared: new Float64Array(SHARED),
    groups,
    hasSubsamples: false,
    keepsNormalMatrix: false,
    ownPriors: () => [near(0, 2), near(1, 3), { first: 1, weights: [1, -1], value: 0.5, sigma: 4 }],
    sharedPriors: () => Array.from({ length: SHARED }, (_, k) => near(k, 5)),
    priorChoices: () => [],
    faint: () => ({ all: new Set(), held: [] }),
    trustedMultiple: () => Infinity,
    async linearise(flags, equations) {
      return groups.map((group, g) => {
        const { observed, modelAt } = data[g];
        const residual = Float64Array.from(modelAt(localValues(group, this.shared)), (value, i) => observed[i] - value);
        writeEquations({ ...data[g], residual }, process, 1, flags.renewNormalMatrix, equations[g]);
        return reduce(equations[g].normal, group, this.ownPriors(g), equations[g].reduction);
      });
    },
  };
  return { problem, data, process };
}

function noiseCovariance({ tau, carrier, variance }, { nodes, sigma, memory }) {
  const shares = Matrix.zeros(ROWS, nodes);
  tau.forEach((time, i) => {
    const position = Math.min((time + 1) / 2, 1 - 1e-9) * (nodes - 1);
    shares.set(i, Math.floor(position), carrier[i] * (1 - (position % 1)));
    shares.set(i, Math.floor(position) + 1, carrier[i] * (position % 1));
  });
  const chain = Array.from({ length: nodes }, (_, j) =>
    Array.from({ length: nodes }, (_node, k) => sigma ** 2 * Math.exp(-Math.abs(j - k) / memory)),
  );
  return shares
    .mmul(new Matrix(chain))
    .mmul(shares.transpose())
    .add(Matrix.diag([...variance]));
}

/** The shared parameters come first, and then each group's own. */
export function denseSolution({ problem, data, process }) {
  const size = SHARED + GROUPS * OWN;
  const [normal, gradient] = [Matrix.zeros(size, size), Matrix.zeros(size, 1)];
  const addPriors = (priors, offset) => {
    for (const { first, weights, value, sigma } of priors) {
      const row = Matrix.zeros(1, size).setSubMatrix([weights.map((weight) => weight / sigma)], 0, offset + first);
      normal.add(row.transpose().mmul(row));
      gradient.add(row.transpose().mul(value / sigma));
    }
  };
  addPriors(problem.sharedPriors(), 0);
  problem.groups.forEach((group, g) => {
    const columns = Matrix.eye(size)
      .to2DArray()
      .map((unit) => {
        const own = Float64Array.from(unit.slice(SHARED + g * OWN, SHARED + (g + 1) * OWN));
        return data[g].modelAt(localValues(group, Float64Array.from(unit), own));
      });
    const weighted = new Matrix(columns).mmul(inverse(noiseCovariance(data[g], process)));
    normal.add(weighted.mmul(new Matrix(columns).transpose()));
    gradient.add(weighted.mmul(Matrix.columnVector(data[g].observed)));
    addPriors(problem.ownPriors(g), SHARED + g * OWN);
  });
  const covariance = inverse(normal);
  return { values: covariance.mmul(gradient).to1DArray(), covariance };
}
