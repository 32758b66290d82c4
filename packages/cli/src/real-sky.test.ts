// The effects of the real sky and weather, against the truth of simulations.
import { packagePath } from '@driftbeam/core';
import { scratch } from '../test/command';

const RADAR = ['--antenna', 'irkutsk-isr'];
const sets = (options) =>
  Object.entries(options).flatMap(([name, value]) => ['--set', `simulate.${name}=${JSON.stringify(value)}`]);
const codes = (result) => result.warnings.map((warning) => warning.code);
const sigmasOff = ({ value, sigma }, truth) => Math.abs(value - truth) / sigma;
const pointAt = ({ table }, frequencyMhz) => table.find((row) => row.frequency_mhz >= frequencyMhz);

function calibrate(folder, out, ...args) {
  folder.succeed('calibrate', ...args, '--no-report', '--out', out);
  return folder.readJson(`${out}/calibration.json`);
}

function simulated(options, folder = scratch(), name = 'case') {
  folder.succeed('simulate', ...RADAR, '--out', name, ...sets({ conditions: 'real', ...options }));
  const fit = (...args) => calibrate(folder, `${name}-result`, `${name}/*_*.csv`, ...RADAR, ...args);
  return { folder, truth: folder.readJson(`${name}/truth.json`), fit };
}

test("a held turn's error is in the width and the law, but not in their repeatable part, and the budget adds up", () => {
  const { fit, truth } = simulated({ sources: ['cyg-a'], turn_error_deg: 0.3, seed: 31 });
  const result = fit();
  const width = result.beam.scan_width_deg;
  expect(sigmasOff(width, truth.beam.scan_width_deg)).toBeCloseTo(1, 0);
  expect(width.sigma_repeat).toBeLessThan(width.sigma / 5);
  const figures = {
    ...Object.fromEntries(Object.entries(result.beam).map(([name, figure]) => [`beam.${name}`, figure.sigma])),
    'scan_law.scan_deg': pointAt(result.scan_law, 157.359375).sigma_deg,
  };
  for (const [path, sigma] of Object.entries(figures).filter(([, sigma]) => sigma))
    expect(
      Math.hypot(...result.budget.filter(({ figure }) => figure === path).map((entry) => entry.sigma)) / sigma,
    ).toBeCloseTo(1, 2);
  expect(result.budget.find(({ figure }) => figure === 'beam.scan_width_deg')).toMatchObject({
    cause: expect.stringMatching(/turn/),
    repeats: true,
  });
  expect(codes(result)).not.toContain('diffuse-sky');
});

test('a structured sky with no map draws a warning, and widens the error bars', () => {
  const { fit, truth } = simulated({ sources: ['cyg-a'], made_up_sky: true, seed: 32 });
  const { beam, warnings } = fit();
  expect(warnings.find(({ code }) => code === 'diffuse-sky').message).toMatch(/cyg-a.*--sky-map/);
  for (const name of ['first_sidelobe_low_db', 'first_sidelobe_high_db']) {
    expect(beam[name].sigma).toBeGreaterThan(0.05);
    expect(sigmasOff(beam[name], truth.beam[name])).toBeLessThan(3.5);
  }
});

