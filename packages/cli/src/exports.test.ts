import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { parquetReadObjects } from 'hyparquet';
import Papa from 'papaparse';
import { parse } from 'yaml';
import { scratch } from '../test/command';
import { errorsAgainstTruth, missedTargets } from '../test/score';

const PYTHON = '/usr/bin/python3';
const hasAstropy = spawnSync(PYTHON, ['-c', 'import astropy']).status === 0;
if (!hasAstropy) process.stderr.write(`Skipping the check of the FITS files: ${PYTHON} has no astropy\n`);
const testWithAstropy = hasAstropy ? test : test.skip;

const folder = scratch();
const sets = (options) =>
  Object.entries(options).flatMap(([name, value]) => ['--set', `simulate.${name}=${JSON.stringify(value)}`]);
const csv = (path) => Papa.parse(folder.read(path).trim(), { header: true, dynamicTyping: true }).data;
const imagesOf = (result) =>
  JSON.parse(
    execFileSync(PYTHON, [packagePath('tools', 'check-exports.py'), folder.path(result, 'exports/pattern.fits')], {
      encoding: 'utf8',
    }),
  );

function simulate(out, antenna, options) {
  folder.succeed('simulate', '--antenna', antenna, '--out', out, ...sets(options));
  return folder.readJson(`${out}/truth.json`);
}

function calibrate(out, recordings, antenna, ...flags) {
  folder.succeed('calibrate', `${recordings}/*_*.csv`, '--antenna', antenna, '--out', out, ...flags);
  return folder.readJson(`${out}/calibration.json`);
}

