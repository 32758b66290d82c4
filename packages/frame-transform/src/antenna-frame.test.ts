import { ANGLES, InputError, loadAntenna, readRows, runStage, tableOfRows, TRACKS } from '@driftbeam/core';
import { antennaFrameStage } from './antenna-frame';

const reading = { pass: 'p', time_unix_s: 5, frequency_mhz: 150, power: 2, flag: 2, feed: -1 };
const dish = { name: 'dish', kind: 'pointed', site: { latitude_deg: 50, longitude_deg: 0 } };
const south = { azimuth_deg: 180, elevation_deg: 40 };

async function anglesOf(value: unknown, positions: { azimuth_deg: number; elevation_deg: number }[]) {
  const antenna = antennaFrameStage.antenna?.(loadAntenna({ value, locate: () => ({}) }, '.'));
  const tracks = [
    tableOfRows(
      TRACKS,
      positions.map((position) => ({ ...reading, ...position })),
    ),
  ];
  return readRows(ANGLES, (await runStage<unknown, unknown>(antennaFrameStage, { tracks }, {}, { antenna })).angles);
}

const near = (cross: number, scan: number) => ({
  ...reading,
  cross_deg: expect.closeTo(cross, 3),
  scan_deg: expect.closeTo(scan, 3),
});

test("the radar's normal, the zenith and the south end of its long axis", async () => {
  const directions = [
    [263, 80],
    [0, 90],
    [173, 0.0001],
  ].map(([azimuth_deg, elevation_deg]) => ({ azimuth_deg, elevation_deg }));
  expect(await anglesOf('irkutsk-isr', directions)).toEqual([near(0, 0), near(10, 0), near(10, 90)]);
});

test('looking south, lower is south on the sky, and a larger azimuth is west', async () => {
  const positions = [
    { ...south, elevation_deg: 39 },
    { ...south, azimuth_deg: 180.1 },
  ];
  const along = 0.1 * Math.cos((40 * Math.PI) / 180);
  expect(await anglesOf({ ...dish, pointing: south }, positions)).toEqual([near(0, 1), near(-along, 0)]);
  expect(await anglesOf({ ...dish, pointing: south, mount: 'alt-az' }, positions)).toEqual([
    near(0, 1),
    near(along, 0),
  ]);
});

test('recorded pointing comes first, and the constant fills its gaps', async () => {
  const positions = [42, NaN].map((elevation) => ({
    ...south,
    pointing_azimuth_deg: 180,
    pointing_elevation_deg: elevation,
  }));
  expect(await anglesOf({ ...dish, pointing: south }, positions)).toEqual([near(0, 2), near(0, 0)]);
  await expect(anglesOf(dish, positions)).rejects.toThrow(InputError);
});

test('a recording with no pass gives no angles', async () => {
  expect(await anglesOf(dish, [])).toEqual([]);
});
