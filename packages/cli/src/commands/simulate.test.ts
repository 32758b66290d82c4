import { readdirSync } from 'node:fs';
import { describeWithReferenceData } from '@driftbeam/core/test/reference-data';
import { scratch } from '../../test/command';

const IRKUTSK = ['--antenna', 'irkutsk-isr'];
const THREE_POINT = ['--method', 'three-point', '--no-report', '--out', 'result'];
const set = (...settings: string[]) => settings.flatMap((setting) => ['--set', `simulate.${setting}`]);

function roundTrip(folder: ReturnType<typeof scratch>, antenna: string[], ...flags: string[]) {
  folder.succeed('simulate', ...antenna, '--out', 'sim', ...flags);
  folder.succeed('calibrate', 'sim/*_*.csv', ...antenna, ...THREE_POINT);
  return { truth: folder.readJson('sim/truth.json'), result: folder.readJson('result/calibration.json') };
}

test('the three-point method recovers a simulated lopsided fan', () => {
  const options = set('law_deviation_deg=0', 'law_ripple_deg=0', 'cubic_phase_rad=0.4', 'cross_offset_deg=0.8');
  const { truth, result } = roundTrip(scratch(), IRKUTSK, '--source', 'cyg-a', ...options);
  expect(truth.simulated).toBe(true);
  expect(
    result.scan_law.table.find((row: { frequency_mhz: number }) => row.frequency_mhz === 157.359375).scan_deg,
  ).toBeCloseTo(10.335, 1);
  for (const [name, tolerance] of Object.entries({
    scan_width_deg: 0.015,
    cross_width_deg: 0.3,
    cross_offset_deg: 0.1,
    first_sidelobe_low_db: 1,
    first_sidelobe_high_db: 1,
  })) {
    expect(Math.abs(result.beam[name].value - truth.beam[name])).toBeLessThan(tolerance);
  }
});

test.each([
  ['equatorial', '', ['cross_width_deg', 'cross_offset_deg', 'scan_width_deg', 'scan_offset_deg']],
  ['alt-az', '', ['cross_width_deg', 'cross_offset_deg', 'scan_width_deg', 'scan_offset_deg']],
  ['equatorial', 'pointing: { azimuth_deg: 180, elevation_deg: 62.03 }', ['cross_width_deg', 'cross_offset_deg']],
])("it recovers a dish's figures on an %s mount %s", (mount, pointing, figures) => {
  const folder = scratch();
  folder.write(
    'dish.yaml',
    `name: dish\nkind: pointed\nmount: ${mount}\nsite: { latitude_deg: 50, longitude_deg: 7 }\n${pointing}\n` +
      'reference_frequency_mhz: 1420\nnominal_beam: { scan_width_deg: 0.6, cross_width_deg: 0.5 }',
  );
  const options = set('scan_offset_deg=0.06', 'cross_offset_deg=-0.08', 'scintillation=0', 'noise=0.001');
  const { truth, result } = roundTrip(folder, ['--antenna', 'dish.yaml'], '--source', 'tau-a', ...options);
  for (const name of figures) expect(Math.abs(result.beam[name].value - truth.beam[name])).toBeLessThan(0.025);
});

test('a second simulation replaces the first, but no file of the user', () => {
  const { succeed, run, write, read, path } = scratch();
  const simulate = ['simulate', ...IRKUTSK, '--out', 'sim', '--source', 'tau-a'];
  write('sim/notes.csv', 'mine');
  succeed(...simulate, '--days', '2');
  const first = read('sim/tau-a_2025-01-01_0001.csv');
  succeed(...simulate);
  expect(readdirSync(path('sim')).filter((name) => name.endsWith('.csv'))).toEqual([
    'directions.csv',
    'notes.csv',
    'tau-a_2025-01-01_0001.csv',
  ]);
  write('sim/truth.json', 'edited');
  expect(run(...simulate, '--seed', '2')).toMatchObject({ status: 2, stderr: expect.stringContaining('truth.json') });
  expect(read('sim/truth.json')).toBe('edited');
  expect(read('sim/tau-a_2025-01-01_0001.csv') === first).toBe(true);
});

