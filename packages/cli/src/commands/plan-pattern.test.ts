import { scratch } from '../../test/command';

const DISH =
  'name: dish\nkind: pointed\nmount: alt-az\nrefractivity: 0\nsite: { latitude_deg: 52, longitude_deg: 7 }\n' +
  'reference_frequency_mhz: 1420\nnominal_beam: { scan_width_deg: 1, cross_width_deg: 1 }\n';
const PLAN = ['plan', '--antenna', 'dish.yaml', '--date', '2025-01-01'];

function folderWith(antenna = DISH) {
  const folder = scratch();
  folder.write('dish.yaml', antenna);
  return folder;
}

interface Pointing {
  time_utc: string;
  azimuth_deg: number;
  elevation_deg: number;
  cross_deg: number;
  scan_deg: number;
}

test("a cross is commanded about ERFA's position, in each format", () => {
  const { succeed } = folderWith();
  const plan = [...PLAN, '--source', 'tau-a', '--pattern', 'cross'];
  const pointings: Pointing[] = JSON.parse(succeed(...plan, '--json').stdout).passes[0].pointings;
  // ERFA has the Crab culminate at 22:20:47.6 and 60.032°, and move by 0.00775° of azimuth a second.
  for (const { time_utc, azimuth_deg, elevation_deg, cross_deg, scan_deg } of pointings) {
    const azimuthDeg = 180 + (0.00775 * (Date.parse(time_utc) - Date.parse('2025-01-01T22:20:47.6Z'))) / 1000;
    if (cross_deg === 0) expect(elevation_deg - 60.032).toBeCloseTo(scan_deg, 2);
    expect((azimuthDeg - azimuth_deg) * Math.cos((60.032 * Math.PI) / 180)).toBeCloseTo(cross_deg, 1);
  }
  expect(Math.max(...pointings.map(({ scan_deg }) => scan_deg))).toBeCloseTo(2.8 + 4 / 60, 3);
  const [first] = pointings;
  const csv = succeed(...plan, '--csv')
    .stdout.trim()
    .split('\n');
  expect(csv).toHaveLength(pointings.length + 1);
  expect(csv[1]).toContain(`${first.time_utc},${first.azimuth_deg},${first.elevation_deg}`);
  expect(succeed(...plan).stdout).toContain(`${first.time_utc.slice(11, 23)}  ${first.azimuth_deg.toFixed(4)}`);
});

test('a planned grid is simulated as one file, at the pointings commanded', () => {
  const { succeed, run, write, read } = folderWith();
  const plan = JSON.parse(succeed(...PLAN, '--source', 'tau-a', '--pattern', 'grid', '--json').stdout);
  const simulate = ['simulate', '--plan', 'plan.json', '--out', 'sim', '--json'];
  write('plan.json', JSON.stringify(plan));
  const { files, samples } = JSON.parse(succeed(...simulate).stdout);
  expect([files.length, samples]).toEqual([1, 15 * 15 * 3]);
  const [header, ...rows] = read(files[0]).split('\n');
  expect(header).toBe('time,frequency_mhz,power,azimuth_deg,elevation_deg');
  const [time, , , azimuth, elevation] = rows[30].split(',');
  const tenth: Pointing = plan.passes[0].pointings[20];
  expect([Date.parse(time), +azimuth, +elevation]).toEqual([
    Date.parse(tenth.time_utc),
    tenth.azimuth_deg,
    tenth.elevation_deg,
  ]);

  plan.passes[0].pointings.reverse();
  write('plan.json', JSON.stringify(plan));
  expect(run(...simulate)).toMatchObject({ status: 2, stderr: expect.stringContaining('later than the one before') });
});

test('a raster waits until the source has left the zenith, and a low source is out of reach', () => {
  const { succeed } = folderWith(DISH.replace('52', '58.5'));
  const { passes, out_of_reach } = JSON.parse(
    succeed(...PLAN, '--source', 'cas-a', '--source', 'hyd-a', '--pattern', 'raster', '--scan-width-deg', '4', '--json')
      .stdout,
  );
  const highestDeg = Math.max(...passes[0].pointings.map(({ elevation_deg }: Pointing) => elevation_deg));
  expect(highestDeg).toBeLessThanOrEqual(85);
  expect(highestDeg).toBeGreaterThan(83);
  expect(out_of_reach).toMatchObject([{ source: 'hyd-a', reason: expect.stringContaining('needs 10° of elevation') }]);
});

test.each([
  ['dish.yaml', 'has a fixed pointing'],
  ['irkutsk-isr', 'is frequency-scanned'],
])('%s cannot do a raster', (antenna, cause) => {
  const { run } = folderWith(`${DISH}pointing: { azimuth_deg: 180, elevation_deg: 60 }`);
  expect(run('plan', '--antenna', antenna, '--date', '2025-01-01', '--pattern', 'raster')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});
