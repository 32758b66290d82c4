// How a result comes to say that its recordings are simulated.
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { packagePath, readRows, RECORDINGS, runStage, SIMULATED_MARK } from '@driftbeam/core';
import { ingestStage } from '@driftbeam/ingest';
import { scratch } from '../test/command';

const DATA = packagePath('data', 'simulated');

async function isSimulated(files, options = {}) {
  const { recordings } = await runStage(
    ingestStage,
    {},
    { files, ...options },
    { file: { path: files, name: 'night.csv' } },
  );
  return readRows(RECORDINGS, recordings)[0].simulated === 1;
}

test.each(readdirSync(DATA).filter((name) => name.endsWith('.csv')))('the shipped %s is marked', async (name) => {
  expect(await isSimulated(`${DATA}/${name}`)).toBe(true);
});

test('a recording that takes the name of a simulated one is not simulated, unless the option says so', async () => {
  const { path, write } = scratch();
  cpSync(`${DATA}/${SIMULATED_MARK}`, path(SIMULATED_MARK));
  const rows = [0, 1, 2].map((second) => `2025-10-14T12:00:0${second}Z,157,1.${second}\n`);
  const file = write('cyg-a_2025-10-14.csv', `time,frequency_mhz,power\n${rows.join('')}`);
  expect([await isSimulated(file), await isSimulated(file, { simulated: true })]).toEqual([false, true]);
  expect(await isSimulated(`${DATA}/cyg-a_2025-10-14.csv`, { simulated: false })).toBe(false);
});

test("calibrate sees simulate's mark, and the cache does not outlive it", () => {
  const { path, readJson, succeed } = scratch();
  succeed(...'simulate --antenna irkutsk-isr --source cyg-a --out sim'.split(' '));
  const calibrate = () => {
    succeed(...'calibrate sim/*_*.csv --antenna irkutsk-isr --method three-point --no-report --out out'.split(' '));
    return readJson('out/calibration.json').simulated;
  };
  expect(calibrate()).toBe(true);
  rmSync(path('sim', SIMULATED_MARK));
  expect(calibrate()).toBeUndefined();
});
