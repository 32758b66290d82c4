import { scratch } from '../test/command';

// Cygnus A passes over this site at 08:03:19 on 2025-03-10, at 0.003166° a second.
const [TRANSIT_S, DEG_PER_S] = [Date.parse('2025-03-10T08:03:19Z') / 1000, 0.003166];
const dish = (elevation = 82.2975, azimuth = 180) => `name: dish
kind: pointed
site: { latitude_deg: 48.5, longitude_deg: 11 }
refractivity: 0
pointing: { azimuth_deg: ${azimuth}, elevation_deg: ${elevation} }
nominal_beam: { scan_width_deg: 2, cross_width_deg: 2 }
ratings: { max_cross_width_deg: 3.5 }
`;
const gaussian = (angleDeg, widthDeg = 2) => 2 ** (-4 * (angleDeg / widthDeg) ** 2);

/** `reading` gets the source's angle, and a factor of noise. */
function recording(reading, digits = 9) {
  let state = 7;
  const noise = () => 1 + 0.004 * ((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647 - 0.5);
  const rows = Array.from({ length: 500 }, (_, i) => 10 * (i - 250)).map(
    (s) => `${TRANSIT_S + s},1420,${reading(s * DEG_PER_S, noise()).toPrecision(digits)}`,
  );
  return `time,frequency_mhz,power\n${rows.join('\n')}\n`;
}
const sound = (angleDeg, noise) => (1 + gaussian(angleDeg)) * noise;

function calibrate(reading, { antenna = dish(), args = [], folder = scratch() } = {}) {
  const files = [folder.write('r.csv', recording(reading)), ...args, '--antenna', folder.write('dish.yaml', antenna)];
  const { status, stderr } = folder.run('calibrate', ...files, '--out', 'out');
  const result = status === 0 ? folder.readJson('out/calibration.json') : undefined;
  return { folder, stderr, result, codes: result?.warnings.map(({ code }) => code) };
}
const quick = { args: ['--no-report'] };

test('the same recording in another unit counts once, and meets its specification', () => {
  const folder = scratch();
  const once = calibrate(sound, quick);
  const copy = folder.write(
    'copy.csv',
    recording((angleDeg, noise) => 1000 * sound(angleDeg, noise), 6),
  );
  const twice = calibrate(sound, { folder, args: [copy, '--no-report'] });
  expect([once.codes, twice.codes]).toEqual([[], ['duplicate-recording']]);
  expect(twice.result.passes).toMatchObject([{ samples_used: 500 }]);
  expect(once.result.ratings).toMatchObject([{ verdict: 'met' }]);
});

test('a second source on the flank widens the error bar over the truth, and the report is in doubt', () => {
  const { result, codes, folder } = calibrate(
    (angleDeg, noise) => sound(angleDeg, noise) + 0.12 * gaussian(angleDeg - 1, 0.5),
  );
  const { value, sigma } = result.beam.cross_width_deg;
  expect(codes).toContain('poor-fit');
  expect(Math.abs(value - 2)).toBeLessThan(2 * sigma);
  expect(result.ratings).toMatchObject([{ verdict: 'undecided' }]);
  expect(folder.read('out/report.html')).toContain('In doubt');
  expect(folder.read('out/figures/power-1.svg')).toContain('Suspect: poor fit');
});

test.each([
  ['power_unit=dB', (power) => 35 + 10 * Math.log10(power)],
  ['power_unit=amplitude', (power) => 300 * Math.sqrt(power)],
])('readings on another scale are named by %s, which then gives the width', (option, scale) => {
  const reading = (angleDeg, noise) => scale((1 + 9 * gaussian(angleDeg)) * noise);
  expect(calibrate(reading, quick).stderr).toContain(`--set ingest.${option}`);
  const { result, codes } = calibrate(reading, { args: ['--no-report', '--set', `ingest.${option}`] });
  expect([result.beam.cross_width_deg.value, codes]).toEqual([expect.closeTo(2, 1), []]);
});

test.each([
  ['falling', (...given) => 5 - sound(...given), () => quick],
  ['radians', sound, () => ({ antenna: dish(1.43636, 3.14159) })],
  [
    'right ascension in hours',
    sound,
    (folder) => ({
      folder,
      args: ['--source', folder.write('s.yaml', 'name: mine\nra_deg: 19.9912\ndec_deg: 40.734')],
    }),
  ],
])('a miss is put down to "%s", and not to a time zone', (words, reading, setting) => {
  const { stderr } = calibrate(reading, setting(scratch()));
  expect(stderr).toContain(words);
  expect(stderr).not.toContain('time_zone');
});
