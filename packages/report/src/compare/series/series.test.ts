import fc from 'fast-check';
import { checkComparedResult } from '../../receivers/compare';
import { compareSeries, formatSeries, seriesFiles } from './index';
import { thresholdFor } from './significance';

const SIGMA_DEG = 0.008;
const SHARED_DEG = 0.06;
const missing = { value: null, reason: 'not measured' };
const held = (value) => ({ value, held: true, reason: 'held' });
const figure = (value, repeat) => ({ value, sigma: 5 * repeat, sigma_repeat: repeat });

/** Box and Muller's Gaussian numbers, from Park and Miller's generator. */
function gaussians(seed) {
  let state = 1 + ((seed * 7919) % 2147483646);
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** The result of the night of 1 March 2026 and `day` days, with a law of 3° a megahertz. */
function night(day, { shift = 0, slope = 0, source = 'cyg-a', airC, width = 0.45, beam = {}, ...rest } = {}) {
  const utc = new Date(Date.UTC(2026, 2, 1 + day, 3)).toISOString();
  const table = [155, 156, 157].map((mhz) => ({
    frequency_mhz: mhz,
    scan_deg: 3 * (mhz - 154) + shift + slope * (mhz - 156),
    sigma_deg: Math.hypot(SIGMA_DEG, SHARED_DEG),
    sigma_repeat_deg: SIGMA_DEG,
    observed: true,
  }));
  const temperature = airC === undefined ? undefined : { reference_c: airC, deg_per_kelvin: missing };
  const band = {
    ...{ reference_frequency_mhz: 157, low_mhz: 150, high_mhz: 160, scan_width_deg: figure(width, 0.001) },
    ...{ cross_width_deg: missing, scan_offset_deg: missing, cross_offset_deg: missing, directivity_dbi: missing },
    ...{ first_sidelobe_low_db: missing, first_sidelobe_high_db: missing, ...beam },
  };
  return {
    format: 1,
    method: 'joint',
    antenna: { name: 'radar', kind: 'frequency-scanned' },
    scan_law: { table, temperature },
    orientation: { turn_deg: held(7), tilt_deg: held(10) },
    bands: [band],
    passes: [{ source, start_utc: utc, end_utc: utc }],
    warnings: [],
    provenance: {},
    ...rest,
  };
}

function compare(results) {
  const series = compareSeries(results.map((result, i) => checkComparedResult(result, `night-${i}`)));
  const rows = Object.fromEntries(series.figures.map((one) => [one.name, one]));
  return { ...series, ...rows, codes: series.warnings.map(({ code }) => code) };
}

function month(optionsOf, seed = 1, scatter = 1) {
  const noise = gaussians(seed);
  return Array.from({ length: 30 }, (_, day) => {
    const { shift = 0, ...rest } = optionsOf(day);
    const errors = { shift: shift + scatter * SIGMA_DEG * noise(), width: 0.45 + scatter * 0.001 * noise() };
    return night(day, { ...errors, ...rest });
  });
}

test.each([
  [1e-3, 3.2905],
  [1e-5, 4.4172],
])('a chance of %d is passed at a little over %d sigmas', (probability, tabulated) => {
  expect(thresholdFor(probability) - tabulated).toBeGreaterThan(0);
  expect(thresholdFor(probability) - tabulated).toBeLessThan(0.03);
});

test('a step comes back at its date and size, in whatever order the results are given', () => {
  const sizes = fc.constantFrom(-0.3, -0.08, 0.08, 0.3);
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 29 }), sizes, fc.nat(1e6), (first, size, seed) => {
      const { law_deg: law, verdict } = compare(month((day) => ({ shift: day >= first ? size : 0 }), seed).reverse());
      expect([verdict, law.steps.length]).toEqual(['changed', 1]);
      expect(law.steps[0].before_utc).toMatch(`2026-03-${String(first + 1).padStart(2, '0')}`);
      expect(Math.abs(law.steps[0].value - size)).toBeLessThan(4 * law.steps[0].sigma);
    }),
    { seed: 1, numRuns: 10 },
  );
});

test("without noise, a step's sigma and the common value's are the textbook ones", () => {
  const { law_deg: law } = compare(month((day) => ({ shift: day >= 18 ? 0.05 : 0 }), 1, 0));
  expect(law.steps[0].value).toBeCloseTo(0.05, 9);
  expect(law.steps[0].sigma).toBeCloseTo(SIGMA_DEG * Math.sqrt(1 / 18 + 1 / 12), 9);
  expect(law.common.value).toBeCloseTo(6, 9);
  expect(law.common.sigma).toBeCloseTo(Math.hypot(SHARED_DEG, SIGMA_DEG / Math.sqrt(18)), 9);
});

test.each([1, 3])('a scatter of %d error bars seldom raises the alarm, and is reported', (scatter) => {
  const all = Array.from({ length: 25 }, (_, seed) => compare(month(() => ({}), seed, scatter)));
  expect(all.filter(({ verdict }) => verdict === 'changed').length).toBeLessThanOrEqual(1);
  const wanted = scatter > 1 ? 'larger' : 'fits';
  expect(all.filter(({ law_deg }) => law_deg.scatter.verdict === wanted).length).toBeGreaterThan(22);
});

