import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FLAG, NOTES, readColumns, readRows, runStage, SAMPLES, STRETCHES } from '@driftbeam/core';
import fc from 'fast-check';
import { flagStage } from '../flag/flag-stage';
import { ingestStage } from '../ingest-stage';

const folder = mkdtempSync(join(tmpdir(), 'driftbeam-faults-'));
afterAll(() => rmSync(folder, { recursive: true }));

const START_S = Date.parse('2025-03-10T07:00:00Z') / 1000;
const beam = (row, centre = 200) => Math.exp(-4 * Math.LN2 * ((row - centre) / 60) ** 2);

/** A drift of 400 readings, 10 s apart, with noise of 0.2 %. */
function drift(seed = 1, channels = 1) {
  const uniform = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return Array.from({ length: 400 * channels }, (_, i) => ({
    time: START_S + (10 * i) / channels,
    frequency_mhz: 1420 + (i % channels),
    power: (1 + 0.5 * beam(i / channels, 200 + 25 * (i % channels))) * (1 + 0.002 * normal()),
  }));
}

async function examine(rows, options = {}, preamble = '') {
  const path = join(folder, 'r.csv');
  writeFileSync(path, preamble + [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n') + '\n');
  const read = await runStage(ingestStage, {}, ingestStage.options.parse({ files: path, ...options }), {
    antenna: undefined,
    file: { path, name: 'r.csv' },
  });
  const inputs = { samples: [read.samples], stretches: [read.stretches] };
  const flagged = await runStage(flagStage, inputs, flagStage.options.parse({}), { antenna: undefined });
  return {
    ...readColumns(SAMPLES, flagged.samples),
    codes: readRows(NOTES, [read.notes, flagged.notes]).map(({ code }) => code),
    stretches: readRows(STRETCHES, flagged.stretches),
  };
}

const altered = (rows, change) => rows.map((row, i) => ({ ...row, ...change(row, i) }));
const worstRatio = (found, rows) => Math.max(...rows.map(({ power }, i) => Math.abs(found[i] / power - 1)));
const holds = (arbitraries, predicate) =>
  fc.assert(fc.asyncProperty(...arbitraries, predicate), { seed: 1, numRuns: 8 });
const [seeds, places] = [fc.integer({ min: 1, max: 1e6 }), fc.integer({ min: 40, max: 360 })];

describe('a sound recording draws no warning', () => {
  const rows = drift(3, 4);
  test.each([
    ['in order', rows],
    ['newest first', rows.toReversed()],
    ['shuffled', rows.map((_, i) => rows[(i * 577) % rows.length])],
    ['grouped by channel', rows.toSorted((a, b) => a.frequency_mhz - b.frequency_mhz)],
    ['joined from parts in the wrong order', [...rows.slice(700), ...rows.slice(0, 700)]],
    ['with rows written twice', [...rows.slice(0, 700), ...rows.slice(650)]],
    ['with two rows that changed places', rows.with(500, rows[509]).with(509, rows[500])],
    ['with rows lost on the flank', rows.toSpliced(650, 61)],
  ])('%s', async (_, written) => expect((await examine(written)).codes).toEqual([]));

  test('wherever rows are lost', () =>
    holds([seeds, fc.integer({ min: 140, max: 230 }), fc.integer({ min: 2, max: 40 })], async (seed, at, count) =>
      expect((await examine(drift(seed).toSpliced(at, count))).codes).toEqual([]),
    ));

  test('whatever its noise', () =>
    holds([seeds], async (seed) => expect((await examine(drift(seed))).codes).toEqual([])));
});

describe('the clock', () => {
  const rows = drift();
  const times = rows.map(({ time }) => time);
  const wrongUntil = (at, byS) => altered(rows, ({ time }, i) => ({ time: time + (i < at ? byS : 0) }));

  test('one that is set back is refused, and either side can be named as right', () =>
    holds([places, fc.integer({ min: 20, max: 300 })], async (at, byS) => {
      const written = wrongUntil(at, byS);
      await expect(examine(written)).rejects.toThrow(`jumps back by ${byS} s`);
      expect([...(await examine(written, { clock_step: 'right-after' })).time_unix_s]).toEqual(times);
      expect((await examine(written, { clock_step: 'right-before' })).time_unix_s.at(-1)).toBe(times[399] + byS);
      expect((await examine(written, { clock_step: 'none' })).time_unix_s[0]).toBeLessThanOrEqual(times[0] + byS);
    }));

  test('12-hour stamps are named, and a date that stays is advanced', async () => {
    await expect(examine(wrongUntil(100, 43_200))).rejects.toThrow('12-hour');
    const late = await examine(altered(rows, ({ time }, i) => ({ time: time - (i < 100 ? 0 : 86_400) })));
    expect([[...late.time_unix_s], late.codes]).toEqual([times, ['clock-step']]);
  });

  test.each([
    ['on the flank', 175, -180],
    ['off its beat', 30, -184],
  ])('one that is set forward %s is suspected, and the option closes the jump', async (_, at, byS) => {
    expect((await examine(wrongUntil(at, byS))).codes).toContain('clock-doubtful');
    const options = { clock_step: 'right-after', clock_step_at: new Date(1000 * times[at]).toISOString() };
    expect([...(await examine(wrongUntil(at, byS), options)).time_unix_s]).toEqual(times);
  });
});

describe('the levels', () => {
  test.each([1, 5])('a step of the gain in %d channels is found at its row and taken out', (channels) =>
    holds([seeds, places, fc.constantFrom(0.5, 0.9, 1.05, 3)], async (seed, place, factor) => {
      const [rows, at] = [drift(seed, channels), place * channels + (seed % channels)];
      const found = await examine(altered(rows, ({ power }, i) => ({ power: power * (i < at ? 1 : factor) })));
      expect(found.stretches).toMatchObject([{ fault: 'gain-step', mended: true, from_unix_s: rows[at].time }]);
      expect(worstRatio(found.power, rows)).toBeLessThan(0.008);
    }),
  );

  test('a frozen stretch is left out', () =>
    holds([seeds, places], async (seed, at) => {
      const rows = drift(seed);
      const { flag } = await examine(
        altered(rows, ({ power }, i) => ({ power: i > at && i < at + 20 ? rows[at].power : power })),
      );
      expect([...flag.keys()].filter((i) => flag[i])).toEqual(Array.from({ length: 20 }, (_, i) => at + i));
    }));

  test.each([2, 3, 7])("a diode's rows, one in %d, are left out even after a lost row", async (period) => {
    const rows = altered(drift(), ({ power }, i) => ({
      power: power + (i % period ? 0 : 0.1),
      on: Number(i % period === 0),
    }));
    const written = rows.toSpliced(300, 1);
    const { flag, codes } = await examine(written);
    expect(codes).toContain('noise-diode');
    expect(written.filter(({ on }, i) => on !== Number(flag[i] !== 0)).length).toBeLessThanOrEqual(2 * period);
  });

  test.each([
    [16, 0],
    [16, 2 ** 15],
    [32, 0],
  ])('a counter of %d bits that starts at -%d is unwrapped', async (bits, sign) => {
    const size = 2 ** bits;
    const rows = altered(drift(), ({ power }) => ({ power: Math.round(0.8 * (size - sign) * power) }));
    const found = await examine(altered(rows, ({ power }) => ({ power: ((power + sign) % size) - sign })));
    expect([worstRatio(found.power, rows), found.codes]).toEqual([0, ['counter-wrap']]);
  });

  test('whole decibels are named', async () => {
    const rows = altered(drift(), ({ power }) => ({ power: Math.round(10 * Math.log10(power)) }));
    expect((await examine(rows, { power_unit: 'dB' })).codes).toContain('coarse-levels');
  });

  test('a ragged burst on the flank is flagged whole, and is no step', async () => {
    const { flag, codes } = await examine(
      altered(drift(), ({ power }, i) => ({ power: power + (i >= 150 && i < 175 ? 1 + ((i * 7) % 5) / 2 : 0) })),
    );
    expect([flag.filter((bits) => bits === FLAG.burst).length, codes]).toEqual([25, []]);
  });
});

describe('the options for a detector', () => {
  test.each([
    [{ power_unit: 'amplitude' }, (power) => Math.sqrt(power)],
    [{ db_per_unit: 40 }, (power) => Math.log10(power) / 4],
    [{ db_per_unit: -40 }, (power) => -Math.log10(power) / 4],
    [{ detector: 'falling', detector_zero: 3 }, (power) => 3 - power],
  ])('%j gives back the power', async (options, reading) => {
    const rows = drift();
    const found = await examine(
      altered(rows, ({ power }) => ({ power: reading(power) })),
      options,
    );
    expect(worstRatio(found.power, rows)).toBeLessThan(1e-9);
  });

  test('volts in the heading are warned of until the scale is given', async () => {
    const rows = drift().map(({ power, ...rest }) => ({ ...rest, 'Level (mV)': power }));
    expect((await examine(rows)).codes).toEqual(['volts']);
    expect((await examine(rows, { power_unit: 'linear' })).codes).toEqual([]);
  });

  test('a filter that a comment names is warned of, and its option undoes the delay', async () => {
    let held = 1;
    // The filter's equation, integrated in steps of 0.01 s.
    const rows = altered(drift(), (_, i) => {
      for (let k = 1; k <= 1000; k++) held += ((1 + beam(i - 1 + (k - 0.5) / 1000) - held) * 0.01) / 60;
      return { power: held };
    });
    expect((await examine(rows, {}, '# time constant: 60 s\n')).codes).toContain('smoothed-readings');
    const { power, time_unix_s: time } = await examine(rows, { time_constant_s: 60 });
    expect(
      Math.max(...power.slice(1).map((own, i) => Math.abs(own - 1 - beam((time[i + 1] - START_S) / 10)))),
    ).toBeLessThan(2e-4);
  });
});

test('a frequency that jitters or creeps is one channel, and the bins of a spectrum are not', async () => {
  const channelsOf = async (change) => new Set((await examine(altered(drift(), change))).frequency_mhz).size;
  expect(await channelsOf((_, i) => ({ frequency_mhz: 1420 + 1e-6 * ((i * i) % 7) }))).toBe(1);
  expect(await channelsOf((_, i) => ({ frequency_mhz: 1420 + 2e-4 * i }))).toBe(1);
  expect(await channelsOf((_, i) => ({ frequency_mhz: 1420 + 1e-3 * (i % 4), time: START_S + 10 * (i >> 2) }))).toBe(4);
});

test.each([
  [-1, -1],
  [0, 0],
  [-999, -999],
  [311, 7],
])('a poll that gives %d, %d is left out', async (az, el) => {
  const { flag, codes } = await examine(altered(drift(), (_, i) => (i % 40 === 20 ? { az, el } : { az: 180, el: 70 })));
  expect([flag.filter((bits) => bits === FLAG.missing).length, codes]).toEqual([10, ['failed-polls']]);
});
