import { readFileSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { describeWithReferenceData } from '@driftbeam/core/test/reference-data';
import { scratch } from '../test/command';

const PAPER_NIGHT = packagePath('data', 'simulated', 'cyg-a_2000-04-04.csv');
/** What pipelines/joint.yaml gives for the same recordings. */
const JOINT_DIRECTIVITY_DBI = 38.55;
const relativeError = (value, truth) => Math.abs(value / truth - 1);

function resultOf(...args) {
  const folder = scratch();
  folder.succeed(...args, '--out', 'out');
  return folder.readJson('out/calibration.json');
}

const threePoint = (...args) => resultOf('calibrate', ...args, '--method', 'three-point', '--no-report');
const pipeline = (name) => resultOf('run', packagePath('pipelines', name), '--set', 'report.html=false');

function alone(source) {
  const files = packagePath('data', 'simulated', `${source}_2025-10-14.csv`);
  const steps = { one: { use: packagePath('pipelines', 'parts', 'three-point.yaml'), with: { files, source } } };
  const file = scratch().write('one.json', JSON.stringify({ steps }));
  return resultOf('run', file, '--antenna', 'irkutsk-isr', '--set', 'report.html=false');
}

test("the paper's pipeline gives the paper's coefficients", () => {
  const { k_str } = pipeline('irkutsk-2000.yaml').scan_law;
  [0.00022574274, -0.07431684982, 6.83939309295].forEach((printed, i) =>
    expect(relativeError(k_str[i], printed)).toBeLessThan(1e-6),
  );
});

test("the paper's third support point and the simulated widths are found from the recording alone", () => {
  const { scan_law, beam, passes } = threePoint(PAPER_NIGHT, '--antenna', 'irkutsk-isr');
  expect(passes.map((pass) => pass.source)).toEqual(['cyg-a']);
  expect(scan_law.support_points[2].frequency_mhz).toBe(157.359375);
  expect(Math.abs(scan_law.support_points[2].scan_deg - 10.335)).toBeLessThan(0.03);
  expect(relativeError(beam.scan_width_deg.value, 0.4218)).toBeLessThan(0.08);
  expect(relativeError(beam.cross_width_deg.value, 10.904)).toBeLessThan(0.1);
});

// Expected values are the simulation's truth. One source cannot show its 0.25° of extra turn, which is worth 0.09° here.
test.each([
  ['cyg-a', 157.0573, 10.208],
  ['cas-a', 150.5781, -10.098],
  ['tau-a', 161.7109, 29.175],
])('%s gives a sound local law, and the higher sidelobe on its own side', (name, frequencyMhz, scanDeg) => {
  const { scan_law, beam } = alone(name);
  const row = scan_law.table.find((entry) => Math.abs(entry.frequency_mhz - frequencyMhz) <= 1 / 128);
  expect(row.observed).toBe(true);
  expect(Math.abs(row.scan_deg - scanDeg)).toBeLessThan(0.12);
  expect(relativeError(beam.scan_width_deg.value, 0.4232)).toBeLessThan(0.08);
  expect(beam.first_sidelobe_high_db.value - beam.first_sidelobe_low_db.value).toBeGreaterThan(0.7);
  expect(Math.abs(beam.directivity_dbi.value - JOINT_DIRECTIVITY_DBI)).toBeLessThan(1);
});

describe('a recording that cannot give a beam', () => {
  const text = readFileSync(PAPER_NIGHT, 'utf8');
  let state = 1;
  const noise = () => (state = (state * 48271) % 2147483647) / 2147483647;

  test.each([
    [
      'no source in the beam',
      text.replaceAll('2000-04-04', '2000-08-04').replaceAll('2000-04-03', '2000-08-03'),
      /no source crosses/,
    ],
    ['noise only', text.replace(/,[\d.]+$/gm, () => `,${1.3 + 0.03 * noise()}`), /stands out from the noise/],
    ['constant power', text.replace(/,[\d.]+$/gm, ',1'), /constant|good samples/],
  ])('exits with 3 for %s', (_, content, why) => {
    const folder = scratch();
    const { status, stderr } = folder.run(
      'calibrate',
      folder.write('in.csv', content),
      '--antenna',
      'irkutsk-isr',
      '--out',
      'out',
    );
    expect([status, stderr]).toEqual([3, expect.stringMatching(why)]);
    expect(() => folder.read('out/calibration.json')).toThrow();
  });
});

describeWithReferenceData('the HartRAO dish by the three-point method', (reference) => {
  const calibrate = (...names) =>
    threePoint(
      ...names.map((name) => reference('real', 'hartrao', `hydra-a_${name}.csv`)),
      '--antenna',
      reference('real', 'hartrao', 'antenna.yaml'),
    );

  test('one drift at 2280 MHz gives the cross axis alone', () => {
    const { beam, passes } = calibrate('2280_zc');
    expect(passes.map((pass) => pass.source)).toEqual(['hyd-a']);
    expect(relativeError(beam.cross_width_deg.value, 0.332)).toBeLessThan(0.05);
    expect(Math.abs(beam.cross_offset_deg.value + 0.039)).toBeLessThan(0.01);
    expect(beam.scan_width_deg).toMatchObject({ value: null, reason: expect.stringContaining('three drifts') });
  });

  test('three drifts at 12218 MHz give both axes', () => {
    const { beam } = calibrate('12218_hpnz', '12218_zc', '12218_hpsz');
    expect(relativeError(beam.cross_width_deg.value, 0.0605)).toBeLessThan(0.1);
    expect(relativeError(beam.scan_width_deg.value, 0.059)).toBeLessThan(0.1);
    expect(Math.abs(beam.scan_offset_deg.value - 0.002)).toBeLessThan(0.002);
  });
});
