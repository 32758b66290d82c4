import { DataError, InputError } from '@driftbeam/core';
import fc from 'fast-check';
import { toSvg } from '../figures/render';
import { comparisonChart } from './comparison-chart';
import { checkCompared, compareCalibrations, formatComparison } from './index';

const measured = (value, sigma) => ({ value, sigma });
const held = (value) => ({ value, held: true, reason: 'held' });
const missing = { value: null, reason: 'not measured' };

const band = (mhz = 157, figures = {}) => ({
  reference_frequency_mhz: mhz,
  low_mhz: mhz - 5,
  high_mhz: mhz + 5,
  scan_width_deg: measured(0.45, 0.003),
  cross_width_deg: measured(10, 0.05),
  scan_offset_deg: missing,
  cross_offset_deg: measured(0.1, 0.03),
  first_sidelobe_low_db: measured(-13, 0.1),
  first_sidelobe_high_db: measured(-11, 0.1),
  directivity_dbi: measured(38, 0.05),
  ...figures,
});

function law({ shift = (mhz) => 0 * mhz, sigma = 0.003, seen = [155, 157], from = 150, step = 0.25 } = {}) {
  const table = Array.from({ length: 41 }, (_, i) => from + i * step).map((mhz) => ({
    frequency_mhz: mhz,
    scan_deg: 3 * (mhz - 154) + shift(mhz),
    sigma_deg: sigma,
    observed: mhz >= seen[0] && mhz <= seen[1],
  }));
  return { scan_law: { table } };
}

const turn = (turn_deg, tilt = 10) => ({ orientation: { turn_deg, tilt_deg: held(tilt) } });
const dish = (...bands) => ({ antenna: { name: 'dish', kind: 'pointed' }, bands });
const BASE = {
  format: 1,
  method: 'joint',
  antenna: { name: 'radar', kind: 'frequency-scanned' },
  ...law(),
  ...turn(held(7)),
  bands: [band()],
  passes: [{ source: 'cyg-a' }],
  warnings: [],
  provenance: {},
};

function compare(a, b) {
  const all = compareCalibrations(checkCompared({ ...BASE, ...a }, 'a'), checkCompared({ ...BASE, ...b }, 'b'));
  const rows = Object.fromEntries(all.changes.map((row) => [row.name, row]));
  return { ...all, rows, codes: all.warnings.map(({ code }) => code) };
}

test('a change is B less A, and the sigmas add in quadrature', () => {
  const { rows, verdict } = compare({}, { bands: [band(157, { scan_width_deg: measured(0.425, 0.004) })] });
  expect(rows.scan_width_deg.change).toBeCloseTo(-0.025, 9);
  expect(rows.scan_width_deg.sigmas).toBeCloseTo(-5, 9);
  expect([verdict, rows.scan_width_deg.verdict, rows.cross_width_deg.verdict]).toEqual([
    'changed',
    'changed',
    'unchanged',
  ]);
});

test("the law's errors do not average down over its channels", () => {
  const { rows, verdict } = compare({}, law({ shift: () => 0.015, sigma: 0.004 }));
  expect(rows.law_mean_deg.sigmas).toBeCloseTo(3, 9);
  expect(verdict).toBe('unchanged');
});

test('two single passes at Irkutsk show a shift of 0.05° that the ionosphere has shrunk by a sigma', () => {
  const { rows } = compare(law({ sigma: 0.008 }), law({ shift: () => 0.039, sigma: 0.008 }));
  expect([rows.law_mean_deg.verdict, rows.law_worst_deg.verdict]).toEqual(['changed', 'unchanged']);
});

test.each([
  [0.05, 'cannot tell'],
  [0.5, 'changed'],
])('5 K apart with no change per kelvin, a shift of %d° is judged: %s', (deg, verdict) => {
  const at = (reference_c, { scan_law }) => ({
    scan_law: { ...scan_law, temperature: { reference_c, deg_per_kelvin: missing } },
  });
  expect(compare(at(0, law()), at(5, law({ shift: () => deg }))).rows.law_mean_deg.verdict).toBe(verdict);
});

