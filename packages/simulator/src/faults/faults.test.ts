import { dish, mean, prepare, rms, simulated } from '../../test/simulated';
import { loggedPass } from './inject';
import { FAULT_NAMES, faultSchema } from './kinds';

const DRIFT = { drift_offsets_widths: [0], samples_per_width: 20, source_excess: 1, antenna_seed: 1 };
const drift = prepare(DRIFT, dish(2));

function logged(faults: object[], seed = 1, sound = drift) {
  const simulation = {
    ...sound,
    settings: { ...sound.settings, seed, faults: faults.map((one) => faultSchema.parse(one)) },
  };
  const { text, faults: truth } = loggedPass(simulation, simulation.passes[0]);
  const lines = text.trimEnd().split('\n');
  const cells = lines.filter((line) => /^\d/.test(line)).map((line) => line.split(','));
  const column = (i: number) => cells.map((row) => Number(row[i]));
  const times = cells.map(([stamp]) => Date.parse(stamp) / 1000);
  return { text, lines, cells, column, times, power: column(2), truth: truth as Record<string, number>[] };
}

const sound = logged([]);
const ROWS = sound.power.length;
const MIDDLE = Math.round(ROWS / 2);
const expectClose = (found: number[], expected: number[], digits = 4) =>
  expect(found).toEqual(expected.map((value) => expect.closeTo(value, digits)));

test.each(FAULT_NAMES)('%s changes the file, follows from the seed, and is repeated from its truth', (kind) => {
  const { text, truth } = logged([{ kind }], 5);
  expect(text).not.toBe(sound.text);
  const [{ at, size, labelled, every_rows }] = truth;
  expect(logged([{ kind, at, size, labelled, every_rows }], 5).text).toBe(text);
});

test.each([
  ['clock-set-back', 180],
  ['clock-set-forward', -180],
])('%s leaves the earlier stamps wrong, in their written order', (kind, aheadS) => {
  const { times, power } = logged([{ kind, at: 0.5, size: 180 }]);
  expectClose(
    times,
    sound.times.map((time, row) => (row < MIDDLE ? time + aheadS : time)),
    2,
  );
  expect(power).toEqual(sound.power);
});

test.each([
  ['date-not-advanced', 86_400, 'T23:59', 'T00:00'],
  ['twelve-hour-clock', 43_200, 'T12:59', 'T01:00'],
])('%s falls back when the local clock strikes', (kind, lostS, before, after) => {
  const { times, cells } = logged([{ kind, at: 0.5 }]);
  const row = times.findIndex((time, i) => time < times[i - 1]);
  expect(Math.abs(row - MIDDLE)).toBeLessThan(3);
  expect([cells[row - 1][0].slice(10, 16), cells[row][0].slice(10, 16)]).toEqual([before, after]);
  expectClose(
    times,
    sound.times.map((time, i) => (i < row ? time : time - lostS)),
    2,
  );
});

test.each<[object, (power: number, row: number) => number]>([
  [{ kind: 'gain-step', at: 0.5, size: 2 }, (power, row) => (row < MIDDLE ? power : 2 * power)],
  [{ kind: 'noise-diode', size: 0.3, every_rows: 3 }, (power, row) => (row % 3 ? power : power + 0.3)],
  [{ kind: 'unlabelled-db', size: 35 }, (power) => 35 + 10 * Math.log10(power)],
  [{ kind: 'rms-volts', size: 20 }, (power) => 20 * Math.sqrt(power)],
])('%j changes each power as it says', (fault, changed) => {
  expectClose(logged([fault]).power, sound.power.map(changed));
});

test('a falling detector loses its volts for each dB', () => {
  const { power, truth } = logged([{ kind: 'falling-detector', size: 0.025 }]);
  expectClose(
    power,
    sound.power.map((value) => truth[0].background_v - 0.25 * Math.log10(value)),
  );
});

test('a counter wraps where the source passes the given share of its peak', () => {
  const { power, truth } = logged([{ kind: 'counter-wrap', size: 0.5 }]);
  const half = (1 + Math.max(...sound.power)) / 2;
  expect(power.map((count) => count < 2 ** truth[0].bits / 2)).toEqual(sound.power.map((value) => value > half));
});

test('a filter delays the transit by its time constant, and keeps its area', () => {
  const { power, lines } = logged([{ kind: 'time-constant', size: 60, labelled: true }]);
  const excess = (values: number[]) => mean(values) - 1;
  const centre = (values: number[]) =>
    mean(values.map((value, row) => (value - 1) * (sound.times[row] - sound.times[0]))) / excess(values);
  expect(centre(power) - centre(sound.power)).toBeCloseTo(60, -0.5);
  expect(excess(power)).toBeCloseTo(excess(sound.power), 3);
  expect(lines[0]).toBe('# time constant: 60 s');
});

test('a second source is a later copy of the first', () => {
  const { power, truth } = logged([{ kind: 'second-source', at: 0.6, size: 0.5 }]);
  const rows = Math.round(truth[0].later_s / (sound.times[1] - sound.times[0]));
  expectClose(
    power,
    sound.power.map((value, row) => value + 0.5 * ((sound.power[row - rows] ?? 1) - 1)),
  );
});

test('each channel of the radar freezes at its own last reading', () => {
  const { power } = logged([{ kind: 'frozen-reading', at: 0.5, size: 100 }], 1, prepare({ channels: 10, noise: 0.01 }));
  const repeats = power.flatMap((value, row) => (value === power[row - 10] ? [row] : []));
  expect(repeats).toEqual(Array.from({ length: 100 }, (_, i) => Math.round(power.length / 2) + i));
});

test('zero bytes and a torn row harm one line each', () => {
  const { lines } = logged([
    { kind: 'zero-bytes', at: 0.5, size: 16 },
    { kind: 'torn-row', at: 0.25, size: 1 },
  ]);
  const [torn, zeroed, ...others] = lines.filter((line) => !sound.lines.includes(line));
  expect(torn.slice(0, 1)).toBe('2');
  expect([zeroed, others]).toEqual(['\0'.repeat(16) + sound.lines[MIDDLE + 1], []]);
});

test('drawn places fall on the peak, on both flanks and far from them', () => {
  const places = Array.from({ length: 40 }, (_, seed) => logged([{ kind: 'gain-step' }], seed).truth[0]);
  const zones = places.map(({ widths_from_peak: widths }) => Math.max(-2, Math.min(2, Math.round(2 * widths))));
  expect(new Set(zones.map((zone) => zone + 2))).toEqual(new Set([0, 1, 2, 3, 4]));
});

test.each([
  [[{ kind: 'whole-db', at: 0.5 }], 'does not apply to whole-db'],
  [[{ kind: 'gain-step', size: 0 }], 'must be above 0'],
  [[{ kind: 'gain-step', pass: 2 }], 'there is no pass 2'],
  [[{ kind: 'whole-db' }, { kind: 'rms-volts' }], 'cannot have both'],
  [[{ kind: 'failed-polls' }], 'needs a pointed antenna'],
])('%j is refused', (faults, cause) => {
  expect(() => prepare({ faults })).toThrow(cause);
});

test('with no source, only the walk of the gain is left', () => {
  const { power } = simulated({ no_source: true, gain_walk: 0.1 });
  const steps = power.slice(1).map((value, row) => Math.log(value / power[row]));
  expect((rms(steps) * Math.sqrt(power.length)) / 0.1).toBeCloseTo(1, 1);
});
