import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { packagePath } from '@driftbeam/core';
import { scratch } from '../test/command';

const clean = readFileSync(packagePath('data', 'simulated', 'cyg-a_2000-04-04.csv'), 'utf8');
const rows = clean
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','));
const local = (stamp) => new Date(Date.parse(stamp) + 8 * 3.6e6).toISOString().slice(0, 19);
const rewritten = (header, write) => [header, ...rows.map(write)].join('\r\n');

function calibrate(content, ...args) {
  const folder = scratch();
  const file = folder.write('night.txt', content);
  const run = folder.succeed('calibrate', file, '--antenna', 'irkutsk-isr', '--no-report', '--out', 'result', ...args);
  return { stdout: run.stdout, law: folder.readJson('result/calibration.json').scan_law.table };
}

test('a night in other forms gives the same scan law, and the summary names the zone', () => {
  const { law } = calibrate(clean);
  const russian = rewritten('\ufeffВремя;Частота, кГц;Мощность, дБ', ([time, mhz, power]) =>
    [local(time), mhz * 1000, (10 * Math.log10(power) - 60).toFixed(5)].join(';').replaceAll('.', ','),
  );
  const timeOfDay = rewritten('time f(MHz) level', ([time, ...rest]) => [time.slice(11, 19), ...rest].join(' '));
  for (const [content, args, basis] of [
    [Buffer.from(russian, 'utf16le'), ['--time-zone', '+08:00'], 'UTC+08:00, as given'],
    [gzipSync(timeOfDay), ['--date', '2000-04-03'], 'UTC assumed'],
  ]) {
    const other = calibrate(content, ...args);
    expect(other.stdout).toContain(`Time stamps: ${basis}`);
    expect(Math.max(...law.map((point, i) => Math.abs(point.scan_deg - other.law[i].scan_deg)))).toBeLessThan(0.0005);
  }
}, 120_000);
