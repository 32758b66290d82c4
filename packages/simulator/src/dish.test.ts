import { sinDeg } from '@driftbeam/core';
import { dish, irkutsk, mean, prepare, simulated } from '../test/simulated';
import { discPattern } from './aperture/disc';
import { seenOverDisc } from './aperture/uniform-source';

const POINT = { name: 'point', ra_deg: 83.63321, dec_deg: 22.01446 };
const CENTRED = { sources: POINT, scan_offset_deg: 0, cross_offset_deg: 0, drift_offsets_widths: [0] };
const AIRY = { ...CENTRED, edge_taper: 0, quadratic_phase_rad: 0, cubic_phase_rad: 0 };
const ROUND = { scan_width_deg: 1, cross_width_deg: 1 };
const record = (options: object) => simulated({ ...AIRY, ...options }, dish(1));

// The expected values are SciPy's integrals of the field times J0 over the aperture.
test.each([
  [{}, 1.029, -17.57],
  [{ edge_taper: 1 }, 1.2697, -24.64],
  [{ blockage: 0.3 }, 0.9811, -13.23],
])('an aperture with %j is %f λ/D wide, with sidelobes at %f dB', (options, width, sidelobeDb) => {
  const { beam, aperture } = record({ ...ROUND, ...options }).truth;
  expect(aperture.breadth_wavelengths * 2 * sinDeg(0.5)).toBeCloseTo(width, 2);
  expect(beam.cross_sidelobe_low_db).toBeCloseTo(sidelobeDb, 1);
  expect(beam.major_width_deg).toBeCloseTo(1, 3);
  expect(beam.minor_width_deg).toBeCloseTo(1, 3);
});

// NumPy's sum over 600² cells of the same aperture gives -19.08 dB on one side and -24.09 dB on the other.
test.each([
  [0, 'cross_sidelobe_low_db', 'cross_sidelobe_high_db'],
  [180, 'cross_sidelobe_high_db', 'cross_sidelobe_low_db'],
  [90, 'first_sidelobe_low_db', 'first_sidelobe_high_db'],
])('coma at %d° raises %s', (coma_angle_deg, raised, lowered) => {
  const { beam } = record({ edge_taper: 0.6, quadratic_phase_rad: 0.3, cubic_phase_rad: 0.5, coma_angle_deg }).truth;
  expect(beam[raised]).toBeCloseTo(-19.08, 1);
  expect(beam[lowered]).toBeCloseTo(-24.09, 1);
});

test.each([35, 125])('an oval beam lies at %d° from cross towards scan', (angleDeg) => {
  const { simulation, truth } = record({ major_width_deg: 1.3, minor_width_deg: 1, position_angle_deg: angleDeg });
  const [c, s] = [sinDeg(90 - angleDeg), sinDeg(angleDeg)];
  const [response] = simulation.beam.responses([1420], 0);
  expect(response(c * sinDeg(0.65), s * sinDeg(0.65))).toBeCloseTo(0.5, 3);
  expect(response(-s * sinDeg(0.5), c * sinDeg(0.5))).toBeCloseTo(0.5, 3);
  expect(truth.beam.cross_width_deg).toBeCloseTo(1 / Math.hypot(c / 1.3, s), 3);
  expect(truth.beam.scan_width_deg).toBeCloseTo(1 / Math.hypot(s / 1.3, c), 3);
  expect(truth.beam.major_width_deg).toBeCloseTo(1.3, 3);
  expect(truth.beam.minor_width_deg).toBeCloseTo(1, 3);
  expect(truth.beam.position_angle_deg).toBeCloseTo(angleDeg, 1);
});

// Rayleigh's encircled energy, 1 - J0² - J1², over the disc's area.
test.each([
  [0.5, 0.92196],
  [2, 0.31789],
  [5, 0.05614],
])("a uniform disc %f widths across gives %f of a point's power in Airy's pattern", (widths, power) => {
  const radius = (1.028994 * widths) / 2;
  const airy = discPattern(() => ({ amplitude: 1, phaseRad: 0 }));
  expect(seenOverDisc(airy, radius, radius).at(0, 0) / power).toBeCloseTo(1, 2);
});

test('a narrow beam shows the Sun as a flat disc of its size', () => {
  const narrow = {
    scan_width_deg: 0.05,
    cross_width_deg: 0.05,
    edge_taper: 1,
    frequencies_mhz: [1000],
    width_exponent: 0,
  };
  const { power, pass } = record({ ...narrow, sources: 'sun', date: '2025-03-20', sun_disc: true });
  const top = Math.max(...power) - 1;
  const acrossDeg = (share: number) => (power.filter((p) => p - 1 > share * top).length * pass.interval_s) / 240;
  // At 1000 MHz it is 1.24 times its optical diameter, which is 0.535° at the equinox.
  expect(acrossDeg(0.5)).toBeCloseTo(1.24 * 0.535, 2);
  expect(acrossDeg(0.9) / acrossDeg(0.5)).toBeGreaterThan(0.85);
});

test('with an exponent of 0 the width is the same at every frequency', () => {
  const { truth, simulation } = record({ ...ROUND, width_exponent: 0, frequencies_mhz: [1000, 2000] });
  expect(truth.scan_law).toHaveLength(2);
  for (const { scan_width_deg } of truth.scan_law) expect(scan_width_deg).toBeCloseTo(1, 4);
  for (const response of simulation.beam.responses([1000, 2000], 0))
    expect(response(sinDeg(0.5), 0)).toBeCloseTo(0.5, 4);
});

test('a source meets the eastern beam of a switched pair first, as a dip on a small offset', () => {
  const { power, time_unix_s, truth } = record({ ...ROUND, throw_deg: 3, samples_per_width: 200 });
  const [least, most] = [Math.min(...power), Math.max(...power)];
  const apartS = time_unix_s[power.indexOf(most)] - time_unix_s[power.indexOf(least)];
  expect((apartS * 360 * sinDeg(90 - 22.032)) / 86_164).toBeCloseTo(3, 1);
  expect(least).toBeCloseTo(-0.95, 2);
  expect(most).toBeCloseTo(1.05, 2);
  expect(power[0]).toBeCloseTo(0.05, 2);
  expect(truth.beam.throw_deg).toBe(3);
});

test('a switched pair takes out most of the diffuse sky', () => {
  const sky = { ...ROUND, made_up_sky: true, receiver_k: 0, source_excess: 1e-9 };
  const [single, pair] = [record(sky), record({ ...sky, throw_deg: 2 })].map(({ power }) => mean(power));
  expect(Math.abs(pair / single)).toBeLessThan(0.05);
});

test.each([
  [{ major_width_deg: 1 }, /needs minor_width_deg/],
  [{ major_width_deg: 1, minor_width_deg: 2 }, /1 to 3 times/],
  [{ ...ROUND, major_width_deg: 2, minor_width_deg: 1 }, /in place of/],
  [{ throw_deg: 0.1, cross_offset_deg: -0.2 }, /nearer the axis/],
  [{ sun_disc: true }, /needs the Sun/],
  [{ sun_disc: true, sources: 'sun', scan_width_deg: 0.01 }, /20 beam widths/],
])('%j is refused', (options, cause) => {
  expect(() => record(options)).toThrow(cause);
});

test('a fan has no blockage', () => {
  expect(() => prepare({ blockage: 0.1 }, irkutsk)).toThrow(/does not apply to a frequency-scanned antenna/);
});
