import { asinDeg, sinDeg } from '@driftbeam/core';
import fc from 'fast-check';
import { steps } from '../../test/made-up-result';
import { inverseLaw } from './inverse-law';

// With no ribs, a wavelength of 300 / f and slots 1 m apart, sin(scan) = k_str(f) - 300 / f.
const PLAIN = { slot_spacing_m: 1, speed_of_light_m_s: 3e8, support_points: [] };
const lawOf = (kAt, observed = () => true) =>
  steps(201, 100, 0.5).map((f) => ({
    frequency_mhz: f,
    scan_deg: asinDeg(kAt(f) - 300 / f),
    sigma_deg: 0.01,
    observed: observed(f),
  }));

test('the inverse of a constant k_str is the closed form, also where part of the band has no beam', () => {
  const property = fc.property(fc.double({ min: 1.6, max: 2.4, noNaN: true }), (k) => {
    const rows = inverseLaw(
      lawOf(() => k),
      PLAIN,
      [k],
    );
    expect(rows.length).toBeGreaterThanOrEqual(199);
    for (const row of rows) expect(row.frequency_mhz).toBeCloseTo(300 / (k - sinDeg(row.scan_deg)), 8);
    // At the normal, df/dε = f² / 300 for each radian.
    const normal = rows.find((row) => row.scan_deg === 0);
    expect(normal.sigma_mhz / (sinDeg(0.01) * (300 / k ** 2))).toBeCloseTo(1, 1);
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

test('of a law that turns back at 150 MHz, only the observed side is given', () => {
  const kStr = [-1 / 75, 4.2];
  const rows = inverseLaw(
    lawOf(
      (f) => kStr[0] * f + kStr[1],
      (f) => f > 170 && f < 180,
    ),
    PLAIN,
    kStr,
  );
  expect(rows[0].frequency_mhz).toBeGreaterThan(199);
  expect(rows.at(-1).frequency_mhz).toBeGreaterThanOrEqual(150);
  expect(rows.every((row, i) => i === 0 || row.frequency_mhz < rows[i - 1].frequency_mhz)).toBe(true);
});
