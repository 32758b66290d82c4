// Every parameter of every term and shape, against central differences of the model.
import { localValues } from '@driftbeam/solver';
import { bandOf, dishSetup, pairScanSetup, radarPass, radarSetup } from '../../test/made-up-fit';
import { TERMS } from '../terms/terms';
import { BandModel } from './band-model';
import { surveyViewer, withSky } from './structured-sky';

const COUNT = 180;
const sized = (pass) => ({ ...pass, sourceSizeDeg: 0.1 });
const twoFeeds = () =>
  [radarPass('a', { count: COUNT }), radarPass('b', { count: COUNT, middleMhz: 160, feed: -1, source: 'b' })].map(
    sized,
  );
const SETUPS = {
  'a fan beam from both feeds': () => radarSetup(twoFeeds()),
  'a fan beam with an assumed wide plane': () => radarSetup(twoFeeds(), bandOf({ cross_form: 'unmeasured' })),
  'a tracking pass in known weather, under a surveyed sky': () => {
    const weather = { time_unix_s: [0, 9000], temperature_c: [-3, 4], pressure_hpa: [960, 965] };
    const pass = radarPass('a', { count: 2 * COUNT, weather, tuningAt: (part) => 157 + 1.9 * part });
    const plain = new BandModel(radarSetup([pass]));
    const maps = [{ name: 'made up', brightness: new Float32Array(721 * 1440).map((_, k) => 2 + Math.sin(k / 40)) }];
    const model = withSky(plain, plain.passes, [true], maps);
    surveyViewer(model, maps)(model.startingShape);
    return model.setup;
  },
  'three drifts of a dish': () => dishSetup(COUNT),
  'a scan of a switched pair': () => pairScanSetup(COUNT),
};

/** The change of each sample for a unit step, by the model's own Jacobian. */
function analytic(model, p, sharedStep, ownStep) {
  const local = localValues(model.layouts[p], sharedStep, ownStep);
  const change = new Float64Array(model.passes[p].data.tau.length);
  for (const { offset, width, slope, weights, columns } of model.predict(p).blocks)
    for (let at = 0; at < change.length * width; at++) {
      const i = Math.floor(at / width);
      change[i] += slope[i] * (weights?.[at] ?? 1) * local[offset + (columns?.[at] ?? at % width)];
    }
  return change;
}

/** The worst miss over the largest derivative, or NaN if the parameter moves nothing. */
function missOf(model, p, values, k) {
  const [shared, own] = [model.shared, model.layouts[p].own].map((all) =>
    all.map((_, j) => Number(all === values && j === k)),
  );
  const stated = analytic(model, p, shared, own);
  const largest = Math.max(...stated.map(Math.abs));
  const [kept, step] = [values[k], 1e-6 / Math.max(largest, 0.01)];
  const [above, below] = [step, -step].map(
    (by) => ((values[k] = kept + by), model.predict(p).total.slice(0, stated.length)),
  );
  values[k] = kept;
  const worst = Math.max(...stated.map((slope, i) => Math.abs((above[i] - below[i]) / (2 * step) - slope)));
  return largest === 0 && worst === 0 ? NaN : worst / Math.max(largest, 1e-4);
}

const checked = new Set();

test.each(Object.keys(SETUPS))('the derivatives of %s are those of the model', (name) => {
  const model = new BandModel(SETUPS[name]());
  // Away from the start, where many wrong derivatives would be 0 or 1 and so look right.
  for (const values of [model.shared, ...model.layouts.map(({ own }) => own)])
    values.forEach((_, k) => (values[k] += 2e-4 * Math.sin(7 * k + 1)));
  model.layouts.forEach(({ own, slots }, p) => {
    const shape = { term: { name: 'shape' }, first: 0, count: model.startingShape.coefficients.length };
    const all = [...[shape, ...model.slots].map((slot) => [slot, model.shared]), ...slots.map((slot) => [slot, own])];
    for (const [{ term, first, count }, values] of all) {
      const misses = Array.from({ length: count }, (_, k) => missOf(model, p, values, first + k)).filter(
        (miss) => !Number.isNaN(miss),
      );
      expect([term.name, misses.filter((miss) => miss > 1e-3)]).toEqual([term.name, []]);
      if (misses.length > 0) checked.add(term);
    }
  });
});

test('those cases hold every term', () => {
  expect(TERMS.filter((term) => !checked.has(term)).map((term) => term.name)).toEqual([]);
});
