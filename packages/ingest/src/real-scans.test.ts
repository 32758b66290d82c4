import { readFileSync } from 'node:fs';
import { FLAG } from '@driftbeam/core';
import { describeWithReferenceData } from '@driftbeam/core/test/reference-data';
import { range, readAndFlag } from '../test/scans';

describeWithReferenceData('real scans', (reference) => {
  const read = (path: string) => readAndFlag(readFileSync(reference('cases/real', path)));

  test('the Small Radio Telescope loses the rows before it reached the Sun', async () => {
    const { rowsWith, power, warnings, pointing_azimuth_deg } = await read('srt-stepped-scan/sun_azimuth.rad');
    // Two later rows lie alone between two dwells, and pass for slews.
    const off = [...range(7), 28, 65];
    expect([rowsWith(FLAG.off_scan), rowsWith(255), warnings]).toEqual([off, off, []]);
    expect([pointing_azimuth_deg[9], Math.round(power[9] / 10)]).toEqual([16.6, 64]);
  });

  test("HartRAO's switched horns keep both lobes in both polarisations", async () => {
    const { rowsWith, receiver, recording } = await read('hartrao-dual-beam/hydra-a_8280.fits');
    expect([rowsWith(255), receiver.values]).toEqual([[], ['Count1', 'Count2']]);
    expect(recording).toMatchObject({ throw_deg: 0.254, samples: 2 * 3 * 1788 });
  });

  test("the cloud radar's rows are 0.3 s apart", async () => {
    const { rowsWith, time_unix_s } = await read('cloud-radar-raster/scan.csv');
    const stepsS = range(450).map((row) => time_unix_s[row + 11] - time_unix_s[row + 10]);
    expect([rowsWith(255), stepsS.filter((stepS) => Math.abs(stepS - 0.3) > 0.03)]).toEqual([[], []]);
  });

  test('a map of 25 rows keeps them all', async () => {
    const { rowsWith, warnings } = await read('sun-25-points/map.csv');
    expect([rowsWith(255), warnings]).toEqual([[], []]);
  });
});
