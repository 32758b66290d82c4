import { readFileSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { scratch } from '../../test/command';
import { describeWithReferenceData } from '@driftbeam/core/test/reference-data';
import { visitDirections } from '../directions-file';

const HEADER = 'azimuth_deg,elevation_deg,frequency_mhz';
// Where ERFA has Cygnus A as it crosses the middle of the beam.
const PEAK = '216.6,75.66,157.357';
const { run, succeed, write } = scratch();
const respond = (content: string, ...flags: string[]) => run('response', 'night', write('in.csv', content), ...flags);

async function queriesIn(content: string | Uint8Array) {
  const queries = [];
  const visitor = { header: () => undefined, row: (_row, query) => queries.push(query) };
  await visitDirections({ path: 'in.csv', bytes: Buffer.from(content) }, visitor);
  return queries;
}

beforeAll(() => {
  const night = packagePath('data/simulated/cyg-a_2000-04-04.csv');
  succeed('calibrate', night, '--antenna', 'irkutsk-isr', '--out', 'night', '--no-report');
});

test('rows come back as written, and those beyond the data are empty and counted', () => {
  const rows = [`"a, ""b""\nc",${PEAK}`, 'horizon, 0.0 ,0,157.357', 'far,216.6,75.66,1420'];
  const { status, stdout, stderr } = respond(`name,${HEADER}\n${rows.join('\n')}`);
  expect(status).toBe(0);
  expect(stdout.replace(/,(1|0\.9[89]\d*)\n/, ',PEAK\n')).toBe(
    `name,${HEADER},power\n${rows[0]},PEAK\n${rows[1]},\n${rows[2]},\n`,
  );
  expect(stderr).toMatch(/2 of 3 rows, the first on line 4.*1 in frequency, 1 in direction/);
});

test("a spreadsheet's export keeps its semicolons and decimal commas", () => {
  const { stdout } = respond('\ufeffAzimuth_deg;"elevation_deg";frequency_mhz\r\n216,6;75,66;157,4\r\n\r\n');
  expect(stdout).toMatch(/^Azimuth_deg;"elevation_deg";frequency_mhz;power\n216,6;75,66;157,4;0,\d+\n$/);
});

test('--json gives numbers, text and null', () => {
  const { rows } = JSON.parse(respond(`id,${HEADER},feed\n007,${PEAK},\n008,${PEAK},reverse\n`, '--json').stdout);
  expect(rows).toMatchObject([
    { id: '007', azimuth_deg: 216.6, power: expect.closeTo(1, 1) },
    { feed: 'reverse', power: null },
  ]);
});

test.each([
  ['', /in\.csv: the file is empty/],
  [`${HEADER},power\n`, /in\.csv:1: there is a power column already/],
  ['azimuth_deg,elevation_deg\n', /no column frequency_mhz/],
  [`${HEADER},pointing_azimuth_deg\n`, /no column pointing_elevation_deg/],
  [`${HEADER},azimuth_deg\n`, /two columns/],
  [`${HEADER}\n\n1,,157\n`, /in\.csv:3: elevation_deg is ""/],
  [`${HEADER}\n#VALUE!,1,157\n`, /azimuth_deg is "#VALUE!"/],
  [`${HEADER}\n1,91,157\n`, /from -90 to 90/],
  [`${HEADER}\n1,2\n`, /this row has 2/],
  [`${HEADER}\n1,2,"3\n`, /in\.csv:2: a quoted cell/],
  [`${HEADER},feed\n${PEAK},back\n`, /feed is "back"/],
])('faulty directions %# are refused', async (content, message) => {
  await expect(queriesIn(content)).rejects.toThrow(message);
});

test.each([
  `# Targets\nTonight's list\n\n${HEADER}\n# the first\n90,45,157\n`,
  'Azimuth Deg;Elevation Deg;Frequency MHz\r\n90,0;45;157\r\n;;\r\n',
  `az,el,freq\nrad,deg,kHz\n${Math.PI / 2},45,157000`,
  '# Azimuth Deg  Elevation Deg  f [GHz]\n90 45 0.157\n',
  `name,${HEADER}\n#1,90,45,157\n`,
  `az,${HEADER}\n7,90,45,157\n`,
  tableToIPC(tableFromArrays({ azimuth: [90], elevation: [45], frequency_hz: [157e6] })),
])('directions in the form %# are read', async (content) => {
  expect(await queriesIn(content)).toEqual([{ azimuthDeg: 90, elevationDeg: 45, frequencyMhz: 157, feed: 1 }]);
});

test.each([
  ['nowhere', /not a result folder/],
  ['cut', /beam-model\.json: not valid JSON/],
  ['night', /absent\.csv: cannot read/],
])('the folder %s and an absent file exit with 2', (folder, message) => {
  write('cut/beam-model.json', '{"format": 1, ');
  expect(run('response', folder, 'absent.csv')).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

describeWithReferenceData('the response against a simulated truth', (reference) => {
  test('is within 0.016 rms', () => {
    const directions = readFileSync(reference('simulated/paper-night/directions.csv'), 'utf8');
    const { rows } = JSON.parse(respond(directions, '--json').stdout);
    const squares = rows.map(({ power, true_power }) => ((power ?? NaN) - true_power) ** 2);
    expect(Math.sqrt(squares.reduce((sum, square) => sum + square) / rows.length)).toBeLessThan(0.016);
  });
});
