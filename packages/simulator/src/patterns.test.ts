import { azelToLocal, localToAntenna, pointedAxes } from '@driftbeam/core';
import { antennaOf, dish, irkutsk, mean, prepare, simulated } from '../test/simulated';

const CRAB = { name: 'point', ra_deg: 83.63321, dec_deg: 22.01446 };
const BEAM = { scan_width_deg: 1, cross_width_deg: 1, cross_offset_deg: 0.2, scan_offset_deg: -0.1 };
const OPTIONS = { sources: CRAB, ...BEAM, cubic_phase_rad: 0 };
const mounted = (mount: string) => antennaOf({ ...dish(1), mount, refractivity: 0 });

/** With the source's angles from the logged pointing at each row. */
function record(options: object, mount: 'alt-az' | 'equatorial' = 'alt-az') {
  const made = simulated({ ...OPTIONS, ...options }, mounted(mount));
  const { pointing_azimuth_deg: azimuth = [], pointing_elevation_deg: elevation = [] } = made;
  const rows = Array.from(made.time_unix_s, (timeUnixS, i) => ({
    ...localToAntenna(made.pass.path.at(timeUnixS), pointedAxes(azimuth[i], elevation[i], mount, 52)),
    timeUnixS,
    azimuthDeg: azimuth[i],
    elevationDeg: elevation[i],
    excess: made.power[i] - 1,
  }));
  return { ...made, rows };
}

type Row = ReturnType<typeof record>['rows'][number];
const centroid = (rows: Row[], of: (row: Row) => number) =>
  mean(rows.map((row) => of(row) * row.excess ** 2)) / mean(rows.map((row) => row.excess ** 2));

describe.each(['alt-az', 'equatorial'] as const)('on an %s mount', (mount) => {
  test.each(['cross', 'raster', 'grid'])(
    'a %s reaches the background, and its power follows its pointing',
    (pattern) => {
      const { rows, simulation } = record({ pattern, hour_angles_h: [-3] }, mount);
      const [response] = simulation.beam.responses([1420], 0);
      const rad = Math.PI / 180;
      const errors = rows.map(({ crossDeg, scanDeg, excess }) =>
        Math.abs(excess - response(Math.sin(crossDeg * rad) * Math.cos(scanDeg * rad), Math.sin(scanDeg * rad))),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-6);
      expect(Math.max(...rows.map(({ crossDeg }) => crossDeg))).toBeCloseTo(2.8, 2);
      expect(Math.min(...rows.map(({ scanDeg }) => scanDeg))).toBeCloseTo(-2.8, 2);
      expect(rows.length).toBeLessThan(1000);
      expect(simulation.passes).toHaveLength(1);
    },
  );
});

test("a raster peaks where the beam is on ERFA's position", () => {
  const { rows } = record({ pattern: 'raster', spacing_widths: 0.1, samples_per_width: 40 });
  const best = rows.reduce((a, b) => (b.excess > a.excess ? b : a));
  // The Crab culminates at 22:20:47.6 and 60.032°. The beam is 0.1° above the boresight, and 0.2° to its right.
  const sinceS = best.timeUnixS - Date.parse('2025-01-01T22:20:47.6Z') / 1000;
  // ERFA has it at 184.2793° of azimuth 552.4 s later.
  const sourceAzimuthDeg = 180 + (4.2793 * sinceS) / 552.4;
  expect(best.elevationDeg).toBeCloseTo(60.032 - 0.1, 1);
  expect((sourceAzimuthDeg - best.azimuthDeg) * azelToLocal(0, 60.032)[1]).toBeCloseTo(0.2, 1);
});

test("drifts at three hour angles are parked at ERFA's positions", () => {
  const { passes } = prepare({ ...OPTIONS, drift_offsets_widths: [0], hour_angles_h: [3, -3, 0] }, mounted('alt-az'));
  const erfa = [
    [69_677.05, 113.5413, 44.3588],
    [80_447.56, 180, 60.032],
    [91_218.07, 246.4588, 44.3588],
  ];
  expect(passes).toHaveLength(3);
  erfa.forEach(([afterS, azimuthDeg, elevationDeg], i) => {
    expect(passes[i].transit_unix_s - Date.parse('2025-01-01') / 1000).toBeCloseTo(afterS, 0);
    expect(passes[i].pointing?.azimuth_deg).toBeCloseTo(azimuthDeg, 2);
    expect(passes[i].pointing?.elevation_deg).toBeCloseTo(elevationDeg, 2);
  });
});