describe('a simulated lopsided radar, from one source', () => {
  const RADAR = { antenna_seed: 3, cubic_phase_rad: 0.35, cross_offset_deg: 1, law_deviation_deg: 2 };
  let truth, result;
  beforeAll(() => {
    const source = { name: '=1+1', ra_deg: 299.86815, dec_deg: 40.73392 };
    truth = simulate('night', 'irkutsk-isr', { ...RADAR, sources: ['cyg-a'] });
    result = calibrate('first', 'night', 'irkutsk-isr', '--source', folder.write('s.json', JSON.stringify(source)));
  });

  test('a source named =1+1 stays text in a CSV', () => {
    expect(result.passes[0].source).toBe('=1+1');
    expect(csv('first/exports/passes.csv')).toMatchObject([{ source: "'=1+1", pass: expect.stringMatching(/^'=/) }]);
  });

  test('another reader finds the same values in Parquet, CSV and JSON', async () => {
    const parquet = async (name) => {
      const file = Uint8Array.from(readFileSync(folder.path(`first/tables/${name}.parquet`))).buffer;
      return JSON.parse(JSON.stringify(await parquetReadObjects({ file })));
    };
    expect(await parquet('pattern')).toEqual(csv('first/exports/pattern.csv'));
    expect(await parquet('law')).toEqual(csv('first/exports/scan-law.csv'));
    const widths = await parquet('widths');
    expect(widths).toEqual(csv('first/exports/scan-width.csv'));
    expect((await parquet('law')).map((row, k) => ({ ...row, ...widths[k] }))).toMatchObject(result.scan_law.table);
    const { sefd_jy, residual_rms, samples_used } = result.passes[0];
    for (const rows of [await parquet('pass_fits'), csv('first/exports/passes.csv')]) {
      expect(rows).toMatchObject([{ sefd_jy, residual_rms, samples_used }]);
    }
  });

  test('the inverse law gives the true frequency for an angle', () => {
    const inverse = csv('first/exports/scan-law-inverse.csv');
    const observed = truth.scan_law.filter((point) => point.observed);
    expect(observed.length).toBeGreaterThan(5);
    for (const { scan_deg, frequency_mhz } of observed) {
      const [a, b] = inverse.slice(inverse.findIndex((row) => row.scan_deg > scan_deg) - 1);
      const found = a.frequency_mhz + ((scan_deg - a.scan_deg) / 0.1) * (b.frequency_mhz - a.frequency_mhz);
      expect(Math.abs(found - frequency_mhz)).toBeLessThan(0.002);
    }
  });

  testWithAstropy('the FITS coordinates put the peak and the higher sidelobe on their true sides', () => {
    const { FITTED, MEASURED } = imagesOf('first');
    const { first_sidelobe_high_db: highDb, first_sidelobe_low_db: lowDb, cross_offset_deg } = truth.beam;
    expect(Math.abs(highDb - lowDb)).toBeGreaterThan(1.5);
    expect(Math.abs(FITTED.peak.cross_deg - cross_offset_deg)).toBeLessThan(0.4);
    expect(MEASURED.peak.cross_deg).toBeGreaterThan(0);
    expect(MEASURED.unmeasured).toBe(csv('first/exports/pattern.csv').filter((row) => row.measured === null).length);
    for (const image of [FITTED, MEASURED]) {
      expect(image).toMatchObject({ axes: ['CROSS', 'SCAN'], frequency_hz: 157_359_375 });
      expect(Math.abs(image.peak.scan_deg)).toBeLessThan(0.03);
      expect(image.sidelobes).toHaveLength(2);
      for (const { scan_deg, power } of image.sidelobes) {
        expect(Math.abs(10 * Math.log10(power) - (scan_deg > 0 ? highDb : lowDb))).toBeLessThan(0.5);
      }
    }
  });

  test('the calibrated antenna serves a next run on other sources, far from the measured channels', () => {
    const antenna = parse(folder.read('first/calibrated-antenna.yaml'));
    expect(antenna.scan_law.k_str).toEqual(result.scan_law.k_str);
    expect(antenna.nominal_beam.scan_width_deg).toBeCloseTo(truth.beam.scan_width_deg, 2);
    simulate('later', 'irkutsk-isr', { ...RADAR, sources: ['cyg-a', 'cas-a', 'tau-a'], seed: 2 });
    expect(calibrate('out', 'later', 'first/calibrated-antenna.yaml', '--no-report').passes).toHaveLength(3);
    expect(missedTargets(errorsAgainstTruth(folder, folder.path('later')))).toEqual([]);
    expect(existsSync(folder.path('out/exports'))).toBe(false);
  });
});

describe.each(['equatorial', 'alt-az'])('a simulated fixed %s dish that points amiss', (mount) => {
  const name = `O'Dish\nkind: тарелка ${'x'.repeat(80)}`;
  const pointing = { azimuth_deg: 180, elevation_deg: 60 };
  beforeAll(() => {
    // At latitude 50°, this pointing looks at declination 20°.
    const source = { name: 'south', ra_deg: 90, dec_deg: 20 };
    const dish = {
      ...{ name, kind: 'pointed', site: { latitude_deg: 50, longitude_deg: 7 }, mount, pointing },
      ...{ reference_frequency_mhz: 1420, nominal_beam: { scan_width_deg: 1.2, cross_width_deg: 1 } },
    };
    folder.write('dish.json', JSON.stringify(dish));
    folder.write('south.json', JSON.stringify(source));
    simulate(mount, 'dish.json', { sources: [source], cross_offset_deg: 0.2, scan_offset_deg: 0, scintillation: 0 });
  });
  const SOURCES = ['--source', 'south.json'];

  test('has no offset along the drift left with the calibrated antenna', () => {
    const before = calibrate('dish', mount, 'dish.json', ...SOURCES).beam;
    expect(before.cross_offset_deg.value).toBeGreaterThan(0.15);
    const { beam, antenna } = calibrate('again', mount, 'dish/calibrated-antenna.yaml', ...SOURCES, '--no-report');
    expect(antenna.name).toBe(name);
    expect(Math.abs(beam.cross_offset_deg.value ?? NaN)).toBeLessThan(0.01);
  });

  testWithAstropy('has its peak off the boresight in the FITS file, and its name made safe', () => {
    const { peak, antenna } = imagesOf('dish').FITTED;
    expect(peak.cross_deg).toBeCloseTo(0.2, 1);
    expect(decodeURIComponent(antenna)).toMatch(/^O'Dish\nkind: тарелка x+$/);
  });
});
