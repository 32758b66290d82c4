import fc from 'fast-check';
import type { ScannedGeometry } from '../config/antenna';
import { loadAntenna } from '../config/load-antenna';
import { loadSources } from '../config/source-catalogue';
import { azelToLocal, localToAntenna, pointedAxes, scannedAxes } from './frames';
import { nominalKStr, scanAngleDeg } from './scan-equation';
import { scheduleDrifts, type ScheduledPass, scheduleFanPass } from './schedule';
import { SkyPath } from './sky-path';
import { antennaToLocal, localToAzel } from './transits';

const antenna = loadAntenna({ value: 'irkutsk-isr', locate: () => ({}) }, '.') as ScannedGeometry;
const pathOf = (name: string) => new SkyPath(loadSources(name, '.')[0], { ...antenna, ut1MinusUtcS: 0 });
const midnight = Date.parse('2000-04-04') / 1000;
const fan = {
  lawDeg: (f: number) => scanAngleDeg(antenna.scan_law, nominalKStr(antenna.scan_law), f),
  feed: 1,
  channels: 22,
  rasterMhz: 1 / 64,
  scanWidthDeg: 0.45,
  crossWidthDeg: 10,
} as const;

test.each([
  ['cyg-a', '01:00:48', 157.357],
  ['cas-a', '05:04:47', 150.46],
  ['tau-a', '10:11:32', 161.933],
])("%s crosses at ERFA's %s, among its channels", (name, time, frequencyMhz) => {
  const pass = scheduleFanPass(antenna, pathOf(name), midnight, fan) as ScheduledPass;
  expect(Math.abs(pass.transit_unix_s - Date.parse(`2000-04-04T${time}Z`) / 1000)).toBeLessThan(2);
  expect(new Set(pass.frequencies_mhz).size).toBe(22);
  expect(pass.frequencies_mhz[0]).toBeLessThan(frequencyMhz);
  expect(pass.frequencies_mhz[21]).toBeGreaterThan(frequencyMhz);
});

test('a source beyond the band has no pass', () => {
  expect(scheduleFanPass(antenna, pathOf('hyd-a'), midnight, fan)).toBeUndefined();
  expect(scheduleFanPass(antenna, pathOf('tau-a'), midnight, { ...fan, feed: -1 })).toBeUndefined();
});

test('each drift passes the boresight at its offset', () => {
  const path = pathOf('tau-a');
  const drifts = scheduleDrifts({ site: antenna.site }, path, midnight, {
    scanWidthDeg: 0.4,
    crossWidthDeg: 0.4,
    referenceMhz: 1420,
    frequenciesMhz: [1420],
    offsetsWidths: [0.5, -1],
  });
  const angles = drifts.map(({ pointing, transit_unix_s }) =>
    localToAntenna(
      path.at(transit_unix_s),
      pointedAxes(pointing?.azimuth_deg ?? NaN, pointing?.elevation_deg ?? NaN, 'equatorial', 52.875),
    ),
  );
  expect(angles).toEqual(
    [0.2, -0.4].map((deg) => ({ crossDeg: expect.closeTo(0, 6), scanDeg: expect.closeTo(deg, 6) })),
  );
});

test('antenna angles survive the way to azimuth and elevation and back', () => {
  const angle = fc.double({ min: -80, max: 80, noNaN: true });
  fc.assert(
    fc.property(angle, angle, angle, (crossDeg, scanDeg, turnDeg) => {
      const axes = scannedAxes(turnDeg, 10);
      const { azimuth_deg, elevation_deg } = localToAzel(antennaToLocal(crossDeg, scanDeg, axes));
      expect(localToAntenna(azelToLocal(azimuth_deg, elevation_deg), axes)).toEqual({
        crossDeg: expect.closeTo(crossDeg, 8),
        scanDeg: expect.closeTo(scanDeg, 8),
      });
    }),
    { seed: 1 },
  );
});
