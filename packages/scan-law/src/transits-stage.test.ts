import {
  ANGLES,
  BELLS,
  LEVELS,
  makeTable,
  readColumns,
  readRows,
  runStage,
  scanAngleDeg,
  sliceRows,
  tableOfRows,
} from '@driftbeam/core';
import { tableToIPC } from 'apache-arrow';
import { antennaOf, bell, dish, findLaw, normalNumbers, pass } from '../test/made-up-passes';
import { transitsStage } from './transits-stage';

const radar = antennaOf('irkutsk-isr');
const nominalDeg = (f) => scanAngleDeg(radar.scan_law, radar.scan_law.k_str, f);

/** Twenty channels, of which the fourth is constant and the eighth sees no sky. */
function radarPass({ seed = 1, shiftDeg = 0 } = {}) {
  const noise = normalNumbers(seed);
  const sample = (i) => {
    const frequency = 157 + ((i % 20) - 10) / 16;
    const [cross, scan] = [12 - i * 0.006, nominalDeg(157) + shiftDeg + (i - 2000) / 800];
    const beam = i % 20 === 7 ? 0 : bell(scan - nominalDeg(frequency) - shiftDeg, 0.42) * bell(cross, 10);
    return { frequency, cross, scan, power: i % 20 === 3 ? 1 : (1 + 3 * beam) * (1 + 0.01 * noise()) };
  };
  return pass(`source ${seed}`, 4000, sample, seed * 86400);
}

function dishPass() {
  const noise = normalNumbers(5);
  return pass('sun 1', 600, (i) => {
    const cross = (i - 300) / 30;
    return { frequency: 1420, cross, scan: 0, power: 1 + bell(cross - 0.3, 3) + 0.01 * noise() };
  });
}

const bellsOf = (antenna, passes) =>
  Promise.all(
    passes.map(async ({ angles }) => (await runStage(transitsStage, { angles: [angles] }, {}, { antenna })).bells),
  );

async function expectSameTables(antenna, passes, bells, options = {}) {
  const bytesOf = (tables) =>
    Object.entries(tables).map(([kind, table]) => [kind, Buffer.from(tableToIPC(table)).toString('base64')]);
  expect(bytesOf(await findLaw(antenna, passes, options, bells))).toEqual(
    bytesOf(await findLaw(antenna, passes, options)),
  );
}

describe('scan-law gives the same tables with and without the transits step', () => {
  test.each([
    ['two passes', radar, [radarPass(), radarPass({ seed: 2 })], {}],
    ['the three-point method', radar, [radarPass()], { method: 'three-point' }],
    ['a beam beyond the default search', radar, [radarPass({ shiftDeg: 5 })], { search_deg: 8 }],
    ['a pointed antenna', dish(), [dishPass()], {}],
  ])('for %s', async (_, antenna, passes, options) => {
    await expectSameTables(antenna, passes, await bellsOf(antenna, passes), options);
  });

  test('for a pass that spans two recordings', async () => {
    const { angles, row } = radarPass();
    const columns = readColumns(ANGLES, angles);
    const parts = [sliceRows(columns, 0, 3000), sliceRows(columns, 3000, 4000)].map((part) => ({
      angles: makeTable(ANGLES, part),
      row,
    }));
    await expectSameTables(radar, parts, await bellsOf(radar, parts));
  });

  test('for samples that were altered after it', async () => {
    const original = radarPass();
    const columns = readColumns(ANGLES, original.angles);
    const angles = makeTable(ANGLES, { ...columns, power: columns.power.map((power) => power * 1.001) });
    await expectSameTables(radar, [{ ...original, angles }], await bellsOf(radar, [original]));
  });
});

test('scan-law takes the fits from the bells table and does not repeat them', async () => {
  const passes = [radarPass()];
  const rows = readRows(BELLS, await bellsOf(radar, passes)).map((row) => ({ ...row, baseline_0: 7 / row.level }));
  const { levels } = await findLaw(radar, passes, {}, [tableOfRows(BELLS, rows)]);
  expect(readRows(LEVELS, levels).find((level) => level.frequency_mhz === 157).background_0).toBeCloseTo(7, 9);
});
