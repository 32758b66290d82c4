import { FLAG } from '@driftbeam/core';
import { type Aim, beam, grid, noise, range, raster, readAndFlag, START_S, tableOf } from '../../test/scans';

const ANY = 255;
const observe = (aims: Aim[], peak = 3, flagOptions = {}) =>
  readAndFlag(
    tableOf(aims, (row) => 1 + peak * beam(aims[row])),
    {},
    flagOptions,
  );
const stand = (aim: Aim, rows: number): Aim[] => range(rows).map(() => aim);
/** The rows strictly between two places. */
const slew = (from: Aim, to: Aim, rows: number): Aim[] =>
  range(rows).map((row) => from.map((angle, axis) => angle + ((to[axis] - angle) * (row + 1)) / (rows + 1)) as Aim);

test.each([
  ['a fast raster', raster(8, true)],
  ['a coarse grid', grid(1, 2.5)],
  ['a grid of dwells', grid(4, 2.5)],
])('the Sun in %s is no fault', async (_, aims) => {
  const { rowsWith, warnings } = await observe(aims, 1000);
  expect([rowsWith(ANY), warnings]).toEqual([[], []]);
});

test('equal readings on the peak of a grid are no saturation, but a flat top is', async () => {
  const aims = grid(4);
  const withTop = (top: (row: number, power: number) => number) =>
    readAndFlag(
      tableOf(aims, (row) => top(row, 1 + 1000 * beam(aims[row]) + 0.01 * noise(row)) - 0.01 * noise(row)).replace(
        /(\.\d{6})\d+/g,
        '$1',
      ),
    );
  const dwell = await withTop((_, power) => (power > 1000 ? 1001.0000005 : power));
  const clipped = await withTop((_, power) => Math.min(power, 400.0000005));
  expect([dwell.counts.saturated, clipped.counts.saturated]).toEqual([undefined, 20]);
});

test('a spike within a dwell is still found', async () => {
  const aims = grid(12);
  const { rowsWith } = await readAndFlag(tableOf(aims, (row) => 1 + beam(aims[row]) + (row === 18 ? 5 : 0)));
  expect(rowsWith(ANY)).toEqual([18]);
});

test.each([
  [0, { throw_deg: 0.3 }],
  [-0.2, { throw_deg: 0.3 }],
  [0.2, {}],
])('both lobes of a switched pair on a baseline of %d are kept', async (baseline, options) => {
  const power = (row: number) => baseline + beam([180 + (row - 600) / 10, 0]) - beam([180 + (row - 400) / 10, 0]);
  const { rowsWith, recording } = await readAndFlag(tableOf(stand([180, 0], 1000), power), options);
  expect([rowsWith(ANY), recording.throw_deg]).toEqual([[], options.throw_deg ?? NaN]);
});

describe('the pointing tells', () => {
  const PARK: Aim = [100, 80];
  const scan = raster(30, true);

  test('a park before a raster, with its slew, and one after it', async () => {
    const aims = [...stand(PARK, 600), ...slew(PARK, scan[0], 20), ...scan, ...stand(PARK, 5)];
    const { rowsWith, counts, warnings } = await observe(aims);
    expect(rowsWith(FLAG.off_scan)).toEqual([...range(620), ...range(5).map((row) => 1010 + row)]);
    expect([counts, warnings]).toEqual([{ off_scan: 625 }, []]);
    expect((await observe(aims, 3, { find_off_scan: false })).counts).toEqual({});
  });

  test('the slew between two drifts, though it crosses the source', async () => {
    const aims = [...stand([180, 0], 300), ...slew([180, 0], [186, 0], 10), ...stand([186, 0], 300)];
    const sourceDeg = (row: number) => 177 + row / 50;
    const { rowsWith } = await readAndFlag(tableOf(aims, (row) => 1 + beam([180 + aims[row][0] - sourceDeg(row), 0])));
    expect(rowsWith(ANY)).toEqual(range(10).map((row) => 300 + row));
  });

  test.each([
    ['one cut between two rests', [...stand([150, 0], 200), ...slew([150, 0], [210, 0], 100), ...stand([210, 0], 200)]],
    ['a grid of wide steps', grid(3, 25)],
    ['a wide raster', raster(30, true).map(([azimuth, elevation]): Aim => [180 + 5 * (azimuth - 180), elevation])],
  ])('nothing in %s', async (_, aims) => {
    expect((await observe(aims)).rowsWith(ANY)).toEqual([]);
  });
});

describe('a status column', () => {
  const withStatus = (words: string[]) =>
    readAndFlag(
      'time,frequency_mhz,power,Mode\n' +
        words.map((word, row) => `${START_S + row},1420,${row + 1},${word}\n`).join(''),
    );

  test('flags what is not the observation', async () => {
    const words = ['PARKED', 'Slewing', 'scan', 'scan', 'scan_turnaround', 'noise_cal', 'cal-off', '', 'local'];
    expect((await withStatus(words)).rowsWith(FLAG.off_scan)).toEqual([0, 1, 4, 5]);
  });

  test('keeps a drift of a parked antenna, and says so', async () => {
    const { rowsWith, warnings } = await withStatus(['slewing', 'parked', 'parked', 'parked']);
    expect([rowsWith(FLAG.off_scan), warnings]).toEqual([[0], ['status-ignored']]);
  });

  test('of unknown words is named as not read', async () => {
    expect((await withStatus(['1', '4'])).warnings).toEqual(['unused-columns']);
  });
});
