import { isWholeShape, responseAlong, shapeOfStored } from '../shapes';
import { discProfiles } from './disc-patterns';
import { GEOMETRY, PROFILE } from './layout';
import { startingRound } from './round';

const WIDTH = 0.02;
const units = { scan: WIDTH, cross: WIDTH };
const reaching = (widths) => [
  { scan: [-widths * WIDTH, 0, 0, widths * WIDTH], cross: [0, -widths * WIDTH, widths * WIDTH, 0] },
];
const band = { rough_scan_width_deg: 1.146, rough_cross_width_deg: 1.146 };

function withProfile(name, widths = 5) {
  const start = startingRound(units, reaching(widths), []);
  const coefficients = start.coefficients.slice();
  coefficients.set(discProfiles()[name], PROFILE.first);
  return start.withCoefficients(coefficients);
}

test("a uniform disc's profile is Airy's: a sidelobe of -17.57 dB, and a null at 1.185 widths", () => {
  const shape = withProfile('uniform');
  const { halfBelow, halfAbove, sidelobeAbove } = shape.cut('cross').lobes;
  expect((halfAbove - halfBelow) / WIDTH).toBeCloseTo(1, 3);
  expect(10 * Math.log10(sidelobeAbove)).toBeCloseTo(-17.57, 1);
  expect(shape.at(0.6 * 1.185 * WIDTH, 0.8 * 1.185 * WIDTH)).toBeCloseTo(0, 3);
});

test("a Gaussian's integral is 1.133 times its width squared", () => {
  expect(withProfile('gaussian').integral(() => 1) / WIDTH ** 2).toBeCloseTo(Math.PI / (4 * Math.LN2), 2);
});

test.each([0.3, 0.6])('a source of %f widths dims the peak of a Gaussian as the closed forms say', (share) => {
  const peakSeen = (isDisc) =>
    responseAlong(
      withProfile('gaussian'),
      band,
      { scan: share * WIDTH, cross: share * WIDTH, isDisc },
      { scan: [0], cross: [0] },
    )[0];
  const x = 2 * share ** 2;
  expect(peakSeen(false)).toBeCloseTo(1 / (1 + share ** 2), 2);
  expect(peakSeen(true)).toBeCloseTo((1 - Math.exp(-x)) / x, 3);
});

test('any round beam falls beyond its data, and comes back whole from its rows', () => {
  let state = 5;
  const random = { next: () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647 };
  for (let trial = 0; trial < 20; trial++) {
    const reach = 0.8 + 1.5 * random.next();
    const start = withProfile('uniform', reach);
    const shape = start.withCoefficients(
      start.coefficients.map((value, k) =>
        k === GEOMETRY.second || k < 4 ? value : value + 0.02 * (random.next() - 0.5),
      ),
    );
    const angle = 2 * Math.PI * random.next();
    const outwards = [0, 0.1, 0.3, 0.6, 1].map((more) =>
      Math.abs(shape.at((reach + more) * WIDTH * Math.sin(angle), (reach + more) * WIDTH * Math.cos(angle))),
    );
    expect(outwards).toEqual(outwards.toSorted((a, b) => b - a));
    expect(shapeOfStored(shape.stored()).at(0.004, -0.011)).toBe(shape.at(0.004, -0.011));
    expect([shape.stored(), shape.stored().slice(1)].map(isWholeShape)).toEqual([true, false]);
  }
});
