import { execFileSync } from 'node:child_process';
import { packagePath } from '@driftbeam/core';
import { describeWithReferenceData } from '@driftbeam/core/test/reference-data';
import { scratch } from '../test/command';

const IRKUTSK = ['--antenna', 'irkutsk-isr'];
const night = (source: string) => packagePath('data', 'simulated', `${source}_2025-10-14.csv`);

test.each(['--sky-map', '--weather'])('%s needs the joint fit, and a file', (flag) => {
  const calibrate = (...more: string[]) =>
    scratch().run('calibrate', night('cyg-a'), ...IRKUTSK, flag, 'absent', ...more);
  expect(calibrate('--method', 'three-point')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--method joint'),
  });
  expect(calibrate()).toMatchObject({ status: 2, stderr: expect.stringContaining(`${flag}: no file matches`) });
});

describeWithReferenceData('with the surveys', (reference) => {
  const [haslam, stockert] = ['haslam-408.fits', 'stockert-1420.fits'].map((name) => reference('sky', name));

  test('maps and weather are inputs but not recordings, and the saved pipeline runs again', () => {
    const folder = scratch();
    const hours = Array.from({ length: 72 }, (_, hour) => `${Date.parse('2025-10-13') / 1000 + 3600 * hour},5\n`);
    folder.write('air.csv', `time,temperature_c\n${hours.join('')}`);
    for (const source of ['cyg-a', 'cas-a'])
      folder.succeed(
        'calibrate',
        night(source),
        ...IRKUTSK,
        '--sky-map',
        haslam,
        '--weather',
        'air.csv',
        '--no-report',
        '--out',
        source,
      );
    const result = folder.readJson('cyg-a/calibration.json');
    expect(result.recordings).toMatchObject([{ recording: 'cyg-a_2025-10-14.csv' }]);
    expect(result.provenance.inputs.map(({ kind }: { kind?: string }) => kind)).toEqual([
      'weather',
      undefined,
      'sky_maps',
    ]);
    const compared = (other: string) => Object.values(folder.succeed('compare', 'cyg-a', other)).join();
    expect(compared('cas-a')).not.toContain('share recordings');

    folder.succeed('run', 'cyg-a/pipeline.yaml', '--out', 'again', '--cache', 'fresh');
    expect(folder.readJson('again/calibration.json')).toEqual(result);
    expect(compared('again')).toContain('share recordings');
  }, 240_000);

  test.each([
    [haslam, '5', '50', true],
    [haslam, '5', '1420', true],
    [stockert, '5', '1420', true],
    [haslam, '0.16', '5000', false],
  ])('plan with %s, for %s° at %s MHz', (map, widthDeg, frequencyMhz, spoilt) => {
    const folder = scratch();
    folder.write('dish.yaml', 'name: dish\nkind: pointed\nsite: { latitude_deg: 50, longitude_deg: 7 }');
    const beam = ['--scan-width-deg', widthDeg, '--frequency-mhz', frequencyMhz];
    const { stderr } = folder.succeed(
      'plan',
      '--antenna',
      'dish.yaml',
      '--date',
      '2025-10-14',
      '--source',
      'cyg-a',
      ...beam,
      '--sky-map',
      map,
    );
    expect(stderr).toMatch(spoilt ? /cyg-a: .*diffuse.*calibrate with --sky-map/ : /^$/);
  });

  test("the catalogue's figures are what the tool gives", () => {
    const printed = execFileSync(process.execPath, [packagePath('tools', 'diffuse-sky.mjs'), haslam, stockert], {
      encoding: 'utf8',
    });
    const catalogue = scratch().read(packagePath('presets', 'sources.yaml'));
    expect(printed.match(/diffuse_sky: .*/g)).toEqual(catalogue.match(/diffuse_sky: .*/g));
  }, 60_000);
});
