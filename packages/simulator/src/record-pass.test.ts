import { loadAntenna } from '@driftbeam/core';
import { scintillation } from './disturbances';
import { simulationOptions } from './options';
import { recordPass } from './record-pass';
import { prepareSimulation } from './simulation';

const irkutsk = loadAntenna({ value: 'irkutsk-isr', locate: () => ({}) }, '.');
const prepare = (options: object) =>
  prepareSimulation(irkutsk, simulationOptions.parse({ sources: 'cyg-a', ...options }));
function record(options: object) {
  const simulation = prepare(options);
  return recordPass(simulation, simulation.passes[0]);
}
const mean = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0) / values.length;
const ideal = { noise: 0, scintillation: 0, gain_ripple: 0, gain_drift: 0, background_change: 0, background_index: 0 };
const clean = record(ideal);

test('a seed repeats, and another seed of the same antenna changes only the noise', () => {
  const rough = { conditions: 'rough', seed: 5 };
  expect(Buffer.from(record(rough).power.buffer).equals(Buffer.from(record(rough).power.buffer))).toBe(true);
  const other = { ...rough, seed: 6, antenna_seed: 5 };
  expect(record(other).power[0]).not.toBe(record(rough).power[0]);
  expect(prepare(other).beam.figures).toEqual(prepare(rough).beam.figures);
  expect(prepare({ seed: 6 }).beam.figures).not.toEqual(prepare(rough).beam.figures);
});

test('Cygnus A adds up to 4 to a background of 1', () => {
  expect(Math.min(...clean.power)).toBeCloseTo(1, 3);
  expect(Math.max(...clean.power)).toBeGreaterThan(4.8);
  expect(Math.max(...clean.power)).toBeLessThan(5.03);
});

test('noise and spikes have the levels asked for', () => {
  const noise = record({ ...ideal, noise: 0.02 }).power.map((power, row) => power / clean.power[row] - 1);
  expect(Math.abs(mean(noise))).toBeLessThan(0.001);
  expect(Math.sqrt(mean(noise.map((value) => value ** 2))) / 0.02).toBeCloseTo(1, 1);
  const hits = record({ ...ideal, spikes: 0.1 }).power.map((power, row) => Number(power > clean.power[row]));
  expect(Math.abs(mean(hits) - 0.1)).toBeLessThan(0.01);
});

test('scintillation has mean 1, its index, its correlation time and a part of its own on each channel', () => {
  const { settings, passes } = prepare({ scintillation: 0.12 });
  const factor = scintillation(settings, passes[0]);
  const change = new Float64Array(400_000).map((_, row) => factor(row) - 1);
  const covariance = (lag: number) => mean(change.subarray(lag).map((value, row) => value * change[row]));
  expect(mean(change)).toBeCloseTo(0, 2);
  expect(Math.sqrt(covariance(0))).toBeCloseTo(0.12, 2);
  expect(covariance(1) / covariance(0)).toBeCloseTo(0.8 * Math.exp(-1 / 30), 1);
  expect(covariance(22) / covariance(0)).toBeCloseTo(Math.exp(-22 / 30), 1);
});

test('a gap, a dead and a saturated channel, and a wrong clock show in the samples', () => {
  const { power, time_unix_s, frequency_mhz } = record({
    ...ideal,
    gaps: 1,
    dead_channels: 1,
    saturated_channels: 2,
    clock_error: { pass: 1, seconds: 60 },
  });
  expect(power.length / clean.power.length).toBeCloseTo(0.98, 3);
  expect(new Set(frequency_mhz.filter((_, row) => power[row] < 0.1)).size).toBe(1);
  expect(new Set(frequency_mhz.filter((_, row) => power[row] > 10)).size).toBe(2);
  expect(time_unix_s[0] - clean.time_unix_s[0]).toBe(60);
});

test('the law departs from the nominal one by the deviation and the shift', () => {
  const lawOf = (options: object) => prepare({ law_ripple_deg: 0, law_deviation_deg: 0, ...options }).beam.lawDeg;
  expect(lawOf({ law_shift_deg: 0.05 })(162)).toBeCloseTo(30.05, 3);
  const [nominal, moved] = [lawOf({}), lawOf({ law_deviation_deg: 3 })];
  const changes = Array.from({ length: 15 }, (_, i) => Math.abs(moved(149 + i) - nominal(149 + i)));
  expect(Math.abs(Math.max(...changes) - 3)).toBeLessThan(0.1);
});

test.each([
  ['forward', {}, 10.326],
  ['reverse', { reverse_passes: [1] }, -10.326],
])("with %s feed the strongest channel is the one aimed at ERFA's position", (_feed, options, scanDeg) => {
  const simulation = prepare({ ...ideal, ...options, date: '2000-04-04', cross_offset_deg: 0, channels: 200 });
  const pass = { ...simulation.passes[0], interval_s: 0.05, samples: 160_000 };
  const { power, frequency_mhz } = recordPass(simulation, pass);
  const first = Math.round((Date.parse('2000-04-04T01:00:45Z') / 1000 - pass.start_unix_s) / pass.interval_s);
  const cycle = power.subarray(first, first + pass.frequencies_mhz.length);
  const strongestMhz = frequency_mhz[first + cycle.indexOf(Math.max(...cycle))];
  expect(Math.abs(simulation.beam.lawDeg(strongestMhz) - scanDeg)).toBeLessThan(0.04);
});

test('a schedule given as data is recorded as it stands', () => {
  const [pass] = prepare({}).passes;
  const { frequency_mhz } = record({ schedule: [{ ...pass, duration_s: 3, frequencies_mhz: [157, 158] }] });
  expect([...frequency_mhz]).toEqual([157, 158, 157]);
});
