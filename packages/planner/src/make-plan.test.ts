import {
  antennaSchema,
  loadAntenna,
  loadSources,
  nominalKStr,
  scanAngleDeg,
  type ScannedGeometry,
} from '@driftbeam/core';
import fc from 'fast-check';
import { dateRange, localClock } from './dates';
import { makePlan } from './make-plan';
import type { PlanRequest } from './types';

const irkutsk = loadAntenna({ value: 'irkutsk-isr', locate: () => ({}) }, '.');
const { scan_law } = irkutsk as ScannedGeometry;
const nominalDeg = (frequencyMhz: number) => scanAngleDeg(scan_law, nominalKStr(scan_law), frequencyMhz);
const dish = (more = {}) =>
  antennaSchema.parse({
    name: 'dish',
    kind: 'pointed',
    refractivity: 0,
    site: { latitude_deg: 50, longitude_deg: 7 },
    ...more,
  });
const plan = (sources: Parameters<typeof loadSources>[0], date: string, more: Partial<PlanRequest> = {}) =>
  makePlan({ antenna: irkutsk, sources: loadSources(sources, '.'), range: dateRange(date), timeZone: 'UTC', ...more });
const codes = ({ warnings }: ReturnType<typeof plan>) =>
  warnings.map(({ code }) => code).filter((code) => code !== 'diffuse-sky');

test('the channels reach as far either side of the source as the plan says, with no hole', () => {
  fc.assert(
    fc.property(fc.integer({ min: 25, max: 55 }), fc.integer({ min: 0, max: 20 }), (dec_deg, tenths) => {
      const [pass] = plan({ name: 'x', ra_deg: 10, dec_deg }, '2025-01-01', { marginDeg: tenths / 10 }).passes;
      const beams = pass.frequencies_mhz.map(nominalDeg);
      expect(nominalDeg(Number(pass.frequency_mhz))).toBeCloseTo(pass.scan_deg, 2);
      expect(beams[0]).toBeLessThan(pass.scan_deg - Number(pass.margin_deg));
      expect(beams.at(-1)).toBeGreaterThan(pass.scan_deg + Number(pass.margin_deg));
      expect(Math.max(...beams.slice(1).map((beam, i) => beam - beams[i]))).toBeLessThan(0.24);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('a year of 365 days holds 366 transits, a sidereal day apart', () => {
  const { passes } = plan('cyg-a', '2025-01-01', { range: dateRange('2025-01-01', { until: '2025-12-31' }) });
  const times = passes.map((pass) => Date.parse(pass.transit_utc) / 1000);
  expect(times).toHaveLength(366);
  expect(Math.max(...times.slice(1).map((time, i) => Math.abs(time - times[i] - 86_164.1)))).toBeLessThan(2);
});

test('the Sun is on the Crab in June and not in December', () => {
  expect(codes(plan('tau-a', '2025-06-14'))).toEqual(['sun-in-beam']);
  expect(codes(plan('tau-a', '2025-12-14'))).toEqual([]);
});

test('a source beyond the forward feed is referred to the reverse one', () => {
  const north = { name: 'north', ra_deg: 10, dec_deg: 70 };
  expect(plan(north, '2025-01-01').out_of_reach[0].reason).toContain('--feed reverse');
  const [pass] = plan(north, '2025-01-01', { feed: -1 }).passes;
  expect(pass.scan_deg).toBeLessThan(-15);
  expect(nominalDeg(Number(pass.frequency_mhz))).toBeCloseTo(-pass.scan_deg, 2);
});

test('a measured law serves only where it is trusted', () => {
  const measured = { turnDeg: 7, scanDeg: (f: number) => (f > 156 && f < 158.5 ? nominalDeg(f) + 1 : NaN) };
  const made = plan(['cyg-a', 'tau-a'], '2000-04-04', { measured });
  expect(made.passes.map(({ law }) => law)).toEqual(['measured', 'nominal']);
  expect(nominalDeg(Number(made.passes[0].frequency_mhz))).toBeCloseTo(10.326 - 1, 2);
  expect(made.passes[1].frequency_mhz).toBeCloseTo(161.933, 2);
  expect(codes(made)).toEqual(['law-not-measured']);
});

test('a steerable dish with no stated beam drifts about culmination, on a width that is said to be assumed', () => {
  const made = plan(['tau-a', { name: 'south', ra_deg: 0, dec_deg: -60 }], '2000-01-01', { antenna: dish() });
  expect(made.passes.map(({ scan_deg }) => scan_deg)).toEqual([-0.25, 0, 0.25]);
  expect(made.passes[1].pointing?.azimuth_deg).toBeCloseTo(180, 2);
  expect(made.passes[1].pointing?.elevation_deg).toBeCloseTo(90 - 50 + 22.014, 1);
  expect(codes(made)).toEqual(['assumed-width']);
  expect(made.out_of_reach).toMatchObject([{ source: 'south', reason: expect.stringContaining('horizon') }]);
});

test('a fixed dish gets the miss distance', () => {
  const antenna = dish({ pointing: { azimuth_deg: 180, elevation_deg: 62.414 } });
  const made = plan(['tau-a', 'vir-a'], '2000-01-01', { antenna, scanWidthDeg: 0.6 });
  expect(made.passes[0].scan_deg).toBeCloseTo(0.4, 2);
  expect(codes(made)).toEqual(['off-centre']);
  expect(made.out_of_reach[0].reason).toMatch(/10\.0\d° south/);
});

test.each([
  ['America/St_Johns', '2025-01-01T01:00:00Z', '2024-12-31T21:30:00-03:30'],
  ['Europe/Berlin', '2025-07-01T01:00:00Z', '2025-07-01T03:00:00+02:00'],
])('local time in %s', (zone, utc, local) => expect(localClock(zone).format(Date.parse(utc) / 1000)).toBe(local));
