import fc from 'fast-check';
import { calibrationOf, madeUpRows, scanned, steps } from '../test/made-up-result';
import { formatSummary } from './summary';
import { formatValue } from './wording';

test.each([
  [0.42218, 0.0043, 'deg', '0.422° ± 0.004°'],
  [0.42218, 0.00123, 'deg', '0.4222° ± 0.0012°'],
  [10.314, 0.096, 'deg', '10.3° ± 0.1°'],
  [-0.0004, 0.05, 'deg', '0.00° ± 0.05°'],
  [-13.26, 0.4, 'dB', '-13.3 ± 0.4 dB'],
  [0.060512, null, 'deg', '0.0605°'],
])('%p ± %p %s reads %s', (value, sigma, unit, text) => {
  expect(formatValue(value, sigma, unit)).toBe(text);
});

test('rounding moves a value by little more than half its sigma', () => {
  const value = fc.double({ min: -90, max: 90, noNaN: true });
  const sigma = fc.double({ min: 1e-6, max: 50, noNaN: true });
  const near = (v, s) => Math.abs(parseFloat(formatValue(v, s, 'deg')) - v) <= 0.53 * s;
  fc.assert(fc.property(value, sigma, near), { seed: 1 });
});

test('the summary aligns its values, and gives the angle, k_str and the verdicts', async () => {
  const lines = formatSummary(await calibrationOf(madeUpRows(), { ...scanned, name: 'a\u001b[2Jb' })).split('\n');
  expect(lines[0]).toBe('a [2Jb: three-point method, 1 pass of cyg-a');
  const columnOf = (text) => lines.find((line) => line.includes(text)).indexOf(text);
  expect(new Set(['0.422°', '10.3°', '-14.3 dB', '9.000°', '0.00022574274'].map(columnOf)).size).toBe(1);
  expect(lines).toContainEqual(expect.stringMatching(/Scan angle +9\.000° +at 155 MHz$/));
  expect(lines).toContainEqual(expect.stringMatching(/not met +sidelobes ≤ -10 dB$/));
});

test('a law not observed at the reference frequency is given where it is best known', async () => {
  const rows = madeUpRows();
  for (const point of rows.law) {
    const offsetMhz = Math.abs(point.frequency_mhz - 158);
    Object.assign(point, { observed: offsetMhz < 0.3, sigma_deg: offsetMhz < 0.3 ? 0.004 + offsetMhz / 100 : 0.34 });
  }
  const summary = formatSummary(await calibrationOf(rows));
  expect(summary).toMatch(/Scan angle +18\.000° ± 0\.004° +at 158 MHz/);
  expect(summary).toMatch(/where observed +± 0\.0065°.*\n.*elsewhere +± 0\.34°/);
  expect(summary).toMatch(/Flagged samples: spike 3$/);
});

test('a season with long reasons stays short and narrow', async () => {
  const rows = madeUpRows();
  rows.pass_fits = steps(300, 0, 1).map((i) => ({ ...rows.pass_fits[0], pass: `pass ${i}`, width_ratio: 1 }));
  const reason = 'the drifts are too short '.repeat(5).trim();
  for (const figure of rows.figures.slice(4, 6)) Object.assign(figure, { value: NaN, reason });
  const summary = formatSummary(await calibrationOf(rows));
  expect(summary).toContain('300 passes');
  expect(summary.replace(/\s+/g, ' ')).toContain(`No first sidelobes: ${reason}`);
  expect(summary.split('\n').length).toBeLessThanOrEqual(21);
  expect(summary).not.toMatch(/.{101}/);
});
