import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { loadSources } from '../config/source-catalogue';
import { azelToLocal, DEG_PER_RAD } from './frames';
import { SkyPath } from './sky-path';

const sourcePositions = (source, observatory, times) => new SkyPath(source, observatory).positions(times);

const irkutsk = {
  site: { latitude_deg: 52.875, longitude_deg: 103.255, height_m: 500 },
  refractivity: 0,
  ut1MinusUtcS: 0,
};
const [cygnus, crab] = loadSources(['cyg-a', 'tau-a'], '.');
const times = fc.integer({ min: 631_152_000, max: 2_556_144_000 });

const fixture = readFileSync(new URL('../../test/erfa-positions.csv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','));

function errorArcsec(cells: string[]) {
  const [, latitude_deg, longitude_deg, height_m, ra_deg, dec_deg, , ut1MinusUtcS, azimuth, elevation] =
    cells.map(Number);
  const time = Date.parse(`${cells[6].slice(0, 17)}00Z`) / 1000 + Number(cells[6].slice(17, 19));
  const found = sourcePositions(
    cells[4] === '' ? { name: 'sun', body: 'sun' } : { name: 'star', ra_deg, dec_deg },
    { site: { latitude_deg, longitude_deg, height_m }, refractivity: 0, ut1MinusUtcS },
    [time],
  );
  const direction = azelToLocal(found.azimuth_deg[0], found.elevation_deg[0]);
  return 3600 * DEG_PER_RAD * Math.hypot(...azelToLocal(azimuth, elevation).map((part, i) => part - direction[i]));
}

test.each([
  ['years', 'a fixed source', 2],
  ['meridian', 'a fixed source', 2],
  ['zenith', 'a fixed source', 2],
  ['leap-second', 'a fixed source', 2],
  ['years', 'the Sun', 5],
  ['leap-second', 'the Sun', 5],
])('%s: %s is within %d arcseconds of ERFA', (name, target, limitArcsec) => {
  const errors = fixture
    .filter((cells) => cells[0] === name && (cells[4] === '') === (target === 'the Sun'))
    .map(errorArcsec);
  expect(errors.length).toBeGreaterThanOrEqual(8);
  expect(Math.max(...errors)).toBeLessThan(limitArcsec);
});

test('refraction raises a source by the stated amount, down to the horizon, and keeps its azimuth', () => {
  fc.assert(
    fc.property(times, (time) => {
      const airless = sourcePositions(crab, irkutsk, [time]);
      const seen = sourcePositions(crab, { ...irkutsk, refractivity: 300e-6 }, [time]);
      const h = (airless.elevation_deg[0] * Math.PI) / 180;
      const liftRad = (300e-6 * Math.cos(h)) / Math.sqrt(Math.sin(h) ** 2 + 0.00125);
      expect(seen.elevation_deg[0] - airless.elevation_deg[0]).toBeCloseTo((liftRad * 180) / Math.PI, 6);
      expect(seen.azimuth_deg[0]).toBeCloseTo(airless.azimuth_deg[0], 8);
    }),
    { seed: 1 },
  );
});

test('a position does not depend on the other times asked for', () => {
  fc.assert(
    fc.property(times, times, (one, other) => {
      expect(sourcePositions(cygnus, irkutsk, [other, one - 700, one]).azimuth_deg[2]).toBe(
        sourcePositions(cygnus, irkutsk, [one]).azimuth_deg[0],
      );
    }),
    { seed: 2, numRuns: 30 },
  );
});

test('a position of date is not precessed: it culminates at 90 - latitude + declination', () => {
  const day = Array.from({ length: 8640 }, (_, i) => 2_500_000_000 + 10 * i);
  const { elevation_deg } = sourcePositions({ name: 's', ra_deg: 10, dec_deg: 20, epoch: 'of-date' }, irkutsk, day);
  expect(Math.max(...elevation_deg)).toBeCloseTo(90 - 52.875 + 20, 4);
});
