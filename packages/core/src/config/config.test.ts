import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadAntenna } from './load-antenna';
import { loadSources } from './source-catalogue';

const folder = mkdtempSync(join(tmpdir(), 'config-'));
afterAll(() => rmSync(folder, { recursive: true }));

function written(content: string | Buffer) {
  writeFileSync(join(folder, 'mine.yaml'), content);
  return 'mine.yaml';
}

describe('antennas', () => {
  const DISH = 'name: dish\nkind: pointed\nsite:\n  latitude_deg: 50\n  longitude_deg: 7\n';
  const load = (value: string) => loadAntenna({ value, locate: () => ({}) }, folder);

  test('a preset is found by name, and an unknown name lists the presets', () => {
    expect(load('irkutsk-isr')).toMatchObject({ turn_deg: 7, tilt_deg: 10 });
    expect(() => load('irkutsk')).toThrow(/neither a preset nor a file\n.*irkutsk-isr/);
  });

  test.each(['utf8', 'utf16le'] as const)('a %s file gets the defaults', (encoding) => {
    expect(load(written(Buffer.from(`\ufeff${DISH}`, encoding)))).toMatchObject({
      refractivity: 300e-6,
      mount: 'equatorial',
    });
  });

  test.each([
    [DISH.replace('longitude', 'longtude'), /mine.yaml:5: unknown key "longtude_deg".*\nDid you mean "longitude_deg"/],
    [DISH.replace('50', '95'), /mine.yaml:4: site.latitude_deg/],
    [DISH.replace('name: dish\n', ''), /the antenna needs name/],
    [DISH.replace('pointed', 'dish'), /mine.yaml:2: kind.*pointed/],
    [`${DISH}name: again\n`, /mine.yaml:6: not valid YAML/],
    ['', /mine.yaml:1: the antenna/],
  ])('fault %# is placed and named', (text, message) => {
    expect(() => load(written(text))).toThrow(message);
  });
});

describe('sources', () => {
  test('names and aliases ignore case and spaces, and a source counts once', () => {
    const found = loadSources(['CYGNUS  a', '3c405', 'Cyg A', 'crab', 'Sun'], folder);
    expect(found.map(({ name }) => name)).toEqual(['cyg-a', 'tau-a', 'sun']);
    expect(() => loadSources('cyg-b', folder)).toThrow('Did you mean "cyg-a"');
  });

  test('a file holds one source or a list', () => {
    expect(loadSources(written('name: s\nra: 12h30m\ndec: -00:30:00\n'), folder)).toEqual([
      { name: 's', ra_deg: 187.5, dec_deg: -0.5 },
    ]);
    expect(loadSources(written('- {name: a, body: sun}\n- {name: b, ra_deg: 0, dec_deg: 0}'), folder)).toHaveLength(2);
  });

  test('two different sources may not share a name', () => {
    expect(() => loadSources(['cyg-a', { name: 'cyg-a', ra_deg: 1, dec_deg: 2 }], folder)).toThrow('two different');
  });

  test.each([
    ['ra: 19.99\ndec_deg: 40', /:2: ra of the source: .*with its unit/],
    ['ra: 19:59:28\ndec_deg: 40', /:2: ra of the source: .*with its unit/],
    ['ra_deg: 1\nra: 1h\ndec_deg: 40', /:3: .*not both/],
    ['ra_deg: 1', /give dec_deg/],
    ['body: sun\nra_deg: 1', /:3: .*from the ephemeris/],
    ['body: sun\nsize_arcmn: 1', /:3: unknown key.*\nDid you mean "size_arcmin"/],
  ])('%j is refused', (text, message) => {
    expect(() => loadSources(written(`name: s\n${text}`), folder)).toThrow(message);
  });
});
