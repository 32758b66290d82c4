import fc from 'fast-check';
import { lobesOf } from './curve';
import { discPattern } from './disc';
import { linePattern } from './line';

const uniform = () => ({ amplitude: 1, phaseRad: 0 });
const line = linePattern(uniform, 48);

test('a uniform line gives sinc squared: 0.886 wavelengths over its length, and -13.26 dB', () => {
  const lobes = lobesOf((x) => line.at(x));
  expect(lobes.high - lobes.low).toBeCloseTo(0.8859, 3);
  expect(lobes.lowSidelobeDb).toBeCloseTo(-13.26, 2);
  fc.assert(
    fc.property(fc.double({ min: 0.01, max: 40, noNaN: true }), (x) => {
      expect(line.at(-x)).toBeCloseTo((Math.sin(Math.PI * x) / (Math.PI * x)) ** 2, 4);
    }),
    { seed: 1 },
  );
});

test('a cosine taper gives 1.189 and -23 dB', () => {
  const horn = linePattern((place) => ({ amplitude: Math.cos((Math.PI * place) / 2), phaseRad: 0 }), 12);
  const lobes = lobesOf((x) => horn.at(x));
  expect(lobes.high - lobes.low).toBeCloseTo(1.189, 2);
  expect(lobes.highSidelobeDb).toBeCloseTo(-23, 1);
});

test('a cubic phase error makes the sidelobes lopsided, and leaves the peak at 0', () => {
  const bent = linePattern((place) => ({ amplitude: 1, phaseRad: 0.4 * place ** 3 }), 12);
  const lobes = lobesOf((x) => bent.at(x));
  // The ends of the line steer towards negative x, and further than its middle does.
  expect(lobes.lowSidelobeDb).toBeGreaterThan(lobes.highSidelobeDb + 2);
  expect(bent.at(0.01)).toBeCloseTo(bent.at(-0.01), 5);
});

test("a uniform disc gives Airy's pattern in every direction", () => {
  const disc = discPattern(uniform);
  for (const angle of [0, 0.5, Math.PI / 2]) {
    const cut = (r: number) => disc.at(r * Math.cos(angle), r * Math.sin(angle));
    const lobes = lobesOf(cut);
    expect(lobes.high - lobes.low).toBeCloseTo(1.029, 2);
    expect(lobes.highSidelobeDb).toBeCloseTo(-17.57, 1);
    expect(cut(1.2197)).toBeCloseTo(0, 3);
  }
  // The curvature at the peak is -pi²/2 along each axis.
  expect(disc.blurred(0.04, 0).at(0, 0)).toBeCloseTo(1 - (Math.PI * 0.04) ** 2 / 4, 3);
});

test('a source lowers the peak by its curvature if small, and shows its own shape if large', () => {
  expect(line.blurred(0.03).at(0)).toBeCloseTo(1 - (Math.PI * 0.03) ** 2 / 3, 4);
  const wide = line.blurred(8);
  expect(wide.at(8) / wide.at(0)).toBeCloseTo(Math.exp(-0.5), 1);
});
