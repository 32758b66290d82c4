import fc from 'fast-check';
import { kStrThrough, nominalKStr, scanAngleDeg } from './scan-equation';

const PRINTED = [0.00022574274, -0.07431684982, 6.83939309295];
const support_points = [
  { frequency_mhz: 154, scan_deg: 0 },
  { frequency_mhz: 157.3594, scan_deg: 10.335 },
  { frequency_mhz: 162, scan_deg: 30 },
];
const plain = { slot_spacing_m: 300 / 324, speed_of_light_m_s: 3e8, support_points };
const law = { ...plain, ribs: { gap_m: 0.136, thickness_m: 0.014, height_m: 0.384 } };

test("the paper's support points give its printed coefficients", () => {
  expect(nominalKStr(law).map((value, i) => value / PRINTED[i])).toEqual(Array(3).fill(expect.closeTo(1, 6)));
});

test.each(support_points)('the printed coefficients give $scan_deg° at $frequency_mhz MHz', (point) => {
  expect(scanAngleDeg(law, PRINTED, point.frequency_mhz)).toBeCloseTo(point.scan_deg, 3);
});

test('a law passes through any one, two or three points that fix it', () => {
  const anglesDeg = fc.array(fc.double({ min: -60, max: 60, noNaN: true }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(anglesDeg, (angles) => {
      const points = angles.map((scan_deg, i) => ({ frequency_mhz: 150 + 5 * i, scan_deg }));
      const kStr = kStrThrough(law, points);
      for (const point of points) expect(scanAngleDeg(law, kStr, point.frequency_mhz)).toBeCloseTo(point.scan_deg, 7);
    }),
    { seed: 1 },
  );
});

test('without ribs k_str is the whole retardation, and past endfire there is no beam', () => {
  expect(scanAngleDeg(plain, [2.5], 162)).toBeCloseTo(30, 9);
  expect(scanAngleDeg(plain, [3.1], 162)).toBeNaN();
});