test('a lag moves the beam forward along each row, so a zigzag splits it and a one-way raster shifts it', () => {
  // Rows are scanned at a width in 5 s, less the rounding to whole samples.
  const options = { pattern: 'raster', lag_s: 0.5, samples_per_width: 100 };
  const { rows } = record(options);
  const ofRows = (parity: number) => rows.filter(({ scanDeg }) => Math.abs(Math.round(scanDeg / 0.4)) % 2 === parity);
  expect(centroid(ofRows(1), (row) => row.crossDeg)).toBeCloseTo(0.1, 2);
  expect(centroid(ofRows(0), (row) => row.crossDeg)).toBeCloseTo(0.3, 2);
  const oneWay = record({ ...options, one_way: true }).rows;
  expect(centroid(oneWay, (row) => row.crossDeg)).toBeCloseTo(0.1, 2);
  expect(centroid(oneWay, (row) => row.scanDeg)).toBeCloseTo(-0.1, 2);
});

test('a grid has its readings at each of its points, and slews only if asked', () => {
  const grid = { pattern: 'grid', grid_readings: 4, reach_widths: 1, spacing_widths: 0.5 };
  const counts = new Map<string, number>();
  for (const { crossDeg, scanDeg } of record(grid).rows) {
    const key = `${Math.round(1000 * crossDeg)} ${Math.round(1000 * scanDeg)}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  expect([...counts.values()]).toEqual(Array(25).fill(4));
  expect(record({ ...grid, slewing_rows: true }).rows).toHaveLength(100 + 24 * 2);
});

test('polling and a coarse encoder change the logged pointing, and not the power', () => {
  const options = { pattern: 'cross', slewing_rows: true };
  const exact = record(options).rows;
  const logged = record({ ...options, pointing_every_rows: 7, encoder_step_deg: 0.25 }).rows;
  expect(logged.map(({ excess }) => excess)).toEqual(exact.map(({ excess }) => excess));
  expect(logged.map(({ azimuthDeg }) => azimuthDeg)).toEqual(
    exact.map((_, i) => Math.round(4 * exact[i - (i % 7)].azimuthDeg) / 4),
  );
});

test.each(['drifts', 'grid'])('%s can start parked, and slew down to the source', (pattern) => {
  const { rows, pass } = record({ pattern, parked_s: 20, slewing_rows: true });
  const parked = rows.filter(({ elevationDeg }) => Math.abs(elevationDeg - 88) < 1e-6);
  expect(Math.abs(parked.length * pass.interval_s - 20)).toBeLessThanOrEqual(1);
  expect(rows.filter(({ elevationDeg }) => elevationDeg > 70 && elevationDeg < 80).length).toBeGreaterThan(8);
  expect(Math.max(...rows.map(({ excess }) => excess))).toBeGreaterThan(0.7);
});

test('a raster sees the same diffuse sky as a drift, where the two meet', () => {
  const sky = { made_up_sky: true, receiver_k: 0, source_excess: 1e-9, sources: 'cyg-a', drift_offsets_widths: [0] };
  const [drift, raster] = ['drifts', 'raster'].map((pattern) => record({ ...sky, pattern }, 'equatorial').rows);
  const at = (rows: Row[], crossDeg: number) => {
    const away = (row: Row) => Math.hypot(row.crossDeg - crossDeg, row.scanDeg);
    return 1 + rows.reduce((a, b) => (away(b) < away(a) ? b : a)).excess;
  };
  for (const crossDeg of [-2, 2]) expect(at(raster, crossDeg) / at(drift, crossDeg)).toBeCloseTo(1, 1);
  expect(Math.abs(at(raster, -2) / at(raster, 2) - 1)).toBeGreaterThan(0.15);
});

const fixed = antennaOf({ ...dish(1), pointing: { azimuth_deg: 180, elevation_deg: 60 } });

test.each([
  [{ pattern: 'raster' }, /has a fixed pointing/, fixed],
  [{ pattern: 'cross' }, /is frequency-scanned/, irkutsk],
  [{ one_way: true }, /does not apply to the pattern "drifts"/, dish(1)],
  [{ slewing_rows: true }, /moves while it records/, dish(1)],
  [{ hour_angles_h: [0, 0.1] }, /would overlap/, dish(1)],
  [{ hour_angles_h: [9] }, /at hour angle 9 h: it is too low/, dish(1)],
  [{ pattern: 'grid', spacing_widths: 0.05 }, /more than 101 rows/, dish(1)],
])('%j is refused with %s', (options, cause, antenna) => {
  expect(() => prepare({ sources: CRAB, ...options }, antenna)).toThrow(cause);
});
