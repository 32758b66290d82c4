import fc from 'fast-check';
import { calibrationOf, madeUpRows, scanned } from '../test/made-up-result';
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

test('the summary aligns its values, and gives reasons and k_str', async () => {
  const lines = formatSummary(await calibrationOf(madeUpRows(), { ...scanned, name: 'a\u001b[2Jb' })).split('\n');
  expect(lines[0]).toBe('a [2Jb: three-point method, 1 pass of cyg-a');
  const columnOf = (text) => lines.find((line) => line.includes(text)).indexOf(text);
  expect(new Set(['0.422°', '10.3°', '-14.3 dB', '0.00022574274', 'not met'].map(columnOf)).size).toBe(1);
  expect(lines).toContainEqual(expect.stringMatching(/Scan offset +no value +part of the scan law$/));
});

test('a joint result shows each pass, the uncertainty of the law and the flags', async () => {
  const rows = madeUpRows();
  expect(formatSummary(await calibrationOf(rows))).not.toMatch(/Each pass|Law, /);
  Object.assign(rows.pass_fits[0], {
    ...{ scan_offset_deg: -0.0123, scan_offset_sigma_deg: 0.004, width_ratio: 1.0123, width_ratio_sigma: 0.007 },
    ...{ sefd_jy: 2340, sefd_sigma_jy: 120, scintillation: 0.123 },
  });
  for (const point of rows.law) Object.assign(point, { sigma_deg: point.observed ? 0.0012 : 0.34 });
  const summary = formatSummary(await calibrationOf(rows));
  expect(summary).toMatch(/Pass +Scan offset +Width ratio +SEFD +Scintillation\n/);
  expect(summary).toMatch(/cyg-a 2000-04-04 +-0\.012° ± 0\.004° +1\.012 ± 0\.007 +2\.34 ± 0\.12 kJy +12 %/);
  expect(summary).toMatch(/where observed +± 0\.0012°.*\n.*elsewhere +± 0\.34°/);
  expect(summary).toMatch(/Flagged samples: spike 3$/);
});