describe('over the seasons', () => {
  const seasons = {
    sources: ['cyg-a', 'cas-a'],
    days: 4,
    days_between: 91,
    law_deg_per_kelvin: -0.01,
    turn_error_deg: 0.1,
    seed: 33,
  };

  test('weather gives the change per kelvin, which response, plan and the calibrated antenna then use', () => {
    const { folder } = simulated(seasons);
    folder.succeed('calibrate', 'case/*_*.csv', ...RADAR, '--weather', 'case/weather.csv', '--out', 'out');
    const { reference_c, deg_per_kelvin } = folder.readJson('out/calibration.json').scan_law.temperature;
    expect(sigmasOff(deg_per_kelvin, -0.01)).toBeLessThan(3.5);
    expect(deg_per_kelvin.sigma).toBeLessThan(0.0005);
    expect(folder.read('out/calibrated-antenna.yaml')).toMatch(
      /turn_sigma_deg: 0\.0\d[^]*deg_per_kelvin: -0\.0(09|10)/,
    );

    // Warmer air lowers the scan angle, so a source is met at a higher frequency: 0.2° is 57 kHz.
    const planned = (...flags) =>
      JSON.parse(folder.succeed('plan', '--date', '2025-05-01', '--source', 'cyg-a', '--json', ...flags).stdout)
        .passes[0];
    for (const law of [
      [...RADAR, '--law', 'out'],
      ['--antenna', 'out/calibrated-antenna.yaml'],
    ]) {
      const shiftMhz =
        planned(...law, `--temperature-c=${reference_c + 20}`).frequency_mhz - planned(...law).frequency_mhz;
      expect(shiftMhz).toBeCloseTo(0.057, 2);
    }
    const { frequency_mhz } = planned(...RADAR, '--law', 'out');
    const [azimuth, elevation] = ['216.75', '75.71'];
    const powerAt = (f, celsius) => {
      folder.write(
        'where.csv',
        `azimuth_deg,elevation_deg,frequency_mhz,temperature_c\n${azimuth},${elevation},${f},${celsius}\n`,
      );
      return JSON.parse(folder.succeed('response', 'out', 'where.csv', '--json').stdout).rows[0].power;
    };
    expect(powerAt(frequency_mhz + 0.057, reference_c + 20)).toBeCloseTo(powerAt(frequency_mhz, ''), 1);
    expect(Math.abs(powerAt(frequency_mhz, reference_c + 20) - powerAt(frequency_mhz, ''))).toBeGreaterThan(0.2);
  });

  test('with no weather the scatter is put down to temperature, and not to a turn', () => {
    const result = simulated(seasons).fit();
    expect(codes(result)).toEqual(['no-temperature']);
    expect(sigmasOff(result.orientation.turn_deg, 7.1)).toBeLessThan(3.5);
  });
});

test('a width that does not scale with wavelength is followed along the band', () => {
  const { fit, truth } = simulated({ sources: ['cyg-a', 'cas-a', 'tau-a'], width_exponent: -0.5, seed: 34 });
  const { scan_law } = fit();
  for (const { frequency_mhz, scan_width_deg } of truth.scan_law.filter((row) => row.observed)) {
    const point = pointAt(scan_law, frequency_mhz);
    expect(Math.abs(point.scan_width_deg - scan_width_deg)).toBeLessThan(
      Math.min(0.008, 4 * point.scan_width_sigma_deg),
    );
  }
});

test('a tracking recording gives the turn and the widths', () => {
  const { fit, truth } = simulated({ sources: ['cyg-a', 'cas-a'], tracking: true, turn_error_deg: -0.2, seed: 35 });
  const { beam, orientation } = fit();
  expect(sigmasOff(orientation.turn_deg, 6.8)).toBeLessThan(3.5);
  for (const name of ['scan_width_deg', 'cross_width_deg'])
    expect(Math.abs(beam[name].value - truth.beam[name])).toBeLessThan(
      Math.min(0.03 * truth.beam[name], 3.5 * beam[name].sigma),
    );
});

describe('compare', () => {
  const compared = (folder, a, b) => JSON.parse(folder.succeed('compare', a, b, '--json').stdout);

  test('finds no change between one source and the joint fit of one night', () => {
    const folder = scratch();
    calibrate(folder, 'one', packagePath('data', 'simulated', 'cyg-a_2025-10-14.csv'), ...RADAR);
    calibrate(folder, 'all', packagePath('data', 'simulated', '*_2025-10-14.csv'), ...RADAR);
    const { verdict, judged_by, changes } = compared(folder, 'one', 'all');
    expect([verdict, judged_by]).toEqual(['unchanged', 'sigma']);
    expect(changes.find(({ name }) => name === 'law_worst_deg').verdict).toBe('unchanged');
  });

  test("finds a shift of 0.05° between two sets of three nights, though it is within the law's sigma", () => {
    const folder = scratch();
    const nights = { sources: ['cyg-a'], days: 3, antenna_seed: 36 };
    simulated({ ...nights, seed: 38 }, folder, 'a').fit();
    simulated({ ...nights, seed: 37, law_shift_deg: 0.05 }, folder, 'b').fit();
    const { judged_by, changes } = compared(folder, 'a-result', 'b-result');
    expect(judged_by).toBe('sigma_repeat');
    expect(changes.filter(({ verdict }) => verdict === 'changed').map(({ name }) => name)).toEqual([
      'law_mean_deg',
      'law_worst_deg',
    ]);
  });
});