test('a trend, a change of slope and a shift that came and went are each told for what they are', () => {
  const drifting = compare(month((day) => ({ shift: 0.004 * day }))).law_deg;
  expect(Math.abs(drifting.trend_per_day.value - 0.004)).toBeLessThan(0.0006);
  expect([drifting.steps, drifting.step_or_trend]).toEqual([[], false]);
  const pivoted = compare(month((day) => ({ slope: day >= 20 ? 0.03 : 0 })));
  expect([pivoted.law_deg.verdict, pivoted.law_rise_deg.steps[0].first_result]).toEqual(['unchanged', 20]);
  const spell = compare(month((day) => ({ shift: day >= 10 && day < 15 ? 0.08 : 0 }))).law_deg;
  expect(spell.steps.map((step) => [step.first_result, Math.sign(step.value)])).toEqual([
    [10, 1],
    [15, -1],
  ]);
});

test('one bad night is an alarm while it is the latest, or among few, and later only a remark', () => {
  const withBad = (bad) => month((day) => ({ shift: day === bad ? 0.2 : 0 }));
  expect(compare(withBad(29))).toMatchObject({ verdict: 'changed', law_deg: { steps: [{ first_result: 29 }] } });
  expect(compare(withBad(12))).toMatchObject({ verdict: 'unchanged', law_deg: { outliers: [{ result: 12 }] } });
  expect(compare(withBad(1).slice(0, 3)).verdict).toBe('changed');
});

test('a law that follows the air has not changed, and a step shows through it', () => {
  const airOn = (day) => 0.5 * day + 6 * Math.sin(day);
  const nights = (stepDeg, isRecorded) =>
    month((day) => ({
      shift: -0.01 * airOn(day) + (day >= 18 ? stepDeg : 0),
      airC: isRecorded(day) ? airOn(day) : undefined,
    }));
  const steady = compare(nights(0, () => true));
  expect(steady.verdict).toBe('unchanged');
  expect(Math.abs(steady.law_deg.temperature.deg_per_kelvin.value + 0.01)).toBeLessThan(0.001);
  expect(compare(nights(0.05, () => true)).law_deg.steps).toMatchObject([{ first_result: 18 }]);
  expect(compare(nights(0, (day) => day < 27))).toMatchObject({ verdict: 'unchanged', codes: ['some-temperatures'] });
  expect(compare(nights(0, () => false)).codes).toEqual(['no-temperature']);
});

test("another source's own error is no step, and does not hide one", () => {
  const nights = (stepDeg) =>
    month((day) => ({
      source: day % 3 === 2 ? 'cas-a' : 'cyg-a',
      shift: (day % 3 === 2 ? 0.09 : 0) + (day >= 18 ? stepDeg : 0),
    }));
  expect(compare(nights(0))).toMatchObject({ verdict: 'unchanged', law_deg: { judged_by: 'sigma' } });
  expect(compare(nights(0.05)).law_deg.steps).toMatchObject([{ first_result: 18 }]);
});

test('the sources of one date stand side by side, and are judged by their whole sigmas', () => {
  const sources = (width) =>
    ['a', 'b', 'c', 'd'].map((source) => night(0, { source, width: source === 'b' ? width : 0.45 }));
  expect(compare(sources(0.46))).toMatchObject({ layout: 'side by side', verdict: 'unchanged' });
  expect(compare(sources(0.5)).scan_width_deg).toMatchObject({ verdict: 'changed', outliers: [{ result: 1 }] });
});

test('what is not alike is left out with a warning, and not taken for a change', () => {
  const turned = { orientation: { turn_deg: held(8), tilt_deg: held(10) }, shift: 1 };
  const elsewhere = { beam: { reference_frequency_mhz: 152 }, width: 0.6 };
  const series = compare([night(0), night(1), night(2), night(3, turned), night(4, elsewhere)]);
  expect([series.verdict, series.codes]).toEqual(['unchanged', ['left-out', 'left-out']]);
  expect(series.law_deg.points[3].left_out).toBe('at a different turn');
});

test('an axis that wavers about 0° has not turned', () => {
  const antenna = { name: 'dish', kind: 'pointed' };
  const results = [179, 1, 178, 2].map((deg, day) =>
    night(day, { antenna, beam: { position_angle_deg: figure(deg, 2) } }),
  );
  const { position_angle_deg: angle } = compare(results);
  expect(angle.verdict).toBe('unchanged');
  expect(Math.sin((angle.common.value * Math.PI) / 180)).toBeCloseTo(0, 6);
});

test('each receiver is followed apart', () => {
  const receivers = (day) =>
    ['upper', 'lower'].map((name) => ({ name, ...night(day, { shift: name === 'lower' && day > 2 ? 0.1 : 0 }) }));
  const { figures } = compare([0, 1, 2, 3, 4].map((day) => night(day, { receivers: receivers(day) })));
  const changed = figures.filter(({ verdict }) => verdict === 'changed');
  expect(changed.map(({ receiver, name }) => [receiver, name])).toEqual([['lower', 'law_deg']]);
});

test("users' text stays text in the page, the table and the terminal", async () => {
  const antenna = { name: '<script>x</script>\x1b[2J', kind: 'frequency-scanned' };
  const series = compare(['=1+1', '<img src=x>', '"\'{a}'].map((source) => night(0, { antenna, source })));
  const files = Object.fromEntries(
    (await seriesFiles(series)).map(({ path, content }) => [path, Buffer.from(content).toString()]),
  );
  const page = files['comparison.html'];
  const pictures = [...page.matchAll(/base64,([^"]*)/g)].map(([, code]) => Buffer.from(code, 'base64').toString());
  expect(page + pictures.join('')).not.toMatch(/<script|<img src=x|\bNaN\b/);
  expect(pictures[0]).toContain('=1+1');
  expect(page).not.toMatch(/https?:/);
  expect(files['comparison.csv'].split('\n')[1]).toMatch(
    "law_deg,,156,deg,night-0,2026-03-01T03:00:00Z,'=1+1,,6,6,0.0605",
  );
  expect(formatSeries(series)).not.toContain('\x1b');
});
