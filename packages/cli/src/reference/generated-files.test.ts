import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { antennaSchema, packagePath } from '@driftbeam/core';
import { Ajv } from 'ajv';
import { globSync } from 'tinyglobby';
import { parse } from 'yaml';

const read = (file: string) => readFileSync(packagePath(file), 'utf8');
const yamlFiles = (...patterns: string[]) => globSync(patterns, { cwd: packagePath() });
const ajv = new Ajv({ allowUnionTypes: true, validateFormats: false, strictTypes: false, strictTuples: false });
for (const kind of ['antenna', 'pipeline', 'source'])
  ajv.addSchema(JSON.parse(read(`schemas/${kind}.schema.json`)), kind);
const faults = (kind: string, value: unknown) => (ajv.validate(kind, value) ? '' : ajv.errorsText());

const PRESET = parse(read('presets/antennas/irkutsk-isr.yaml'));
const withStep = (step: object, antenna: unknown = 'irkutsk-isr') => ({ antenna, steps: { one: step } });

it('has schemas and a reference page that are up to date', () => {
  const { status, stderr } = spawnSync(process.execPath, [packagePath('tools', 'generate.mjs'), '--check']);
  expect({ status, stderr: String(stderr) }).toEqual({ status: 0, stderr: '' });
}, 60_000);

describe('the schemas', () => {
  it.each(yamlFiles('{presets,pipelines,examples}/**/*.yaml'))('accept %s', (file) => {
    const value = parse(read(file));
    expect(faults(value.steps ? 'pipeline' : value.kind ? 'antenna' : 'source', value)).toBe('');
  });

  it.each([['irkutsk-isr'], ['../dish.yaml'], [PRESET]])('accept an antenna by name, path or in place', (antenna) => {
    expect(faults('pipeline', withStep({ stage: 'flag', with: null }, antenna))).toBe('');
  });

  it('accept parameters, used files and modules', () => {
    const steps = {
      one: { stage: 'ingest', with: { files: '${files}', sample_range: { from: '${first}', to: 9 } } },
      two: { use: 'branch.yaml', with: { anything: 1 } },
      three: { stage: './mine.mjs', with: { anything: 1 } },
    };
    expect(faults('pipeline', { params: { files: null, first: 0 }, steps })).toBe('');
  });

  it.each([
    ['antenna', { ...PRESET, refractivty: 0 }],
    ['antenna', { ...PRESET, site: { latitude_deg: 1, longitude_deg: 2, height: 3 } }],
    ['antenna', { ...PRESET, kind: 'pointed' }],
    ['source', { name: 'a', ra_deg: 1, dec_deg: 2, size_arcmn: 1 }],
    ['source', [{ name: 'a', ra_deg: 1, dec_deg: 91 }]],
    ['pipeline', withStep({ stage: 'flag' }, { ...PRESET, refractivty: 0 })],
    ['pipeline', withStep({ stage: 'flag', need: 'one' })],
    ['pipeline', withStep({ stage: 'flagg' })],
    ['pipeline', withStep({ stage: 'flag', use: 'branch.yaml' })],
    ['pipeline', withStep({ stage: 'ingest' })],
    ['pipeline', withStep({ stage: 'ingest', with: { files: 'a.csv', timezone: 'UTC' } })],
    ['pipeline', withStep({ stage: 'pattern', with: { files: 'a.csv' } })],
    ['pipeline', withStep({ stage: 'pattern', with: { frequency_mhz: 'high' } })],
  ])('refuse a faulty %s (%#)', (kind, value) => {
    expect(faults(kind, value)).not.toBe('');
  });
});

describe('the docs', () => {
  it('give every key and column a meaning', () => {
    expect(read('docs/reference.md').match(/^\| `.*\| +\|$/gm)).toBeNull();
  });

  it('show a valid antenna of each kind', () => {
    const examples = [...read('docs/antennas.md').matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => parse(text));
    expect(examples.map((example) => antennaSchema.parse(example).kind)).toEqual(['pointed', 'frequency-scanned']);
  });
});
