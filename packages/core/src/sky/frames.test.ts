import fc from 'fast-check';
import { azelToLocal, cosDeg, localToAntenna, pointedAxes, scannedAxes, sinDeg } from './frames';

const angle = (limit: number) => fc.double({ min: -limit, max: limit, noNaN: true });
const near = (cross: number, scan: number) => ({
  crossDeg: expect.closeTo(cross, 4),
  scanDeg: expect.closeTo(scan, 4),
});

test('the angles are those of equations 6, 9 and 10, applied one after another', () => {
  fc.assert(
    fc.property(angle(360), angle(90), angle(180), angle(90), (azimuth, h, a, b) => {
      const [x, y, z] = [cosDeg(h) * sinDeg(azimuth), cosDeg(h) * cosDeg(azimuth), sinDeg(h)];
      const [x1, y1] = [x * cosDeg(a) + y * sinDeg(a), y * cosDeg(a) - x * sinDeg(a)];
      const [x2, z2] = [x1 * cosDeg(b) + z * sinDeg(b), z * cosDeg(b) - x1 * sinDeg(b)];
      const { crossDeg, scanDeg } = localToAntenna(azelToLocal(azimuth, h), scannedAxes(a, b));
      expect(cosDeg(scanDeg) * sinDeg(crossDeg)).toBeCloseTo(x2, 6);
      expect(-sinDeg(scanDeg)).toBeCloseTo(y1, 6);
      expect(cosDeg(scanDeg) * cosDeg(crossDeg)).toBeCloseTo(z2, 6);
    }),
    { seed: 1 },
  );
});

test("the Irkutsk radar's normal is at azimuth 263°, elevation 80°", () => {
  expect(localToAntenna(azelToLocal(263, 80), scannedAxes(7, 10))).toEqual(near(0, 0));
});

test('cross is positive east and scan positive south', () => {
  expect(localToAntenna(azelToLocal(90, 85), scannedAxes(0, 0))).toEqual(near(5, 0));
  expect(localToAntenna(azelToLocal(180, 85), scannedAxes(0, 0))).toEqual(near(0, 5));
});

test('about any boresight, a smaller hour angle is east and a smaller declination is south', () => {
  fc.assert(
    fc.property(angle(80), angle(180), angle(80), (latitude, hourAngle, dec) => {
      const local = (t: number, d: number) =>
        [
          -cosDeg(d) * sinDeg(t),
          sinDeg(d) * cosDeg(latitude) - cosDeg(d) * cosDeg(t) * sinDeg(latitude),
          sinDeg(d) * sinDeg(latitude) + cosDeg(d) * cosDeg(t) * cosDeg(latitude),
        ] as const;
      const [east, north, up] = local(hourAngle, dec);
      const [azimuth, elevation] = [Math.atan2(east, north), Math.atan2(up, Math.hypot(east, north))].map(
        (rad) => (rad * 180) / Math.PI,
      );
      const axes = pointedAxes(azimuth, elevation, 'equatorial', latitude);
      expect(localToAntenna(local(hourAngle - 0.01, dec - 0.02), axes)).toEqual(near(0.01 * cosDeg(dec), 0.02));
    }),
    { seed: 2 },
  );
});

test('an alt-az mount counts along azimuth and down in elevation', () => {
  expect(localToAntenna(azelToLocal(30.02, 59.97), pointedAxes(30, 60, 'alt-az', 50))).toEqual(near(0.01, 0.03));
});

test('a dish on the celestial pole still has axes', () => {
  const { crossDeg, scanDeg } = localToAntenna(azelToLocal(0, 49), pointedAxes(0, 50, 'equatorial', 50));
  expect(Math.hypot(crossDeg, scanDeg)).toBeCloseTo(1, 6);
});