test('a change of slope is found although its mean is zero', () => {
  const { rows } = compare({}, law({ shift: (mhz) => 0.03 * (mhz - 156) }));
  expect([rows.law_mean_deg.verdict, rows.law_worst_deg.verdict]).toEqual(['unchanged', 'changed']);
});

test('the law is compared only where both observed it', () => {
  const partly = compare({}, law({ shift: (mhz) => (mhz < 156 || mhz > 157 ? 1 : 0), seen: [156, 159] }));
  expect(partly.rows.law_worst_deg).toMatchObject({ change: 0, verdict: 'unchanged' });
  const apart = compare({}, law({ seen: [150, 152] }));
  expect(apart.rows.law_mean_deg).toMatchObject({ change: null, verdict: 'cannot tell' });
  expect(apart.codes).toEqual(['no-shared-channels']);
});

test('a shift comes back at its size from tables of any steps, and changes sign with the order', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(between(-1, 1), between(150, 154), between(0.2, 0.5), (shift, from, step) => {
      const other = law({ shift: () => shift, from, step });
      expect(compare({}, other).rows.law_mean_deg.change).toBeCloseTo(shift, 4);
      expect(compare(other, {}).rows.law_mean_deg.change).toBeCloseTo(-shift, 4);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('a held turn and a missing figure cannot be judged', () => {
  const { rows } = compare(turn(measured(7.01, 0.01)), { bands: [band(157, { directivity_dbi: missing })] });
  expect(rows.turn_deg).toMatchObject({ verdict: 'cannot tell', reason: 'held in B' });
  expect(rows.directivity_dbi).toMatchObject({ verdict: 'cannot tell', reason: 'no value in B' });
  expect(rows.law_mean_deg.verdict).toBe('unchanged');
});

test.each([held(7.25), measured(7.25, 0.01)])('a law held at 7° is not judged against one at %j', (other) => {
  const { rows, codes } = compare({}, { ...turn(other), ...law({ shift: () => 0.04 }) });
  expect([rows.law_mean_deg.verdict, rows.cross_offset_deg.verdict]).toEqual(['cannot tell', 'cannot tell']);
  expect(codes).toEqual(['different-turns']);
});

test('fitted turns are compared, and different tilts spoil only the cross offset', () => {
  const { rows } = compare(turn(measured(7, 0.01)), turn(measured(7.25, 0.01), 11));
  expect([rows.turn_deg.verdict, rows.law_mean_deg.verdict]).toEqual(['changed', 'unchanged']);
  expect(rows.cross_offset_deg.reason).toBe('at different tilts');
});

test('without error bars there is a change but no verdict', () => {
  const { rows, codes } = compare({}, { method: 'three-point', ...law({ shift: () => 1, sigma: null }) });
  expect(rows.law_mean_deg).toMatchObject({ change: 1, sigma: null, sigmas: null, verdict: 'cannot tell' });
  expect(codes).toEqual(['no-sigmas']);
});

test('with a single pass, a shift of an arcminute is not laid on the antenna', () => {
  const shifted = (deg, warnings) => compare({ warnings }, law({ shift: () => deg, sigma: 0.001 }));
  const single = [{ code: 'single-pass' }];
  expect(shifted(0.017, single)).toMatchObject({ verdict: 'cannot tell', codes: ['single-pass'] });
  expect(shifted(0.05, single).verdict).toBe('changed');
  expect(shifted(0.017, [])).toMatchObject({ verdict: 'changed', codes: [] });
});

test('widths at different reference frequencies are not judged', () => {
  const { rows } = compare({}, { bands: [band(160)] });
  expect(rows.scan_width_deg).toMatchObject({ verdict: 'cannot tell', reason: 'given at 157 MHz and 160 MHz' });
  expect(rows.first_sidelobe_low_db.verdict).toBe('unchanged');
});

test("a pointed antenna's bands are paired by frequency", () => {
  const high = (offset) => band(12218, { scan_offset_deg: measured(offset, 0.001) });
  const { rows, codes } = compare(dish(band(2280), high(0)), dish(high(0.01)));
  expect(rows.scan_offset_deg).toMatchObject({ frequency_mhz: 12218, change: 0.01, verdict: 'changed' });
  expect(rows.law_mean_deg).toBeUndefined();
  expect(codes).toEqual(['unpaired-bands']);
  expect(() => compare(dish(band(2280)), dish(high(0)))).toThrow(DataError);
});

test('other kinds and other files are refused; other names and shared recordings are warned of', () => {
  expect(() => compare({}, dish(band()))).toThrow(InputError);
  expect(() => compare({}, { format: 2 })).toThrow(/^b: this is not a calibration/);
  const provenance = { inputs: [{ sha256: 'ab' }] };
  const { codes } = compare({ provenance }, { provenance, antenna: { ...BASE.antenna, name: 'other' } });
  expect(codes).toEqual(['different-antennas', 'shared-recordings']);
});

test("the table is aligned, and a user's name cannot act on the terminal", () => {
  const antenna = { ...BASE.antenna, name: 'x\x1b[2J\ny' };
  const text = formatComparison(compare({}, { antenna, ...law({ shift: () => 0.05, sigma: 0.004 }) }));
  expect(text).toContain('B: b (x [2J y, joint');
  expect(text).toMatch(/Law, mean +\+0\.050° ± 0\.005° +\+10\.0 {2}changed/);
  const rows = text.split('\n').filter((line) => line.startsWith('  '));
  expect(new Set(rows.map((line) => line.search(/Verdict|(un)?changed|cannot tell/))).size).toBe(1);
});

test.each([
  ['a shifted law', {}, law({ shift: () => 0.05, sigma: 0.004 }), 'changed, +10.0 σ'],
  ['no sigmas', {}, law({ sigma: null }), 'cannot tell: no error bar'],
  ['no shared channels', {}, law({ seen: [150, 151] }), 'cannot tell: no shared channels'],
  ['two bands', dish(band(600), band(900)), dish(band(600), band(900)), 'Scan width, 900 MHz'],
])('the figure shows %s', async (_, a, b, words) => {
  const svg = await toSvg(comparisonChart(compare(a, b)));
  expect(svg).toContain(words);
  expect(svg).not.toContain('NaN');
});

describe("a pointed beam's ellipse and throw", () => {
  const oval = (angle, more = {}, mhz = 157) =>
    dish(
      band(mhz, {
        major_width_deg: measured(2.5, 0.03),
        position_angle_deg: angle,
        throw_deg: measured(4, 0.01),
        ...more,
      }),
    );

  test.each([
    [178, 3, 5, 'unchanged'],
    [3, 178, -5, 'unchanged'],
    [10, 130, -60, 'changed'],
    [35, 75, 40, 'changed'],
  ])('an axis at %d° and then %d° has turned by %d°', (a, b, change, verdict) => {
    const { rows } = compare(oval(measured(a, 3)), oval(measured(b, 4)));
    expect(rows.position_angle_deg).toMatchObject({ a, b, change, sigmas: change / 5, verdict });
  });

  test('a withheld angle has no verdict, and does not hold back that of the rest', () => {
    const { rows, verdict } = compare(oval(missing), oval(measured(35, 2)));
    expect([rows.position_angle_deg.reason, verdict]).toEqual(['no value in A', 'unchanged']);
  });

  test('figures that only one result has are left out', () => {
    expect(Object.keys(compare(dish(band()), oval(missing)).rows)).toEqual(
      Object.keys(compare(dish(band()), dish(band())).rows),
    );
  });

  test('at another frequency the throw is compared, and the widths are not', () => {
    const { rows } = compare(oval(missing), oval(missing, { throw_deg: measured(4.1, 0.01) }, 160));
    expect([rows.throw_deg.verdict, rows.major_width_deg.verdict]).toEqual(['changed', 'cannot tell']);
  });

  test('repeats are judged by the errors that differ', () => {
    const [a, b] = [2.5, 2.55].map((value) =>
      oval(missing, { major_width_deg: { value, sigma: 0.1, sigma_repeat: 0.005 } }),
    );
    expect(compare(a, b).rows.major_width_deg.sigmas).toBeCloseTo(10 / Math.SQRT2, 6);
  });
});
