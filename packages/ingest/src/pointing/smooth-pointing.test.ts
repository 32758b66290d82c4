import { type Aim, beam, grid, raster, readAndFlag, tableOf } from '../../test/scans';

async function read(truth: Aim[], logged: Aim[], options = {}, peak = 3) {
  const samples = await readAndFlag(
    tableOf(logged, (row) => 1 + peak * beam(truth[row])),
    options,
  );
  const errorsDeg = truth.flatMap(([azimuth, elevation], row) => {
    const across = (samples.pointing_azimuth_deg[row] - azimuth + 540) % 360;
    return samples.flag[row] ? [] : Math.hypot(across - 180, samples.pointing_elevation_deg[row] - elevation);
  });
  return {
    ...samples,
    kept: errorsDeg.length,
    worstDeg: Math.max(...errorsDeg),
    rmsDeg: Math.hypot(...errorsDeg) / Math.sqrt(errorsDeg.length),
  };
}

const polled = (truth: Aim[], every: number) => truth.map((_, row) => truth[row - (row % every)]);

test.each([
  ['one-way', 4, false],
  ['one-way', 2, false],
  ['zigzag', 5, true],
])('a %s raster polled at every %d rows is placed, but for its turns', async (_, every, zigzag) => {
  const truth = raster(63, zigzag);
  const { kept, worstDeg, rmsDeg, warnings } = await read(truth, polled(truth, every));
  expect(kept).toBeGreaterThanOrEqual(truth.length - 13 * (every - 1));
  expect([rmsDeg < 1e-6, worstDeg < 1e-6, warnings]).toEqual([true, true, ['pointing-smoothed']]);
});

test('polls that fall between the rows are placed to a fraction of a row', async () => {
  const truth = raster(63, false);
  const fine = raster(630, false);
  const logged = truth.map((_, row) => fine[10 * row - ((10 * row) % 37)]);
  expect((await read(truth, logged)).rmsDeg).toBeLessThan(0.25 * (12 / 63));
});

test.each([
  [0.5, true],
  [0.5, false],
  [0.352, true],
  [1, false],
])('an encoder of %d° is straightened along the lines (zigzag: %s)', async (countDeg, zigzag) => {
  const count = (angle: number) => Number((countDeg * Math.round(angle / countDeg)).toFixed(3));
  const truth = raster(63, zigzag).map(([azimuth, elevation]): Aim => [azimuth, count(elevation)]);
  const { kept, rmsDeg, worstDeg } = await read(
    truth,
    truth.map(([azimuth, elevation]) => [count(azimuth), elevation]),
  );
  expect(kept).toBe(truth.length);
  expect(rmsDeg).toBeLessThan(0.15 * countDeg);
  expect(worstDeg).toBeLessThan(0.6 * countDeg);
});

test('a sweep through north is smoothed like any other', async () => {
  const truth = raster(63, false);
  const turn = ([azimuth, elevation]: Aim): Aim => [(azimuth + 180) % 360, elevation];
  const samples = await readAndFlag(tableOf(polled(truth, 3).map(turn), (row) => 1 + beam(truth[row])));
  for (const row of [31, 32, 34]) expect((samples.pointing_azimuth_deg[row] + 180) % 360).toBeCloseTo(truth[row][0], 6);
});

test.each([2, 4, 30])('a grid with %d readings at each point is left alone, even with no pause', async (readings) => {
  const { worstDeg, warnings, kept } = await read(grid(readings), grid(readings));
  expect([worstDeg, warnings, kept]).toEqual([0, [], 49 * readings]);
});

test('a drift whose read-out fails now and then loses those rows, and is not smoothed', async () => {
  const logged = grid(12).map((_, row): Aim => (row % 40 === 39 ? [-1, -1] : [180, 60]));
  const samples = await readAndFlag(tableOf(logged, (row) => 1 + beam([177 + row / 100, 0])));
  expect([...samples.pointing_elevation_deg]).toEqual(logged.map((aim) => (aim[1] < 0 ? NaN : aim[1])));
  expect(JSON.stringify(samples.warnings)).not.toMatch(/smooth/);
});

test('the option settles it either way', async () => {
  const truth = raster(64, false);
  const logged = polled(truth, 4);
  expect((await read(truth, logged, { smooth_pointing: false })).worstDeg).toBeCloseTo(0.5625, 6);
  expect((await read(truth, logged, {}, 0)).worstDeg).toBeCloseTo(0.5625, 6);
  expect((await read(truth, logged, { smooth_pointing: true }, 0)).worstDeg).toBeCloseTo(0, 6);
});