test.each([
  [['--date', '2025-02-30'], /--date/],
  [['--source', 'hyd-a'], /hyd-a.*reach/],
  [['--sky-map', 'absent.fits'], /absent\.fits/],
  [set('sky_structure=0.2'), /needs a diffuse sky/],
  [set('tracking=true', 'tracking_bins=64'), /wider than the filter/],
  [set('nois=1'), /Did you mean "noise"/],
  [set('clock_error={ pass: 4, seconds: 60 }'), /no pass 4/],
])('%j is refused', (flags, message) => {
  const { run, path } = scratch();
  expect(run('simulate', ...IRKUTSK, '--out', 'sim', ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(path())).toEqual([]);
});

test('half-horns, tracking and weather have their columns, their file and their truth', () => {
  const { succeed, read, readJson } = scratch();
  const effects = set('half_horns=true', 'tracking=true', 'law_deg_per_kelvin=-0.01', 'made_up_sky=true');
  const flags = ['--out', 'sim', '--source', 'tau-a', '--conditions', 'real', '--json'];
  const { files, samples, weather } = JSON.parse(succeed('simulate', ...IRKUTSK, ...flags, ...effects).stdout);
  const [header, ...rows] = read(files[0]).trim().split('\n');
  expect(header).toBe('time,frequency_mhz,tuning_mhz,power_upper,power_lower');
  expect(2 * rows.length).toBe(samples);
  expect(rows.filter((row) => !/^[\dT:-]+Z(,[\d.]+){4}$/.test(row))).toEqual([]);
  expect(read(weather)).toMatch(/^time,temperature_c\n2025-01-01T\d\d:\d0:00Z,-\d+\.\d\n/);
  expect(readJson('sim/truth.json')).toMatchObject({
    receivers: [{ name: 'upper' }, { name: 'lower' }],
    temperature: { reference_c: 0, deg_per_kelvin: -0.01 },
    sources: [{ name: 'tau-a' }],
    sky: { maps: [] },
  });
});

describeWithReferenceData('under the 408 MHz survey', (reference) => {
  test.each([
    ['cyg-a', 310, 1800],
    ['cas-a', 630, 1010],
    ['tau-a', 300, 480],
  ])('the fan sees the sky near %s at about %i to %i K', (source, leastK, mostK) => {
    const { succeed, read, readJson } = scratch();
    const bare = set('receiver_k=0', 'sky_structure=0', 'sky_index_sigma=0', 'source_excess=1e-9', 'gain_ripple=0');
    const map = ['--sky-map', reference('sky', 'haslam-408.fits')];
    const { stdout } = succeed('simulate', ...IRKUTSK, '--out', 'sim', '--source', source, '--json', ...map, ...bare);
    const { sky } = readJson('sim/truth.json');
    const rows = read(JSON.parse(stdout).files[0]).trim().split('\n').slice(1);
    const skyK = rows.map((row) => sky.unit_k * Number(row.split(',')[2]));
    expect(Math.abs(Math.log(Math.min(...skyK) / leastK))).toBeLessThan(0.3);
    expect(Math.abs(Math.log(Math.max(...skyK) / mostK))).toBeLessThan(0.3);
  });
});

test('a pipeline can start from the simulate stage', () => {
  const { succeed, write, readJson } = scratch();
  const steps = {
    made: {
      stage: 'simulate',
      with: { sources: 'cyg-a', law_deviation_deg: 0, law_ripple_deg: 0, scan_width_deg: 0.4 },
    },
    flags: { stage: 'flag', needs: 'made' },
    sky: { stage: 'ephemeris', needs: 'flags' },
    antenna: { stage: 'antenna-frame', needs: 'sky' },
    law: { stage: 'scan-law', needs: 'antenna' },
    beam: { stage: 'beam-frame', needs: ['antenna', 'law'] },
    pattern: { stage: 'pattern', needs: 'beam' },
    report: { stage: 'report', needs: ['law', 'pattern'], with: { html: false } },
  };
  succeed('run', write('made.json', JSON.stringify({ version: 1, antenna: 'irkutsk-isr', steps })), '--out', 'result');
  const { beam, warnings } = readJson('result/calibration.json');
  expect(Math.abs(beam.scan_width_deg.value - 0.4)).toBeLessThan(0.015);
  expect(warnings).toContainEqual(expect.objectContaining({ code: 'simulated' }));
});
