import { skyFrameRow } from '@driftbeam/beam-model';
import { antennaToLocal, localToAzel, pointedAxes } from '@driftbeam/core';
import fc from 'fast-check';
import { correctionAt } from './pointing-correction';

const beamOf = (crossDeg, scanDeg) => ({
  cross_offset_deg: { value: crossDeg, sigma: 0.003 },
  scan_offset_deg: { value: scanDeg, sigma: 0.004 },
  cross_width_deg: { value: 2 },
  scan_width_deg: { value: 2 },
});

const frameAt = (azimuthDeg, elevationDeg, mount, latitude_deg = 50) =>
  skyFrameRow({ latitude_deg }, pointedAxes(azimuthDeg, elevationDeg, mount, latitude_deg));

test('a beam to the right and too low is corrected to the left and upwards', () => {
  const { azimuth, crossElevation, elevation } = correctionAt(beamOf(0.03, 0.02), frameAt(100, 60, 'alt-az'));
  expect(azimuth).toEqual({ value: expect.closeTo(-0.06, 3), sigma: expect.closeTo(0.006, 6) });
  expect(crossElevation.value).toBeCloseTo(-0.03, 6);
  expect(elevation).toEqual({ value: expect.closeTo(0.02, 3), sigma: expect.closeTo(0.004, 6) });
});

test('on either mount and in either hemisphere, the beam plus the correction is the boresight', () => {
  const between = (min, max) => fc.integer({ min, max });
  const places = [between(1, 359), between(5, 80), fc.constantFrom('alt-az', 'equatorial'), between(-80, 80)];
  const holds = fc.property(...places, between(-50, 50), between(-50, 50), (az, el, mount, latitude, cross, scan) => {
    const beam = localToAzel(antennaToLocal(cross / 100, scan / 100, pointedAxes(az, el, mount, latitude)));
    const { at, azimuth, elevation } = correctionAt(beamOf(cross / 100, scan / 100), frameAt(az, el, mount, latitude));
    const turns = (beam.azimuth_deg + azimuth.value - az) / 360;
    expect(360 * (turns - Math.round(turns))).toBeCloseTo(0, 3);
    expect([beam.elevation_deg + elevation.value, at.azimuthDeg, at.elevationDeg]).toEqual(
      [el, az, el].map((angle) => expect.closeTo(angle, 3)),
    );
  });
  fc.assert(holds, { seed: 1 });
});

test('what rests on an unmeasured axis, or lies at the zenith, is withheld', () => {
  const given = (...args) => Object.entries(correctionAt(...args)).flatMap(([name, value]) => (value ? name : []));
  expect(given(beamOf(0.1, null), frameAt(180, 40, 'equatorial'))).toEqual(['at', 'azimuth', 'crossElevation']);
  expect(given(beamOf(0.1, null), frameAt(120, 40, 'equatorial'))).toEqual(['at']);
  expect(given(beamOf(0.1, 0.1), frameAt(180, 89.5, 'alt-az'))).toEqual(['at']);
});
