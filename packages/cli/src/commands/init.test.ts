import { existsSync, readdirSync } from 'node:fs';
import { scratch } from '../../test/command';

describe.each(['pointed', 'frequency-scanned'])('init --kind %s', (kind) => {
  const { succeed, read, readJson, path } = scratch();
  beforeAll(() => succeed('init', '--kind', kind));

  it('writes a pipeline that recovers the simulated widths, and stays as it is', () => {
    const pipeline = read('pipeline.yaml');
    succeed('run', 'pipeline.yaml');
    const { beam } = readJson('results/pipeline/calibration.json');
    const truth = readJson('simulated/truth.json');
    for (const width of ['scan_width_deg', 'cross_width_deg']) {
      expect(Math.abs(beam[width].value / truth.beam[width] - 1)).toBeLessThan(0.05);
      expect(Math.abs(beam[width].value - truth.beam[width])).toBeLessThan(3 * beam[width].sigma);
    }
    expect(read('antenna.yaml')).toContain(`kind: ${kind}`);
    expect(read('pipeline.yaml')).toBe(pipeline);
    expect(existsSync(path('results/pipeline/pipeline.yaml'))).toBe(true);
  }, 120_000);

  it.each(['antenna', 'pipeline'])('points %s.yaml at a schema beside it', (name) => {
    const [, schema] = /^# yaml-language-server: \$schema=(\.\/.+)/.exec(read(`${name}.yaml`)) ?? [];
    expect(readJson(schema).title).toBe(`driftbeam ${name}`);
  });
});

describe('init', () => {
  it('makes the folder, and prints commands that can be pasted', () => {
    const { succeed, read } = scratch();
    expect(succeed('init', 'site/my dish').stdout).toMatch(/cd ['"]site\/my dish['"]\n +driftbeam run pipeline.yaml/);
    expect(read('site/my dish/antenna.yaml')).toContain('kind: pointed');
  });

  it.each(['antenna.yaml', 'pipeline.yaml', 'schemas/source.schema.json', 'simulated/truth.json', 'schemas'])(
    'writes nothing when %s exists',
    (file) => {
      const { run, write, read, path } = scratch();
      write(file, 'mine');
      const before = readdirSync(path(), { recursive: true });
      expect(run('init').status).toBe(2);
      expect(read(file)).toBe('mine');
      expect(readdirSync(path(), { recursive: true })).toEqual(before);
    },
  );

  it('refuses an unknown kind', () => {
    const { status, stderr } = scratch().run('init', '--kind', 'dish');
    expect(status).toBe(2);
    expect(stderr).toContain('frequency-scanned');
  });
});
