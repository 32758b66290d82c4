import { scratch } from '../../test/command';
import { errorsAgainstTruth, missedTargets } from '../../test/score';

const IRKUTSK = ['--antenna', 'irkutsk-isr'];
const DAY = ['--date', '2000-04-04'];

function rehearse(folder: ReturnType<typeof scratch>, antenna: string[], ...flags: string[]) {
  folder.write('plan.json', folder.succeed('plan', ...antenna, ...DAY, ...flags, '--json').stdout);
  folder.succeed('simulate', '--plan', 'plan.json', '--out', 'sim');
  folder.succeed('calibrate', 'sim/*_*.csv', ...antenna, '--no-report', '--out', 'out');
}

test("transits agree with ERFA's", () => {
  const { passes, out_of_reach } = JSON.parse(scratch().succeed('plan', ...IRKUTSK, ...DAY, '--json').stdout);
  const erfa = [
    ['cyg-a', '01:00:48', 10.326, 157.357],
    ['cas-a', '05:04:47', -8.854, 150.46],
    ['tau-a', '10:11:32', 29.647, 161.933],
  ] as const;
  expect(passes).toHaveLength(3);
  erfa.forEach(([source, time, scanDeg, frequencyMhz], i) => {
    expect(passes[i].source).toBe(source);
    expect(Math.abs(Date.parse(passes[i].transit_utc) - Date.parse(`2000-04-04T${time}Z`))).toBeLessThanOrEqual(1000);
    expect(Math.abs(passes[i].scan_deg - scanDeg)).toBeLessThan(0.002);
    expect(Math.abs(passes[i].frequency_mhz - frequencyMhz)).toBeLessThan(0.002);
  });
  expect(out_of_reach).toMatchObject([{ source: 'vir-a' }, { source: 'hyd-a' }]);
});

test('a simulated plan calibrates within the targets, and the result plans the next night', () => {
  const folder = scratch();
  rehearse(folder, IRKUTSK);
  expect(missedTargets(errorsAgainstTruth(folder, folder.path('sim')))).toEqual([]);

  const [first] = folder.readJson('plan.json').passes;
  const [next] = JSON.parse(folder.succeed('plan', ...IRKUTSK, ...DAY, '--law', 'out', '--json').stdout).passes;
  const truth: { frequency_mhz: number; scan_deg: number }[] = folder.readJson('sim/truth.json').scan_law;
  const at = truth.findIndex((point) => point.scan_deg > next.scan_deg);
  const [a, b] = truth.slice(at - 1);
  const share = (next.scan_deg - a.scan_deg) / (b.scan_deg - a.scan_deg);
  expect(next.frequency_mhz).toBeCloseTo(a.frequency_mhz + share * (b.frequency_mhz - a.frequency_mhz), 2);
  expect(next.law).toBe('measured');
  expect(next.frequencies_mhz.length).toBeLessThan(first.frequencies_mhz.length);
}, 120_000);

test("a simulated plan for a steerable dish gives the dish's widths and offsets", () => {
  const folder = scratch();
  folder.write('dish.yaml', 'name: dish\nkind: pointed\nsite: { latitude_deg: -26, longitude_deg: 28 }');
  rehearse(
    folder,
    ['--antenna', 'dish.yaml'],
    '--source',
    'vir-a',
    '--frequency-mhz',
    '2280',
    '--scan-width-deg',
    '0.33',
  );
  const [truth, result] = [folder.readJson('sim/truth.json'), folder.readJson('out/calibration.json')];
  for (const name of ['scan_width_deg', 'cross_width_deg', 'scan_offset_deg', 'cross_offset_deg']) {
    expect(Math.abs(result.beam[name].value - truth.beam[name])).toBeLessThan(0.015);
  }
}, 120_000);

test("a source's name stays text, and the table states its time zone", () => {
  const { write, succeed } = scratch();
  write('odd.yaml', 'name: "=1+1\\e[2J"\nra_deg: 300\ndec_deg: 41');
  const plan = ['plan', ...IRKUTSK, ...DAY, '--source', 'odd.yaml', '--time-zone', 'Asia/Tokyo'];
  expect(succeed(...plan, '--csv').stdout.split('\n')[1]).toMatch(/^'=1\+1.*T10:\d\d:\d\d\+09:00/);
  const table = succeed(...plan).stdout;
  expect(table).toContain('Asia/Tokyo');
  expect(table).not.toContain('\x1b');
});

test.each([
  ['--date 2025-02-29', 'not a calendar date'],
  ['--date 2025-02-01 --until 2099-01-01', '366 whole days'],
  ['--date 2025-02-01 --until 2025-01-01', 'before the first day'],
  ['--date 2025-02-01 --time-zone Mars', 'no time zone'],
  ['--date 2025-02-01 --frequency-mhz 150', 'does not apply'],
])('plan %s is refused', (flags, cause) => {
  expect(scratch().run('plan', ...IRKUTSK, ...flags.split(' '))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});
