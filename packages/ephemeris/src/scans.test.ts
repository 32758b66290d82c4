import {
  FLAG,
  loadSources,
  makeTable,
  PASSES,
  readColumns,
  readRows,
  RECORDINGS,
  runStage,
  SAMPLES,
  SkyPath,
  tableOfRows,
} from '@driftbeam/core';
import { antennaOf, findPasses, recording, unixS } from '../test/recordings';
import { ephemerisStage } from './ephemeris-stage';

const site = { latitude_deg: 48.5, longitude_deg: 11, height_m: 400 };
const START_S = unixS('2025-03-10T11:00:00Z');
const sun = new SkyPath(loadSources('sun', '.')[0], { site, refractivity: 0, ut1MinusUtcS: 0 });
const dishOf = (widthDeg?: number) =>
  antennaOf({
    ...{ name: 'dish', kind: 'pointed', site, refractivity: 0 },
    ...(widthDeg && { nominal_beam: { scan_width_deg: widthDeg, cross_width_deg: widthDeg } }),
  });

/** Seconds from the start, the moment at which the Sun was aimed at, and the offsets from it in degrees. */
type Step = [atS: number, aimedS: number, azimuthDeg: number, elevationDeg: number];
const steps = (length: number, step: (row: number) => Step) => Array.from({ length }, (_, row) => step(row));

function recordingOf(rows: Step[]) {
  const { azimuth_deg, elevation_deg } = sun.positions(Float64Array.from(rows, ([, aimedS]) => START_S + aimedS));
  return recording(
    rows.map(([atS]) => START_S + atS),
    [1420],
    { pointing: (_, row) => [azimuth_deg[row] + rows[row][2], elevation_deg[row] + rows[row][3]] },
  );
}

const sizesOf = async (samples, widthDeg?: number) =>
  (await findPasses(dishOf(widthDeg), [samples])).passes.map((pass) => pass.samples);

const SCANS: Record<string, Step[]> = {
  'one-way raster with pauses': steps(900, (row) => {
    const [line, atS] = [Math.floor(row / 100), row + 60 * Math.floor(row / 100)];
    return [atS, atS, (row % 100) / 5 - 10, line / 2 - 2];
  }),
  zigzag: steps(900, (row) => [row, row, Math.abs((row % 200) - 100) / 5 - 10, row / 200 - 2]),
  cross: steps(200, (row) => (row < 100 ? [row, row, row / 25 - 2, 0] : [row + 200, row + 200, 0, row / 25 - 6])),
  'stepped grid': steps(250, (row) => {
    const point = Math.floor(row / 10);
    return [row + 30 * point, 40 * point, (point % 5) - 2, Math.floor(point / 5) - 2];
  }),
};

describe.each([0.5, undefined])('with a stated width of %s', (widthDeg) => {
  test.each(Object.entries(SCANS))('a %s is one pass with all its rows', async (_, rows) => {
    expect(await sizesOf(recordingOf(rows), widthDeg)).toEqual([rows.length]);
  });

  const drifts = steps(900, (row) => [row, 300 * Math.floor(row / 300) + 150, 0, Math.floor(row / 300) / 4]);

  test('three drifts are three passes', async () => {
    expect(await sizesOf(recordingOf(drifts), widthDeg)).toEqual([300, 300, 300]);
  });

  test('rows that are flagged as slewing make no pass of their own', async () => {
    const slewing = (row: number) => row % 300 >= 295;
    const rows = drifts.map((step, row): Step => (slewing(row) ? [row, row, (row % 300) / 5 - 59, 0] : step));
    const samples = readColumns(SAMPLES, recordingOf(rows));
    const flag = samples.flag.map((_, row) => (slewing(row) ? FLAG.off_scan : 0));
    expect(await sizesOf(makeTable(SAMPLES, { ...samples, flag }), widthDeg)).toEqual([295, 295, 295]);
  });
});

test('two rasters an hour apart are two passes', async () => {
  const later = SCANS.zigzag.map(([atS, , ...offsets]): Step => [atS + 4500, atS + 4500, ...offsets]);
  expect(await sizesOf(recordingOf([...SCANS.zigzag, ...later]), 1)).toEqual([900, 900]);
});

test("a pass carries the Sun's disc, and its recording's throw if that is known", async () => {
  const samples = [recordingOf(SCANS.cross)];
  const about = { format: 'CSV', time_basis: '', samples: 200, channels: 1, start_unix_s: 0, end_unix_s: 1 };
  const recordings = [tableOfRows(RECORDINGS, [{ recording: 'night.csv', ...about, throw_deg: 0.25 }])];
  const setting = { antenna: ephemerisStage.antenna(dishOf(1)) };
  const { passes } = await runStage(ephemerisStage, { samples, recordings }, ephemerisStage.options.parse({}), setting);
  expect(readRows(PASSES, passes)).toMatchObject([{ throw_deg: 0.25, source_disc_deg: expect.closeTo(0.652, 3) }]);
  expect((await findPasses(dishOf(1), samples)).passes[0].throw_deg).toBeNaN();
});
