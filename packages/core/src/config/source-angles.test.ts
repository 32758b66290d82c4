import fc from 'fast-check';
import { parseDeclinationDeg, parseRightAscensionDeg } from './source-angles';

test.each(['19h59m28.4s', '19h 59m 28.4s', '19.9912222h', '299.868333deg', '299.868333°', '299d52m06s'])(
  'right ascension %s',
  (text) => expect(parseRightAscensionDeg(text)).toBeCloseTo(299.868333, 5),
);

test.each(['19.99', '19:59:28', '19 59 28', '24h', '19h60m', '19.5h30m', '-1h', ''])(
  'right ascension "%s" is refused',
  (text) => expect(parseRightAscensionDeg(text)).toBeNaN(),
);

test.each(['90:00:01', '40:61', '4h', '--3', ''])('declination "%s" is refused', (text) =>
  expect(parseDeclinationDeg(text)).toBeNaN(),
);

test('a declination keeps its sign in every form, within a degree of the equator too', () => {
  const marks = fc.constantFrom([':', ':', ''], [' ', ' ', ''], ['d', 'm', 's'], ['° ', "' ", '"']);
  fc.assert(
    fc.property(
      fc.constantFrom('', '+', '-', '−'),
      fc.constantFrom(0, 1, 89),
      fc.nat(59),
      fc.nat(59),
      marks,
      (sign, d, m, s, mark) => {
        const expected = (['', '+'].includes(sign) ? 1 : -1) * (d + m / 60 + s / 3600);
        expect(parseDeclinationDeg(`${sign}${d}${mark[0]}${m}${mark[1]}${s}${mark[2]}`)).toBeCloseTo(expected, 10);
      },
    ),
    { seed: 1 },
  );
});
