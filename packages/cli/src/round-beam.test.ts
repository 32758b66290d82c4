// Pointed beams from paths other than parallel drifts, against the truth of simulations.
import { scratch } from '../test/command';

const DISH = {
  name: 'dish',
  kind: 'pointed',
  mount: 'alt-az',
  site: { latitude_deg: 50, longitude_deg: 7 },
  reference_frequency_mhz: 1420,
  nominal_beam: { scan_width_deg: 2, cross_width_deg: 2 },
};
const OVAL = { major_width_deg: 2.3, minor_width_deg: 1.8, position_angle_deg: 125 };
const QUIET = { source_excess: 2, noise: 0.002, scintillation: 0.002 };

function calibrated(options, ...flags) {
  const folder = scratch();
  folder.write('dish.json', JSON.stringify(DISH));
  const sets = Object.entries({ ...QUIET, ...options }).flatMap(([name, value]) => [
    '--set',
    `simulate.${name}=${JSON.stringify(value)}`,
  ]);
  folder.succeed('simulate', '--antenna', 'dish.json', '--source', 'tau-a', '--out', 'case', ...sets);
  folder.succeed('calibrate', 'case/*_*.csv', '--antenna', 'dish.json', '--no-report', '--out', 'out', ...flags);
  const { beam, warnings } = folder.readJson('out/calibration.json');
  const truth = folder.readJson('case/truth.json').beam;
  const expectRight = (name, within) => {
    expect([name, Math.abs(beam[name].value - truth[name]) < Math.min(within, 4 * beam[name].sigma)]).toEqual([
      name,
      true,
    ]);
  };
  return { beam, codes: warnings.map(({ code }) => code), expectRight };
}

test('a zigzag whose power lags its pointing gives the ellipse of an oval beam', () => {
  const { expectRight, codes } = calibrated({ ...OVAL, pattern: 'raster', lag_s: 0.5, seed: 41 });
  for (const name of ['major_width_deg', 'minor_width_deg', 'scan_offset_deg', 'cross_offset_deg'])
    expectRight(name, 0.03);
  expectRight('position_angle_deg', 3);
  expect(codes).not.toContain('pointing-off');
});

test('a cross gives both widths but no ellipse, and a beam far off the axis draws a warning', () => {
  const round = { major_width_deg: 2, minor_width_deg: 2, cross_offset_deg: 0.1, scan_offset_deg: 0.1 };
  const { beam, expectRight } = calibrated({ ...round, pattern: 'cross', seed: 42 });
  for (const name of ['scan_width_deg', 'cross_width_deg']) expectRight(name, 0.05);
  expect(beam.position_angle_deg).toMatchObject({ value: null });
  expect(calibrated({ pattern: 'grid', cross_offset_deg: 1.3, seed: 43 }).codes).toContain('pointing-off');
});

test('a switched pair gives its throw, and the figures of the beam on the axis', () => {
  const { expectRight } = calibrated({ throw_deg: 5, seed: 44 }, '--set', 'ingest.throw_deg=5');
  expectRight('throw_deg', 0.05);
  expectRight('cross_width_deg', 0.05);
  expectRight('cross_offset_deg', 0.05);
});
