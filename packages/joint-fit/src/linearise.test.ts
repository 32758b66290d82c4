// The quick equations of a pass against dense ones, from finite differences of the model and the full covariance.
import { geometryOf, loadAntenna, nominalKStr, scanAngleDeg } from '@driftbeam/core';
import fc from 'fast-check';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { ownTerms, project, sharedColumns } from './columns';
import { newEquations } from './equations';
import { linearise } from './linearise';
import { OWN } from './model';
import { observationsOf } from './observations';
import { predict } from './predict';
import { sketchOf } from './sketch';
import { startingModel } from './start';

const radar = geometryOf(loadAntenna({ value: 'irkutsk-isr', locate: () => ({}) }, '.'));
const kStr = nominalKStr(radar.scan_law);
const band = {
  band_mhz: 157,
  low_mhz: 149,
  high_mhz: 163,
  scan_centre_deg: 0,
  cross_centre_deg: 0,
  rough_scan_width_deg: 0.5,
  rough_cross_width_deg: 10,
  scan_form: 'spline',
  cross_form: 'log-spline',
};
const FREQUENCIES_MHZ = [156.6, 156.75, 156.9, 157.05, 157.2, 157.35];

/** A source that crosses six channels, with a break in the recording. */
function observations(count, gapAt, feed = 1) {
  const times = Array.from({ length: count }, (_, i) => i + (i > gapAt * count ? count / 10 : 0));
  const column = (of) => Float64Array.from(times, (time, i) => of(time / (1.1 * count) - 0.5, i));
  const columns = {
    time_unix_s: column((part) => part * 3000),
    frequency_mhz: column((_, i) => FREQUENCIES_MHZ[i % 6]),
    power: column(() => 1),
    flag: new Uint8Array(count),
    feed: new Int8Array(count).fill(feed),
    scan_deg: column((part) => feed * (scanAngleDeg(radar.scan_law, kStr, 157) + 9 * part)),
    cross_deg: column((part) => 30 * part),
  };
  const levels = FREQUENCIES_MHZ.map((frequency_mhz) => ({ frequency_mhz, feed, background_0: 1 }));
  return observationsOf(radar, band, 'pass', columns, levels);
}

function denseCovariance({ data, noise }, { total, signal }) {
  const size = noise.nodes;
  const nodes = Matrix.zeros(data.tau.length, size);
  data.tau.forEach((tau, i) => {
    const position = Math.min((tau + 1) / 2, 1 - 1e-9) * (size - 1);
    nodes.set(i, Math.floor(position), signal[i] * (1 - (position % 1)));
    nodes.set(i, Math.floor(position) + 1, signal[i] * (position % 1));
  });
  const chain = Array.from({ length: size }, (_, j) =>
    Array.from({ length: size }, (_, k) => noise.sigma ** 2 * Math.exp(-Math.abs(j - k) / noise.memory)),
  );
  const white = Array.from(data.tau, (_, i) => (noise.radiometer * total[i]) ** 2 + (noise.flicker * signal[i]) ** 2);
  return nodes.mmul(new Matrix(chain)).mmul(nodes.transpose()).add(Matrix.diag(white));
}

test("a pass's curvature and gradient are those of the dense model", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const cases = [between(0.3, 0.7), between(0.02, 0.3), fc.constantFrom(1, 4, 60), fc.constantFrom(1, -1)];
  const property = fc.property(...cases, (gapAt, sigma, memory, feed) => {
    const data = observations(240, gapAt, feed);
    const model = startingModel(radar, band, kStr, [{ data, source: 's', sourceSizeDeg: 0.1, peakExcess: 4 }], 0.02);
    const [pass] = model.passes;
    Object.assign(pass.noise, { radiometer: 0.01, flicker: 0.01, sigma, memory });
    pass.own.fill(1.2, OWN.gains + 3);
    const totals = () => Array.from(predict(model, pass).total.subarray(0, 240));
    // Residuals far below the noise leave every Cauchy weight whole.
    totals().forEach((total, i) => (data.power[i] = total + 2e-4 * Math.sin(i * i)));
    const residuals = Matrix.columnVector(Array.from(predict(model, pass).residual.subarray(0, 240)));
    const covariance = new CholeskyDecomposition(symmetric(denseCovariance(pass, predict(model, pass))));

    // The source's stretch has only an approximate column.
    const shared = [...model.shared.keys()].filter((k) => k !== model.layout.stretches);
    const places = [...[...pass.own.keys()].map((k) => [pass.own, k]), ...shared.map((k) => [model.shared, k])];
    const slopes = new Matrix(
      places.map(([values, k]) => {
        const [above, below] = [1e-6, -2e-6].map((change) => ((values[k] += change), totals()));
        values[k] += 1e-6;
        return above.map((value, i) => (value - below[i]) / 2e-6);
      }),
    );
    const dense = slopes.mmul(covariance.solve(slopes.transpose()));
    const pulls = slopes.mmul(covariance.solve(residuals));

    const equations = newEquations(model, pass);
    linearise(model, pass, { renewGradient: true, renewCurvature: true }, equations);
    const inParameters = (terms) => {
      const all = new Float64Array(model.shared.length);
      project(sharedColumns(model, pass), all.length, Float64Array.from(terms), all);
      return [...Array.from(ownTerms(model, pass), (term) => terms[term]), ...shared.map((k) => all[k])];
    };
    const size = equations.gradient.length;
    const half = Array.from(equations.gradient, (_, j) =>
      inParameters(equations.normal.subarray(j * size, (j + 1) * size)),
    );
    const quick = new Matrix(half).transpose().to2DArray().map(inParameters);
    const scales = dense.diag().map((value) => Math.sqrt(value) + 1e-3);
    const misses = quick.flatMap((row, j) =>
      row.map((value, k) => Math.abs(value - dense.get(j, k)) / scales[j] / scales[k]),
    );
    expect(Math.max(...misses)).toBeLessThan(0.005);
    const pullMisses = inParameters(equations.gradient).map(
      (value, j) => Math.abs(value - pulls.get(j, 0)) / scales[j],
    );
    expect(Math.max(...pullMisses)).toBeLessThan(1e-4);
  });
  fc.assert(property, { seed: 3, numRuns: 8 });
});

const symmetric = (matrix) => Matrix.add(matrix, matrix.transpose()).div(2);

test('a sketch takes a quarter of every channel, and a short pass is its own', () => {
  const [long, short] = [observations(6000, 0.5), observations(600, 0.5)];
  const { channel, tau } = sketchOf(long);
  expect(FREQUENCIES_MHZ.map((_, c) => channel.filter((own) => own === c).length)).toEqual(Array(6).fill(250));
  expect(tau).toEqual(tau.toSorted());
  expect(sketchOf(short)).toBe(short);
});
