import { readFileSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { scratch } from '../test/command';

const recording = (name) => readFileSync(packagePath('data', 'simulated', name), 'utf8');
const inLocalTime = (text, hours) =>
  text.replace(/^\d{4}\S+?Z/gm, (stamp) => new Date(Date.parse(stamp) + hours * 3.6e6).toISOString().slice(0, 19));
const calibrate = (folder, text, ...args) =>
  folder.run('calibrate', folder.write('night.csv', text), '--no-report', ...args);

test.each([
  ['cyg-a_2000-04-04.csv', 8, '8 hours ahead of UTC, the peak is cyg-a'],
  ['cyg-a_2000-04-04.csv', 1, '1 hour ahead of UTC, the peak is cyg-a'],
  ['cyg-a_2000-04-04.csv', 4, '4 hours ahead of UTC, the peak is cyg-a'],
  ['cas-a_2025-10-14.csv', -1, '1 hour behind UTC, the peak is cas-a'],
  ['tau-a_2025-10-14.csv', -5, '5 hours behind UTC, the peak is tau-a'],
])('%s with stamps moved by %d hours exits with 3 and names the shift', (name, hours, hint) => {
  const { status, stderr } = calibrate(scratch(), inLocalTime(recording(name), hours), '--antenna', 'irkutsk-isr');
  expect([status, stderr]).toEqual([3, expect.stringContaining(hint)]);
});

test('the option that the message gives mends the recording', () => {
  const [folder, text] = [scratch(), inLocalTime(recording('cyg-a_2000-04-04.csv'), 8)];
  const remedy = /Try (--set) (\S+),/.exec(calibrate(folder, text, '--antenna', 'irkutsk-isr').stderr).slice(1);
  expect(calibrate(folder, text, '--antenna', 'irkutsk-isr', ...remedy).status).toBe(0);
});

test('a longitude of the wrong sign is named', () => {
  const folder = scratch();
  const antenna = readFileSync(packagePath('presets', 'antennas', 'irkutsk-isr.yaml'), 'utf8').replace(
    '103.255',
    '-103.255',
  );
  const { status, stderr } = calibrate(
    folder,
    recording('cyg-a_2000-04-04.csv'),
    '--antenna',
    folder.write('west.yaml', antenna),
  );
  expect([status, stderr]).toEqual([3, expect.stringContaining('at longitude_deg 103.255 the peak is cyg-a')]);
});
