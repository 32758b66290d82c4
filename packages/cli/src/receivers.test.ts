import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import { scratch } from '../test/command';
import { loadResult } from './library/load-result';

const { path, read, readJson, run, succeed, write } = scratch();
const NIGHT = packagePath('data/simulated/cyg-a_2000-04-04.csv');
const ODD = '=<b>/low';
/** The second receiver's channels are labelled this much too high, which moves its law by a known angle. */
const SHIFT_MHZ = 0.125;
const ROWS = readFileSync(NIGHT, 'utf8')
  .split('\n')
  .filter((line) => /^\d/.test(line))
  .map((line) => line.split(','));

/** The simulated night as a dead receiver and two live ones would have recorded it. */
function recording(shiftMhz: number) {
  const lines = ROWS.flatMap(([time, mhz, power]) => [
    `${time},${mhz},off,1`,
    `${time},${mhz},upper,${power}`,
    `${time},${Number(mhz) + shiftMhz},${ODD},${30 * Number(power)}`,
  ]);
  return `time,frequency_mhz,pol,power\n${lines.join('\n')}\n`;
}

const calibrate = (file: string, out: string, ...flags: string[]) =>
  succeed('calibrate', file, '--antenna', 'irkutsk-isr', '--out', out, ...flags);

/** The receivers share one summary of the pass, whose mean frequency moves the last digits. */
const nearly = (value) =>
  JSON.parse(JSON.stringify(value), (_, own) => (typeof own === 'number' ? expect.closeTo(own, 4) : own));

let printed: { stdout: string; stderr: string };
beforeAll(() => {
  calibrate(NIGHT, 'alone', '--no-report');
  calibrate(write('same.csv', recording(0)), 'same', '--no-report');
  printed = calibrate(write('both.csv', recording(SHIFT_MHZ)), 'both');
}, 300_000);

test('each live receiver has the figures that it would have alone, and the first is at the top level', () => {
  const [alone, both] = ['alone', 'both'].map((folder) => readJson(`${folder}/calibration.json`));
  expect(alone).not.toHaveProperty('receivers');
  expect(both.receivers.map(({ name }) => name)).toEqual(['upper', ODD]);
  for (const field of ['scan_law', 'orientation', 'beam', 'bands', 'ratings']) {
    expect(both.receivers[0][field]).toEqual(nearly(alone[field]));
    expect(both[field]).toEqual(both.receivers[0][field]);
  }
  expect(printed.stderr).toMatch(/receiver off is left out: no transit was found/);
  expect(printed.stdout.match(/, receiver .*?:|Time stamps/g)).toEqual([
    ', receiver upper:',
    `, receiver ${ODD}:`,
    'Time stamps',
  ]);
});

test('the library and response choose a receiver', () => {
  const [first, second] = [undefined, ODD].map((receiver) => loadResult(path('both'), { receiver }));
  expect(second.scanDeg(157 + SHIFT_MHZ)).toBeCloseTo(first.scanDeg(157), 2);
  expect(second.calibration.scan_law).toEqual(first.calibration.receivers?.[1].scan_law);
  const directions = write('peak.csv', 'azimuth_deg,elevation_deg,frequency_mhz\n216.6,75.66,157.357\n');
  const power = (...flags: string[]) =>
    JSON.parse(succeed('response', 'both', directions, '--json', ...flags).stdout).rows[0].power;
  expect(power()).toBeGreaterThan(0.98);
  expect(power('--receiver', ODD)).toBeLessThan(0.1);
  const { status, stderr } = run('response', 'both', directions, '--receiver', 'off');
  expect(status).toBe(2);
  expect(stderr).toContain(`Choose among "upper", "${ODD}".`);
});

test("a receiver's name stays text, and its files are named apart", () => {
  expect(read('both/report.html')).toContain('Receiver =&lt;b&gt;/low</h3>');
  expect(read('both/figures/scan-law-receiver-2.svg')).toContain('Receiver =&lt;b&gt;/low');
  expect(read('both/exports/scan-law.csv').split('\n')[1]).toMatch(/,upper$/);
  expect(read('both/exports/scan-law-receiver-2.csv').split('\n')[1]).toMatch(/,'=<b>\/low$/);
  expect(read('both/exports/pattern-receiver-2.fits')).toContain(`RECEIVER= '${ODD}'`);
  expect(readdirSync(path('both'))).toContain('calibrated-antenna-receiver-2.yaml');
});

test('compare finds a change that only the second receiver has', () => {
  const comparison = JSON.parse(succeed('compare', 'same', 'both', '--json').stdout);
  expect(comparison.receivers.map(({ verdict }) => verdict)).toEqual(['unchanged', 'changed']);
  expect(comparison.verdict).toBe('changed');
  expect(succeed('compare', 'alone', 'both').stderr).toMatch(
    /the only receiver of A is compared with receiver upper of B/,
  );
});
