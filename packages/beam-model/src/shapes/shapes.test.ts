import fc from 'fast-check';
import { bandOf, gaussian, sinc2 } from '../../test/made-up-fit';
import { fitReadings } from '../fit/fit-readings';
import { responseAlong, roughWidths, shapeOfStored, startingShape } from './shapes';

const FORMS = ['spline', 'log-spline', 'gaussian'];
const between = (min, max) => fc.double({ min, max, noNaN: true });
const bandIn = (form) =>
  bandOf({ scan_form: form, cross_form: 'gaussian', rough_scan_width_deg: 1, rough_cross_width_deg: 1 });
const { scan: WIDTH } = roughWidths(bandIn('spline'));
const steps = (from, to, count) =>
  Float64Array.from({ length: count }, (_, i) => WIDTH * (from + ((to - from) * i) / (count - 1)));
/** A line along u, `off` widths from the centre. */
const line = (from, to, off = 0, count = 400) => ({ scan: steps(from, to, count), cross: steps(off, off, count) });
const CROSSED = [line(-6, 6), line(-6, 6, -0.5), line(-6, 6, 0.5)];

test.each(FORMS)('a starting %s has the width asked for, and is the same when stored', (form) => {
  const shape = shapeOfStored(startingShape(bandIn(form), CROSSED).stored());
  const { halfBelow, halfAbove, peak } = shape.cut('scan').lobes;
  expect(peak).toBeCloseTo(1, 1);
  expect(halfAbove / WIDTH).toBeCloseTo(0.5, 2);
  expect(halfBelow / WIDTH).toBeCloseTo(-0.5, 2);
  expect(shape.integral(() => 1) / WIDTH ** 2).toBeCloseTo(Math.PI / (4 * Math.LN2), 1);
});

test.each(FORMS)('a Gaussian source widens a Gaussian %s in quadrature', (form) => {
  const property = fc.property(between(0.01, 0.9), (size) => {
    const seen = Math.hypot(1, size);
    const shape = startingShape(bandIn(form), CROSSED);
    const band = { ...bandIn(form), rough_scan_width_deg: seen };
    const track = line(-1, 1, 0, 9);
    responseAlong(shape, band, { scan: size * WIDTH, cross: 1e-9 }, track).forEach((value, i) =>
      expect(Math.abs(value - gaussian(track.scan[i] / WIDTH / seen) / seen)).toBeLessThan(0.007),
    );
  });
  fc.assert(property, { seed: 11, numRuns: 30 });
});

test('the lobes of a lopsided sinc² are found on their own sides', () => {
  // A uniform aperture has first sidelobes of 0.0472. The upper one is doubled here.
  const truth = (x) => sinc2(0.886 * x) * (0.886 * x > 1 ? 2 : 1);
  const [band, track] = [{ ...bandIn('spline'), cross_form: 'unmeasured' }, line(-4.5, 4.5)];
  const readings = { u: track.scan, v: track.cross, response: track.scan.map((u) => truth(u / WIDTH)) };
  const { lobes } = fitReadings(startingShape(band, [track]), band, readings, 1).shape.cut('scan');
  expect((lobes.halfAbove - lobes.halfBelow) / WIDTH).toBeCloseTo(1, 1);
  expect(lobes.sidelobeBelow).toBeCloseTo(0.0472, 2);
  expect(lobes.sidelobeAbove).toBeCloseTo(0.0944, 2);
});

test.each(FORMS)('whatever its coefficients, a %s never rises beyond its support', (form) => {
  // The samples further out lie three widths off the other axis, and say nothing.
  const start = startingShape(bandIn(form), [line(-0.7, 0.6), line(-2, 2, 3)]);
  const changes = fc.array(between(-3, 3), { minLength: 40, maxLength: 40 });
  const property = fc.property(changes, (change) => {
    const { at } = start.withCoefficients(start.coefficients.map((c, k) => c + change[k])).cut('scan');
    for (const outwards of [steps(0.6, 3, 200), steps(-0.7, -3, 200)]) {
      const values = Array.from(outwards, (u) => Math.max(at(u), 0));
      expect(values.filter((value, i) => value > values[i - 1] * (1 + 1e-3) + 1e-9)).toEqual([]);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 40 });
});

test('a profile that still rises where the data stop has no peak', () => {
  const { lobes } = startingShape(bandIn('gaussian'), [line(-2, -0.2)]).cut('scan');
  expect([lobes.peak, lobes.halfAbove]).toEqual([NaN, NaN]);
});
