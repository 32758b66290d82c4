import { SKY_GRID, type SkyMap, SkyPath } from '@driftbeam/core';
import { dish, irkutsk, mean, prepare, rms, simulated } from '../../test/simulated';
import { unitVector } from './emission';

const DEG = Math.PI / 180;
const BARE = { sky_structure: 0, sky_index_sigma: 0, receiver_k: 0 };
const NO_SOURCE = { ...BARE, source_excess: 1e-12 };

function mapOf(frequencyMhz: number, at: (raDeg: number, decDeg: number) => number): SkyMap {
  const { columns, rows, stepDeg } = SKY_GRID;
  const brightness = new Float32Array(columns * rows).map((_, i) =>
    at((i % columns) * stepDeg, Math.floor(i / columns) * stepDeg - 90),
  );
  return { name: `${frequencyMhz}.fits`, frequencyMhz, brightness };
}

const blob = (raDeg: number, decDeg: number, ra0Deg: number, dec0Deg: number, sigmaDeg: number) =>
  Math.exp(-(((raDeg - ra0Deg) * Math.cos(dec0Deg * DEG)) ** 2 + (decDeg - dec0Deg) ** 2) / (2 * sigmaDeg ** 2));
const even = mapOf(408, () => 22.725);
const evenK = (frequencyMhz: number, index = -2.55) => 2.725 + 20 * (frequencyMhz / 408) ** index;

function kelvin(...args: Parameters<typeof simulated>) {
  const made = simulated(...args);
  return { ...made, kelvin: made.power.map((power) => power * made.truth.sky.unit_k) };
}

test.each([
  ['in kelvin', () => [even], -2.55],
  ['in tenths of a kelvin', () => [mapOf(408, () => 227.25)], -2.55],
  ['with Cygnus A in it', () => [mapOf(408, (ra, dec) => 22.725 + 3000 * blob(ra, dec, 299.87, 40.73, 0.2))], -2.55],
  [
    'with Cygnus A blank',
    () => [mapOf(408, (ra, dec) => (blob(ra, dec, 299.87, 40.73, 0.5) > 0.5 ? NaN : 22.725))],
    -2.55,
  ],
  ['with a second survey', () => [mapOf(1420, () => evenK(1420, -2.3)), even], -2.3],
])('an even sky %s adds its temperature to the receiver’s on each channel', (_, maps, index) => {
  const seen = kelvin({ ...NO_SOURCE, receiver_k: 100 }, irkutsk, maps());
  expect(rms(seen.kelvin.map((value, row) => value - 100 - evenK(seen.frequency_mhz[row], index)))).toBeLessThan(0.05);
});

test.each([
  ['the Irkutsk fan', irkutsk, { scan_width_deg: 0.425, cross_width_deg: 10.8, edge_taper: 1 }, 7560],
  ['a 5° dish', dish(5), { scan_width_deg: 5, cross_width_deg: 5, scan_offset_deg: 0 }, 2.9],
])('Cygnus A has its known temperature in %s', (_, antenna, beam, expectedK) => {
  const seen = kelvin({ ...BARE, ...beam, cross_offset_deg: 0 }, antenna, [even]);
  const peakK = Math.max(...seen.kelvin.map((value, row) => value - evenK(seen.frequency_mhz[row])));
  expect(Math.abs(peakK / expectedK - 1)).toBeLessThan(0.1);
});

// A small cloud's signal is the beam's response along the cloud's own path, which is found with no sum over the sky.
describe('a cloud beside the source', () => {
  const [ra_deg, dec_deg, sigmaDeg] = [303.5, 41, 0.6];
  const cloudy = mapOf(408, (ra, dec) => 22.725 + 500 * blob(ra, dec, ra_deg, dec_deg, sigmaDeg));
  test.each([
    ['a fan', irkutsk, {}],
    ['a fan fed in reverse, in the cold', irkutsk, { reverse_passes: [1], law_deg_per_kelvin: -0.02 }],
    ['a tracking fan', irkutsk, { tracking: true, tracking_bin_khz: 2 }],
    ['a dish', dish(3), { frequencies_mhz: [1000, 1420] }],
  ])('drifts through %s as a source there would', (_, antenna, options) => {
    const seen = kelvin({ ...NO_SOURCE, ...options }, antenna, [cloudy]);
    const { simulation, pass } = seen;
    const path = new SkyPath({ name: 'cloud', ra_deg, dec_deg }, simulation.observatory);
    const [x, y] = simulation.beam.axes(pass);
    const channels = [...new Set(seen.frequency_mhz)].sort((a, b) => a - b);
    const responses = new Map(simulation.beam.responses(channels, sigmaDeg * DEG).map((one, i) => [channels[i], one]));
    const expected = seen.time_unix_s.map((timeUnixS, row) => {
      const along = (axis: typeof x) => path.at(timeUnixS).reduce((sum, part, i) => sum + part * axis[i], 0);
      const frequencyMhz = seen.frequency_mhz[row];
      const response = responses.get(frequencyMhz)?.(
        along(x),
        -pass.feed * along(y),
        simulation.weather?.lawShiftDeg(timeUnixS),
      );
      return (response ?? NaN) * frequencyMhz ** (2 - 2.55);
    });
    const found = seen.kelvin.map((value, row) => value - evenK(seen.frequency_mhz[row]));
    const scale = mean(found) / mean(expected);
    expect(rms(found.map((value, row) => value - scale * expected[row]))).toBeLessThan(0.04 * rms(found));
  });
});

test('the true sky departs from the map by 13 % at 158 MHz, and follows from the antenna’s seed', () => {
  const departures = (options: object) => {
    const { sky } = prepare(options, irkutsk, [even]);
    return Array.from({ length: 4000 }, (_, i) => {
      sky?.look(...unitVector((i * 137.5) % 360, Math.round(i / 10 - 200) / 4));
      return (sky?.seen.brightnessK ?? NaN) / (evenK(157.359375) - 2.725) - 1;
    });
  };
  const first = departures({ seed: 1 });
  expect(Math.abs(rms(first) - Math.hypot(0.1, 0.08 * Math.log(408 / 157.36)))).toBeLessThan(0.01);
  expect(Math.abs(mean(first))).toBeLessThan(0.02);
  expect(departures({ seed: 2, antenna_seed: 1 })).toEqual(first);
  expect(departures({ seed: 2 })[0]).not.toBe(first[0]);
});

test.each([
  ['cyg-a', 310, 1800],
  ['cas-a', 630, 1010],
  ['tau-a', 300, 480],
])('the made-up sky near %s has about the real range of %i to %i K', (sources, leastK, mostK) => {
  const seen = kelvin({ ...NO_SOURCE, made_up_sky: true, sources });
  expect(Math.abs(Math.log(Math.min(...seen.kelvin) / leastK))).toBeLessThan(0.4);
  expect(Math.abs(Math.log(Math.max(...seen.kelvin) / mostK))).toBeLessThan(0.4);
});

test.each([
  [{ made_up_sky: true }, () => even, /in place of a sky map/],
  [{ sources: { name: 'dim', ra_deg: 10, dec_deg: 40 } }, () => even, /dim has no flux/],
  [{}, () => mapOf(408, () => 0), /not above zero/],
  [{}, () => mapOf(408, (_, dec) => (dec < 0 ? 20 : NaN)), /no sky map has data around cyg-a/],
])('%j with an unsuitable map is refused', (options, map, message) => {
  expect(() => prepare(options, irkutsk, [map()])).toThrow(message);
});
