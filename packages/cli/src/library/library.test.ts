import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '@driftbeam/core';
import { firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { BIN, scratch } from '../../test/command';

// The built library, since its stages' code hashes come from the build.
const library = await import(pathToFileURL(join(dirname(BIN), 'index.js')).href);
const PAPER = packagePath('pipelines', 'irkutsk-2000.yaml');
const NIGHT = packagePath('data', 'simulated', 'cyg-a_2000-04-04.csv');
const settings = (folder) => ({ out: folder.path('out'), cache: folder.path('cache'), set: ['report.html=false'] });

test('the exported surface is the documented one', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'DataError FLAG InputError callStage column defineStage defineTable loadResult makeTable readColumns readRows runPipeline tableOfRows tables z',
  );
});

test('a stage module is handed all that the library exports, but for the three ways to run and read', () => {
  const folder = scratch();
  folder.write('kit.cjs', 'module.exports = (kit) => { throw new Error(Object.keys(kit).sort().join(" ")); };');
  const helpers = Object.keys(library).filter((name) => !['callStage', 'loadResult', 'runPipeline'].includes(name));
  expect(folder.run('stage', 'kit.cjs').stderr).toContain(`cannot be loaded: ${helpers.sort().join(' ')}\n`);
});

test("a pipeline's events end with its result, which gives the paper's law and shares the command's cache", async () => {
  const folder = scratch();
  const events = await lastValueFrom(library.runPipeline(PAPER, settings(folder)).pipe(toArray()));
  expect(events.filter((event) => event.type === 'step').map((event) => event.state)).toEqual(Array(7).fill('ran'));
  expect(events.at(-1)).toEqual({ type: 'result', folder: folder.path('out') });
  const result = library.loadResult(folder.path('out'));
  expect(result.scanDeg(157.3594)).toBeCloseTo(10.335, 6);
  // A direction from the simulation's truth.
  expect(result.power({ azimuthDeg: 221.978003, elevationDeg: 75.922949, frequencyMhz: 156.9946 })).toBeCloseTo(
    0.872,
    1,
  );
  const { stdout } = folder.succeed('status', PAPER, '--cache', 'cache', '--set', 'report.html=false', '--json');
  expect(JSON.parse(stdout).steps.map((step) => step.state)).toEqual(Array(7).fill('cached'));
});

test('unsubscribing leaves no result, and a fault arrives as an error event', async () => {
  const folder = scratch();
  await firstValueFrom(library.runPipeline(PAPER, settings(folder)));
  await expect(firstValueFrom(library.runPipeline(folder.path('none.yaml')))).rejects.toThrow(library.InputError);
  expect(existsSync(folder.path('out'))).toBe(false);
});

test('stages called one after another find the strongest channel of the paper', async () => {
  let tables = await library.callStage('ingest', {}, { options: { files: NIGHT } });
  await expect(library.callStage('ephemeris', tables)).rejects.toThrow(/needs the antenna/);
  await expect(library.callStage('scan-law', tables, { antenna: 'irkutsk-isr' })).rejects.toThrow(
    /lacks tables: angles/,
  );
  for (const [stage, options] of [['ephemeris'], ['antenna-frame'], ['scan-law', { method: 'three-point' }]]) {
    tables = { ...tables, ...(await library.callStage(stage, tables, { options, antenna: 'irkutsk-isr' })) };
  }
  expect(library.readRows(library.tables.support_points, tables.support_points)[2].frequency_mhz).toBe(157.359375);
});
