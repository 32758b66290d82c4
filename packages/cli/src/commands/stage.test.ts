import { existsSync, readFileSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { LargeUtf8, Table, tableFromIPC, tableToIPC, Float64, Int64, vectorFromArray } from 'apache-arrow';
import { scratch } from '../../test/command';

const SOURCES = ['cyg-a', 'cas-a', 'tau-a'];
const recordingOf = (source) => packagePath('data', 'simulated', `${source}_2025-10-14.csv`);

describe('the joint pipeline, stage by stage', () => {
  const { succeed, readJson, read, write } = scratch();
  const figuresOf = (folder) => ({
    ...readJson(`${folder}/calibration.json`),
    provenance: undefined,
    warnings: undefined,
  });
  const warningsOf = (folder) =>
    readJson(`${folder}/calibration.json`)
      .warnings.map(({ message }) => message)
      .sort();
  beforeAll(
    () => void succeed('run', packagePath('pipelines', 'joint.yaml'), '--out', 'run', '--set', 'report.html=false'),
  );

  // With Arrow each stage is given the last folder alone; with Parquet, every folder so far.
  test.each(['arrow', 'parquet'])('through %s gives the figures of run', (format) => {
    const folders: string[] = [];
    const stage = (name, inputs, out, ...flags) => {
      succeed('stage', name, ...inputs, '--out', `${format}/${out}`, '--format', format, ...flags);
      folders.push(`${format}/${out}`);
      return `${format}/${out}`;
    };
    let last = SOURCES.map((source) => {
      const samples = stage('ingest', [recordingOf(source)], `${source}-samples`, '--antenna', 'irkutsk-isr');
      return stage('ephemeris', [stage('flag', [samples], `${source}-flags`)], source, '--set', `sources=[${source}]`);
    });
    for (const name of ['antenna-frame', 'scan-law', 'joint-fit', 'beam-frame', 'pattern', 'report']) {
      last = [
        stage(
          name,
          format === 'arrow' ? last : [...folders],
          name,
          ...(name === 'report' ? ['--set', 'report.html=false'] : []),
        ),
      ];
    }
    const [result] = last;
    expect(figuresOf(result)).toEqual(figuresOf('run'));
    expect(warningsOf(result)).toEqual(warningsOf('run'));
    expect(read(`${result}/beam-model.json`)).toBe(read('run/beam-model.json'));
    const inputsOf = (folder) => new Set(readJson(`${folder}/calibration.json`).provenance.inputs);
    expect(inputsOf(result)).toEqual(inputsOf('run'));
    write('directions.csv', 'azimuth_deg,elevation_deg,frequency_mhz\n180,79,157\n');
    expect(succeed('response', result, 'directions.csv').stdout).toBe(
      succeed('response', 'run', 'directions.csv').stdout,
    );
  });

  test('refuses to mix two solutions', () => {
    succeed('stage', 'scan-law', 'arrow/antenna-frame', '--out', 'other', '--set', 'method=three-point');
    expect(() => succeed('stage', 'beam-frame', 'arrow/scan-law', 'other', '--out', 'mixed')).toThrow(
      /exit 2[^]*two results/,
    );
  });

  test('leaves behind what an earlier run of the stage led to', () => {
    const { stdout, stderr } = succeed('stage', 'scan-law', 'arrow/pattern', '--out', 'again', '--json');
    expect(stderr).toMatch(/left behind.*shape/);
    expect(JSON.parse(stdout).files).not.toContain('shape.arrow');
  });
});

describe('edited tables', () => {
  const { succeed, run, write, path } = scratch();
  const load = (file) => tableFromIPC(readFileSync(path(file)));
  const rowsOf = (file) => JSON.parse(succeed('show', file, '--json').stdout).rows;
  let samples: Table;
  beforeAll(() => {
    succeed('stage', 'ingest', recordingOf('tau-a'), '--out', 'a', '--format', 'arrow');
    succeed('stage', 'flag', 'a', '--out', 'b');
    samples = load('a/samples.arrow');
  });

  /** With no metadata, wider types, nulls and an index, as pandas may leave a table. */
  function writeEdited(file, edit?) {
    const cells = Object.fromEntries(samples.schema.fields.map(({ name }) => [name, [...samples.getChild(name)]]));
    cells.__index_level_0__ = cells.flag.map((_, row) => row);
    edit?.(cells);
    const vectorOf = (name, values) => {
      if (typeof values[0] === 'string') return vectorFromArray(values, new LargeUtf8());
      return /flag|feed|index/.test(name)
        ? vectorFromArray(values.map(BigInt), new Int64())
        : vectorFromArray(values, new Float64());
    };
    const columns = Object.entries(cells).map(([name, values]) => [name, vectorOf(name, values)]);
    write(file, tableToIPC(new Table(Object.fromEntries(columns)), 'file'));
  }

  test("take the place of a folder's table, and a null power is flagged", () => {
    writeEdited('mine.arrow', (cells) => void (cells.power[7] = null));
    const { stderr } = succeed('stage', 'flag', 'a', 'samples=mine.arrow', '--out', 'c');
    expect(stderr).toMatch(/mine.arrow takes the place of/);
    const table = load('c/samples.arrow');
    expect(table.numRows).toBe(samples.numRows);
    expect(table.get(7).toJSON()).toMatchObject({ power: NaN, flag: 1 });
    expect(table.get(8).power).toBe(samples.get(8).power);
    expect(rowsOf('c/recordings.arrow')).toEqual(rowsOf('a/recordings.arrow'));
  });

  test.each([
    ['column power of the samples table is missing', (cells) => void delete cells.power],
    ['does not hold numbers', (cells) => void (cells.power = cells.power.map(String))],
    ['small whole number', (cells) => void (cells.flag[3] = 300)],
    ['back in time', (cells) => void cells.time_unix_s.reverse()],
  ])('are refused: %s', (cause, edit) => {
    writeEdited('samples.arrow', edit);
    const { status, stderr } = run('stage', 'flag', 'samples.arrow', '--out', 'refused');
    expect([status, existsSync(path('refused'))]).toEqual([2, false]);
    expect(stderr).toMatch(new RegExp(`samples.arrow: .*${cause}`));
  });

  test('are not doubled', () => {
    succeed('stage', 'flag', 'a', '--out', 'strict', '--set', 'exclude_channels_mhz=[{from: 149, to: 163}]');
    expect(run('stage', 'flag', 'b', 'strict', '--out', 'd')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('both hold tau-a'),
    });
    succeed('stage', 'flag', 'b', 'a', 'b/samples.arrow', '--out', 'd');
    expect(load('d/samples.arrow').numRows).toBe(samples.numRows);
  });

  test('are never overwritten, and nor are inputs or foreign files', () => {
    writeEdited('b/samples.arrow');
    write('foreign/samples.arrow', 'mine');
    for (const out of ['a', 'b', 'foreign']) {
      const before = readFileSync(path(out, 'samples.arrow'));
      expect(run('stage', 'flag', 'a', '--out', out).status).toBe(2);
      expect(readFileSync(path(out, 'samples.arrow')).equals(before)).toBe(true);
    }
  });
});

test('lists and describes the stages', () => {
  const { succeed } = scratch();
  expect(succeed('stage').stdout).toMatch(/ephemeris: .*\n +needs +samples/);
  for (const flags of [[], ['--help']])
    expect(succeed('stage', 'flag', ...flags).stdout).toContain('threshold_sigmas (default 6)');
});
