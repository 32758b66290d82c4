import { FLAG, InputError } from '@driftbeam/core';
import fc from 'fast-check';
import { range, readAndFlag } from '../../test/scans';

/** 64 bins: skirts of 1, one garbled bin, and the rest 1 above and below `level` in turn. */
function row(second: number, level: number, azimuth = '185.5') {
  const bins = range(64).map((bin) => (bin < 10 || bin >= 54 ? 1 : bin >> 1 === 15 ? 0 : level + (bin % 2 ? 1 : -1)));
  return `2024:061:12:00:${String(second).padStart(2, '0')} ${azimuth} 40.2 -1.5 .0 1419.75 .00781250 1 64 ${bins.join(' ')}`;
}

const LINES = [
  '* STATION LAT= 42.50 DEG LONGW= 71.50',
  row(0, 3000),
  '* sun.cmd: line 2 : noisecal',
  row(3, 3600),
  row(6, 3001),
  '* tsys 500 calcons .17 trecvr 480 tload 100 tspill 20',
  '* sun.cmd: line 3 :10 offset -1.5 0',
  ...range(5).map((i) => row(10 + 3 * i, 500 + i)),
  '* sun.cmd: line 4 : stow',
  row(40, 520),
];
const FILE = LINES.join('\n') + '\n';

test.each([
  ['as written', FILE],
  ['with decimal commas and tabs', FILE.replace(/^\d.*/gm, (line) => line.replaceAll('.', ',').replaceAll(' ', '\t'))],
  ['with a velocity after the bins', FILE.replace(/^\d.*/gm, '$& vlsr -12.3')],
])('a .rad file %s gives band means, and flags all but the scan', async (_, text) => {
  const read = await readAndFlag(text);
  expect([...read.power]).toEqual([3000, 3600, 3001, 500, 501, 502, 503, 504, 520]);
  expect(read.time_unix_s[3]).toBe(Date.parse('2024-03-01T12:00:10Z') / 1000);
  expect([read.frequency_mhz[3], read.pointing_azimuth_deg[3], read.pointing_elevation_deg[3]]).toEqual([
    1419.996094, 185.5, 40.2,
  ]);
  expect([read.rowsWith(FLAG.off_scan), read.warnings]).toEqual([[0, 1, 2, 8], []]);
});

test('a calibration by hand that leaves the scale alone costs only its two rows', async () => {
  const lines = [row(0, 500), row(3, 600), row(6, 501), '* tsys 505 calcons .17', row(9, 505), ''];
  expect((await readAndFlag(lines.join('\n'))).rowsWith(FLAG.off_scan)).toEqual([1, 2]);
});

test.each([
  [row(50, 500).replace(/ 1$/, ''), 'as many values'],
  [row(50, 500).replace('061', '367'), 'not a valid time'],
  [row(50, 500, 'east'), 'not a valid azimuth'],
])('a damaged row is refused with its line (%#)', async (line, reason) => {
  const error = await readAndFlag(`${FILE}${line}\n`).catch((thrown) => thrown);
  expect(error.message).toContain(reason);
  expect(error.fault.line).toBe(15);
});

test('a last row that is cut short is left out', async () => {
  const { power, warnings } = await readAndFlag(FILE.slice(0, -30));
  expect([power.length, warnings]).toEqual([8, ['last-line-cut']]);
});

test('a cut or mutated file gives a result or an InputError', async () => {
  const place = fc.noBias(fc.nat(FILE.length - 1));
  const survives = fc.asyncProperty(place, fc.nat(255), place, async (at, value, length) => {
    const bytes = Buffer.from(FILE);
    bytes[at] = value;
    await readAndFlag(bytes.subarray(0, length)).then(
      ({ time_unix_s }) => expect(time_unix_s.every(Number.isFinite)).toBe(true),
      (error) => expect(error).toBeInstanceOf(InputError),
    );
  });
  await fc.assert(survives, { seed: 1, numRuns: 150 });
}, 60_000);
