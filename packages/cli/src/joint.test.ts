import { readdirSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { scratch } from '../test/command';
import { describeWithReferenceData } from '@driftbeam/core/test/reference-data';
import { errorsAgainstTruth, missedTargets } from '../test/score';

const RADAR = ['--antenna', 'irkutsk-isr'];
const simulated = (name) => packagePath('data', 'simulated', name);
const sets = (options) =>
  Object.entries(options).flatMap(([name, value]) => ['--set', `simulate.${name}=${JSON.stringify(value)}`]);
const codes = (result) => result.warnings.map((warning) => warning.code);

function calibrate(folder, ...args) {
  folder.succeed('calibrate', ...args, '--no-report', '--out', 'out');
  return folder.readJson('out/calibration.json');
}

function roundTrip(options, antenna = RADAR, folder = scratch()) {
  folder.succeed('simulate', ...antenna, '--out', 'case', ...sets(options));
  return { folder, result: calibrate(folder, 'case/*_*.csv', ...antenna), truth: folder.readJson('case/truth.json') };
}

describeWithReferenceData('the joint fit on reference recordings', (reference) => {
  test.each(['paper-night', 'cygnus-rough', 'three-sources'])('%s meets every target', (name) => {
    const folder = scratch();
    const files = readdirSync(reference('simulated', name)).filter((file) => /_.*\.csv$/.test(file));
    const { orientation } = calibrate(folder, ...files.map((file) => reference('simulated', name, file)), ...RADAR);
    expect(missedTargets(errorsAgainstTruth(folder, reference('simulated', name)))).toEqual([]);
    expect(orientation.turn_deg.held ?? false).toBe(files.length === 1);
  });

  test('the HartRAO dish gets each band its own widths, with error bars', () => {
    const dish = ['--antenna', reference('real', 'hartrao', 'antenna.yaml')];
    const { bands } = calibrate(scratch(), reference('real', 'hartrao', '*.csv'), ...dish);
    const [low, high] = bands.toSorted((a, b) => a.reference_frequency_mhz - b.reference_frequency_mhz);
    expect(Math.abs(low.cross_width_deg.value / 0.332 - 1)).toBeLessThan(0.05);
    expect(Math.abs(low.cross_offset_deg.value + 0.039)).toBeLessThan(0.01);
    expect(low.scan_width_deg.value).toBeNull();
    for (const [figure, independent] of [
      [low.cross_width_deg, 0.325],
      [high.cross_width_deg, 0.0605],
      [high.scan_width_deg, 0.059],
    ]) {
      expect(Math.abs(figure.value / independent - 1)).toBeLessThan(0.1);
      // The independent figures are of Gaussians, which come out up to 5 % narrow on a dish.
      expect(Math.abs(figure.value - independent)).toBeLessThan(2 * figure.sigma + 0.05 * independent);
      expect(figure.sigma).toBeLessThan(0.08 * independent);
    }
  });
});

test('the order of the files and the layout of the pipeline change no figure', () => {
  const files = ['cyg-a', 'cas-a', 'tau-a'].map((source) => simulated(`${source}_2025-10-14.csv`));
  const figures = ({ scan_law, beam, orientation, passes }) => ({ scan_law, beam, orientation, passes });
  const forward = figures(calibrate(scratch(), ...files, ...RADAR));
  expect(figures(calibrate(scratch(), ...files.toReversed(), ...RADAR))).toEqual(forward);
  const folder = scratch();
  folder.succeed('run', packagePath('pipelines', 'joint.yaml'), '--set', 'report.html=false', '--out', 'out');
  expect(figures(folder.readJson('out/calibration.json'))).toEqual(forward);
  expect(forward.orientation.turn_deg.value).toBeCloseTo(7.25, 2);
});

test('a fit that does not converge exits with 3 and says what to try', () => {
  const { status, stderr } = scratch().run(
    'calibrate',
    simulated('cyg-a_2000-04-04.csv'),
    ...RADAR,
    '--set',
    'joint-fit.max_iterations=2',
  );
  expect([status, stderr]).toEqual([3, expect.stringMatching(/did not converge[^]*Try/)]);
});

test.each([-3, 3])('a law %d° from the nominal one is found, and the error grows away from the channels', (shift) => {
  const { folder, result } = roundTrip({ sources: ['cyg-a'], law_deviation_deg: 0, law_shift_deg: shift, seed: 5 });
  expect(missedTargets(errorsAgainstTruth(folder, folder.path('case')))).toEqual([]);
  const { table } = result.scan_law;
  expect(table[0].sigma_deg).toBeGreaterThan(
    20 * Math.max(...table.filter((row) => row.observed).map((row) => row.sigma_repeat_deg)),
  );
});

test('passes from both feed ends give one law', () => {
  const { folder, result } = roundTrip({ sources: ['cyg-a', 'cas-a', 'tau-a'], reverse_passes: [2], seed: 6 });
  expect(result.passes).toHaveLength(3);
  expect(codes(result)).toContain('reverse-feed');
  expect(errorsAgainstTruth(folder, folder.path('case')).law_rms_deg).toBeLessThan(0.004);
});

test.each([
  ['cyg-a', 'quiet', 60],
  ['cas-a', 'rough', -60],
  ['tau-a', 'rough', 60],
])('among three passes of %s (%s), the one whose clock is %d s off is named', (source, conditions, seconds) => {
  const { folder, result, truth } = roundTrip({
    sources: [source],
    days: 3,
    conditions,
    clock_error: { pass: 2, seconds },
    seed: 7,
  });
  const warnings = result.warnings.filter((warning) => warning.code === 'pass-disagrees');
  expect(warnings).toHaveLength(1);
  expect(warnings[0].message).toContain(truth.files[1].file);
  expect(warnings[0].message).toMatch(seconds > 0 ? /[4-7]\d s ahead/ : /[4-7]\d s behind/);
  expect(errorsAgainstTruth(folder, folder.path('case')).law_rms_deg).toBeLessThan(0.004);
});

test("the ionosphere's scatter enters the law's error, and draws no warning", () => {
  const { result } = roundTrip({ sources: ['cyg-a'], days: 6, ionosphere_arcmin: 1, seed: 8 });
  const { sigma_repeat_deg } = result.scan_law.table.find((row) => row.observed);
  // 1′ over the square root of six passes is 0.007°.
  expect(sigma_repeat_deg).toBeGreaterThan(0.003);
  expect(sigma_repeat_deg).toBeLessThan(0.016);
  expect(codes(result)).not.toContain('pass-disagrees');
});

test('a dish with three drifts gives its widths, offsets and sensitivity', () => {
  const folder = scratch();
  const dish = {
    name: 'dish',
    kind: 'pointed',
    site: { latitude_deg: 50, longitude_deg: 7 },
    reference_frequency_mhz: 1420,
  };
  const file = folder.write(
    'dish.json',
    JSON.stringify({ ...dish, nominal_beam: { scan_width_deg: 1.2, cross_width_deg: 1 } }),
  );
  const { result, truth } = roundTrip({ sources: ['cyg-a'], seed: 9 }, ['--antenna', file], folder);
  for (const name of ['scan_width_deg', 'cross_width_deg', 'scan_offset_deg', 'cross_offset_deg']) {
    expect(Math.abs(result.beam[name].value - truth.beam[name])).toBeLessThan(
      Math.min(0.06, 3 * result.beam[name].sigma),
    );
  }
  // Catalogue flux over the simulated excess of 4.
  expect(result.passes[0].sefd_jy / (1560 / 4)).toBeCloseTo(1, 1);
});

test("a fit that swings about the horn's own sidelobe still converges", () => {
  const night = { sources: ['cyg-a', 'cas-a', 'tau-a'], date: '2025-02-19', days: 3, ionosphere_arcmin: 1 };
  const { result, truth } = roundTrip({ ...night, law_ripple_deg: 0.002, turn_error_deg: -0.0133, seed: 110 });
  expect(Math.abs(result.beam.cross_width_deg.value / truth.beam.cross_width_deg - 1)).toBeLessThan(0.01);
});

test("over many passes, an error of a source's size does not pass for a turn", () => {
  const folder = scratch();
  const season = { sources: ['cyg-a', 'cas-a', 'tau-a'], days: 12, law_ripple_deg: 0.01, turn_error_deg: 0.2, seed: 5 };
  folder.succeed('simulate', ...RADAR, '--out', 'case', ...sets(season));
  // The simulated Crab is 4′ wide.
  const crab = folder.write(
    'crab.json',
    JSON.stringify({ name: 'crab', ra_deg: 83.63321, dec_deg: 22.01446, size_arcmin: 5 }),
  );
  const sources = ['cyg-a', 'cas-a', crab].flatMap((source) => ['--source', source]);
  const { value, sigma } = calibrate(folder, 'case/*_*.csv', ...RADAR, ...sources).orientation.turn_deg;
  expect(Math.abs(value - 7.2)).toBeLessThan(Math.min(0.01, 3 * sigma));
});

test("a wrong clock in a source's only pass is named", () => {
  const { result } = roundTrip({
    sources: ['cyg-a', 'cas-a', 'tau-a'],
    clock_error: { pass: 1, seconds: 300 },
    seed: 4,
  });
  expect(result.warnings.find(({ code }) => code === 'pass-disagrees').message).toMatch(/^cyg-a.*s ahead/);
});

test('a source whose passes all see the beam elsewhere is named, and its passes show it', () => {
  const folder = scratch();
  for (const [out, cross_offset_deg] of [
    ['centred', 0],
    ['aside', 0.8],
  ])
    folder.succeed(
      'simulate',
      ...RADAR,
      '--out',
      out,
      ...sets({ sources: ['cyg-a', 'cas-a', 'tau-a'], days: 2, cross_offset_deg, seed: 3 }),
    );
  const { warnings, passes } = calibrate(
    folder,
    'centred/cyg-a_*.csv',
    'aside/cas-a_*.csv',
    'centred/tau-a_*.csv',
    ...RADAR,
  );
  expect(warnings.map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/^cas-a sees the beam .* 0\.[3-8]\d° off in cross angle/),
  );
  const offsetOf = (name) => passes.find(({ source }) => source === name).cross_offset_deg;
  expect(Math.abs(offsetOf('cas-a') - offsetOf('cyg-a') - 0.8)).toBeLessThan(0.15);
});

test('with too few channels to trace the wide plane, the turn is held', () => {
  const { folder, result } = roundTrip({ sources: ['cyg-a', 'cas-a', 'tau-a'], channels: 3, seed: 14 });
  expect(errorsAgainstTruth(folder, folder.path('case')).law_worst_sigmas).toBeLessThan(3);
  expect(result.orientation.turn_deg).toMatchObject({
    value: 7,
    held: true,
    reason: expect.stringMatching(/wide plane/),
  });
});
