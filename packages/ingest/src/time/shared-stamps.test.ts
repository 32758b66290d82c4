import { median } from '@driftbeam/numerics';
import { range, readAndFlag, START_S } from '../../test/scans';

const read = (rows: (number | string)[][], header = 'time,frequency_mhz,power') =>
  readAndFlag([header, ...rows, ''].join('\n'));
const sinceStartS = (times: Float64Array) => Array.from(times, (time) => time - START_S);
/** The power is the true time. */
const cut = (timesS: number[], unitS: number) => timesS.map((s) => [START_S + unitS * Math.floor(s / unitS), 1420, s]);

test.each([
  ['second', 1, 0.3],
  ['second', 1, 0.9],
  ['minute', 60, 0.7],
])('stamps cut to the %s (%d s) give back rows %d s apart', async (name, unitS, stepS) => {
  const truthS = range(600).map((row) => 0.61 * unitS + row * stepS);
  for (const rows of [cut(truthS, unitS), cut(truthS, unitS).reverse()]) {
    const { time_unix_s, power, recording } = await read(rows);
    expect([...power]).toEqual(truthS);
    const errorsS = sinceStartS(time_unix_s).map((s, row) => Math.abs(s - truthS[row]));
    expect(Math.max(...errorsS)).toBeLessThan(stepS);
    expect(median(errorsS)).toBeLessThan(0.5 * stepS);
    expect(recording.time_basis).toContain(`cut to the ${name}`);
  }
});

test('channels and receivers that share a row stay simultaneous', async () => {
  const rows = range(8).flatMap((i) => [1420, 1421].map((mhz) => [START_S + (i >> 1), mhz, i + 1, i + 2]));
  const { time_unix_s } = await read(rows, 'time,frequency_mhz,power_h,power_v');
  expect(sinceStartS(time_unix_s)).toEqual(range(32).map((i) => 0.25 + 0.5 * (i >> 2)));
});

test.each([
  ['channels', range(20).map((i) => [START_S + (i >> 1), 1420 + (i % 2), i + 1])],
  ['rows written twice', range(20).map((i) => [START_S + (i >> 1), 1420, 1 + (i >> 1)])],
  ['pairs far apart', range(20).map((i) => [START_S + 10 * (i >> 1), 1420, i + 1])],
])('%s keep their stamps', async (_, rows) => {
  expect([...(await read(rows)).time_unix_s]).toEqual(rows.map(([time]) => time));
});
