import { azelToLocal, localToAntenna, pointedAxes } from '@driftbeam/core';
import { dishRows, roundBeam } from '../../test/made-up-dish';
import { inputsOf, pointed } from '../../test/made-up-result';
import { buildCalibration } from '../calibration/calibration';
import { beamfitsOf } from './beamfits';

function fileOf(antenna, rows = dishRows()) {
  const inputs = inputsOf(rows);
  return beamfitsOf(inputs, buildCalibration(inputs, antenna), antenna, { band: rows.solution[0], frequencyMhz: 155 });
}

/** Every 97th pixel, with its compass azimuth and its elevation. */
function pixelsOf(file) {
  const bytes = Buffer.from(file);
  const header = bytes.toString('ascii', 0, 5760);
  const card = (name) => parseFloat(header.slice(header.indexOf(`${name.padEnd(8)}=`) + 10));
  const start = 2880 * Math.ceil((header.indexOf('END     ') + 1) / 2880);
  const angle = (axis, index) => card(`CRVAL${axis}`) + card(`CDELT${axis}`) * (index + 1 - card(`CRPIX${axis}`));
  expect([card('BITPIX'), card('CRVAL3')]).toEqual([-32, 155e6]);
  const width = card('NAXIS1');
  return Array.from({ length: Math.floor((width * card('NAXIS2')) / 97) }, (_, i) => ({
    azimuthDeg: 90 - angle(1, (97 * i) % width),
    elevationDeg: 90 - angle(2, Math.floor((97 * i) / width)),
    power: bytes.readFloatBE(start + 4 * 97 * i),
  }));
}

test.each([
  ['in the south-west', 'equatorial', { azimuth_deg: 230, elevation_deg: 35 }],
  ['due east, where the azimuth starts', 'alt-az', { azimuth_deg: 90, elevation_deg: 50 }],
  ['tipped up to the zenith, if the antenna moves', 'alt-az', undefined],
])('a beam that is off its boresight lies %s', (_, mount, pointing) => {
  const { azimuth_deg, elevation_deg } = pointing ?? { azimuth_deg: 180, elevation_deg: 90 };
  const axes = pointedAxes(azimuth_deg, elevation_deg, mount, 50);
  const pixels = pixelsOf(fileOf({ ...pointed, mount, pointing }));
  const misses = pixels.map(({ azimuthDeg, elevationDeg, power }) => {
    const { crossDeg, scanDeg } = localToAntenna(azelToLocal(azimuthDeg, elevationDeg), axes);
    return Math.abs(power - roundBeam(crossDeg, scanDeg));
  });
  expect(Math.max(...pixels.map(({ power }) => power))).toBeGreaterThan(0.6);
  expect(Math.max(...misses)).toBeLessThan(0.002);
});

test('one drift gives no file', () => {
  const rows = dishRows();
  for (const row of rows.shape) if (row.axis === 'scan') row.form = 'unmeasured';
  expect(fileOf(pointed, rows)).toBeUndefined();
});
