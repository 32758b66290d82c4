import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { azelToLocal, InputError, loadAntenna } from '../index';

const folder = mkdtempSync(join(tmpdir(), 'driftbeam-'));
afterAll(() => rmSync(folder, { recursive: true }));

function antennaOf(text) {
  writeFileSync(join(folder, 'dish.yaml'), text);
  return loadAntenna({ value: 'dish.yaml', locate: () => ({}) }, folder);
}

const dish = (latitude, more = '') =>
  `name: dish\nkind: pointed\nsite:\n  latitude_deg: ${latitude}\n  longitude_deg: -78:30\n${more}`;

test('a site within a degree of the equator keeps its sign', () => {
  expect(antennaOf(dish('-00:30:00')).site).toMatchObject({ latitude_deg: -0.5, longitude_deg: -78.5 });
  expect(antennaOf(`%YAML 1.1\n---\n${dish('-00:30:00')}`).site).toMatchObject({
    latitude_deg: -0.5,
    longitude_deg: -78.5,
  });
});

test.each(['25:53 S', '91', '10:75', '52,875'])('the latitude %s is refused with its line', (latitude) => {
  expect(() => antennaOf(dish(latitude))).toThrow(/dish.yaml:4: site.latitude_deg/);
});

test('a negative azimuth wraps', () => {
  const { pointing } = antennaOf(dish(10, 'pointing: { azimuth_deg: -97, elevation_deg: 80 }'));
  azelToLocal(pointing.azimuth_deg, 80).forEach((part, i) => expect(part).toBeCloseTo(azelToLocal(263, 80)[i], 12));
});

test.each([
  [
    'an alias bomb',
    `a0: &a0 [x, x]\n${Array.from({ length: 40 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`).join('\n')}`,
  ],
  ['an alias that holds itself', 'name: &a [*a]\nkind: pointed'],
  ['very deep nesting', '['.repeat(20_000)],
  ['more than 1 MiB', `# ${'x'.repeat(1 << 20)}`],
])('a file with %s is refused', (_, text) => {
  expect(() => antennaOf(text)).toThrow(InputError);
});
