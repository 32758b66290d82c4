import { antennaSchema } from '@driftbeam/core';
import { parse } from 'yaml';
import { calibrationOf, madeUpRows, pointed, scanned } from '../../test/made-up-result';
import { calibratedAntenna } from './calibrated-antenna';

async function calibrated(antenna, figures = {}, rows = madeUpRows()) {
  for (const row of rows.figures) row.value = figures[row.name] ?? row.value;
  const text = calibratedAntenna(antenna, await calibrationOf(rows, antenna));
  return { text, ...antennaSchema.parse(parse(text)) };
}

const OFFSETS = { cross_offset_deg: 0.1, scan_offset_deg: 0.2 };

// Facing south at 60°, 0.1° on the sky is 0.2° of azimuth; east is the smaller azimuth, and south is down.
test.each([
  ['equatorial', 179.8],
  ['alt-az', 180.2],
])('the pointing of an %s mount moves to the beam', async (mount, azimuthDeg) => {
  const { pointing } = await calibrated(
    { ...pointed, mount, pointing: { azimuth_deg: 180, elevation_deg: 60 } },
    OFFSETS,
  );
  expect(pointing).toEqual({ azimuth_deg: expect.closeTo(azimuthDeg, 2), elevation_deg: expect.closeTo(59.8, 2) });
});

test('an alt-az mount at the zenith keeps its pointing, and says why', async () => {
  const pointing = { azimuth_deg: 0, elevation_deg: 90 };
  expect(await calibrated({ ...pointed, mount: 'alt-az', pointing }, OFFSETS)).toMatchObject({
    pointing,
    text: expect.stringContaining('Not corrected'),
  });
});

test('an unmeasured width is not made up', async () => {
  const figures = { scan_width_deg: NaN };
  expect((await calibrated(pointed, figures)).nominal_beam).toBeUndefined();
  const described = { ...pointed, nominal_beam: { scan_width_deg: 3, cross_width_deg: 9 } };
  expect((await calibrated(described, figures)).nominal_beam).toEqual({ scan_width_deg: 3, cross_width_deg: 10.31 });
});

test("a measured turn is taken, the channels are named, and a source's name stays in its comment", async () => {
  const rows = madeUpRows('a\ntilt_deg: 3');
  Object.assign(rows.solution[0], { turn_deg: 7.25, turn_sigma_deg: 0.003 });
  expect(await calibrated(scanned, {}, rows)).toMatchObject({
    turn_deg: 7.25,
    tilt_deg: 10,
    text: expect.stringContaining('measured over 154.75 to 155.25 MHz'),
  });
});
