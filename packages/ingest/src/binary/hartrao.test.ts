import { hartraoFile } from '../../test/binary-files';
import { readAndFlag } from '../../test/scans';

const OLD: [string, number][] = [
  ['Drift', 1],
  ['Drift', 2],
  ['Drift', 2],
];

test('a file of 2004 gives both polarisations of its drifts, without the calibration', async () => {
  const { power, receiver, recording, warnings } = await readAndFlag(hartraoFile(OLD, 'Dicke Switched'));
  expect([...power]).toEqual([1, -1, 1, -1, 2, -2, 2, -2]);
  expect([receiver.values, recording.throw_deg, warnings]).toEqual([['Count1', 'Count2'], 0.288, []]);
});

test('a named power column is the only receiver, and horns that are not switched have no throw', async () => {
  const read = await readAndFlag(hartraoFile(OLD, 'Total Power'), {
    columns: { power: 'Count2' },
    power_unit: 'linear',
  });
  expect([[...read.power], read.receiver, read.recording.throw_deg]).toEqual([[-1, -1, -2, -2], undefined, NaN]);
});

test('the option overrules the stated throw', async () => {
  const throwOf = async (throw_deg: number) =>
    (await readAndFlag(hartraoFile(OLD, 'Dicke Switched'), { throw_deg })).recording.throw_deg;
  expect([await throwOf(0.3), await throwOf(0)]).toEqual([0.3, NaN]);
});
