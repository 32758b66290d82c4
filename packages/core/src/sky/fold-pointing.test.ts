import { antennaSchema } from '../config/antenna';

test.each([
  [10, 100, { azimuth_deg: 190, elevation_deg: 80 }],
  [270, 135, { azimuth_deg: 90, elevation_deg: 45 }],
  [10, 90, { azimuth_deg: 10, elevation_deg: 90 }],
])('an antenna at azimuth %d and elevation %d', (azimuth_deg, elevation_deg, pointing) => {
  const site = { latitude_deg: 48, longitude_deg: 11 };
  const written = { kind: 'pointed', name: 'dish', site, pointing: { azimuth_deg, elevation_deg } };
  expect(antennaSchema.parse(written)).toMatchObject({ pointing });
});
