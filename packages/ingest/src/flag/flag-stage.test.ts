import {
  constantLabel,
  FLAG,
  FLAG_COUNTS,
  makeTable,
  NOTES,
  readColumns,
  readRows,
  runStage,
  SAMPLES,
  tableOfRows,
} from '@driftbeam/core';
import type { Table } from 'apache-arrow';
import fc from 'fast-check';
import { flagStage } from './flag-stage';

const START_S = Date.parse('2024-02-11T03:00:00Z') / 1000;
const seeds = fc.integer({ min: 1, max: 2 ** 31 - 2 });

function normals(seed: number) {
  const uniform = () => (seed = (seed * 48271) % (2 ** 31 - 1)) / (2 ** 31 - 1);
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

const gaussian = (widths: number) => 2 ** (-4 * widths * widths);
const sincSquared = (widths: number) => (Math.sin(2.783 * widths + 1e-9) / (2.783 * widths + 1e-9)) ** 2;

/** One sample a second, cycling through channels from 157 MHz up, each with a transit `width` samples wide. */
function simulate({
  seed = 1,
  channels = 1,
  length = 400,
  peak = 5,
  width = 20,
  scintillation = 0,
  beam = gaussian,
} = {}) {
  const normal = normals(seed);
  const centre = length / 2 + normal();
  return Array.from({ length: length * channels }, (_, row) => {
    const source = peak * beam((row / channels - centre) / width) * Math.exp(scintillation * normal());
    return { time: START_S + row, frequency: 157 + (row % channels) / 16, power: (1 + source) * (1 + 0.01 * normal()) };
  });
}

type Readings = ReturnType<typeof simulate>;

const tableOf = (readings: Readings, name = 'night.csv') =>
  makeTable(SAMPLES, {
    recording: constantLabel(name, readings.length),
    time_unix_s: Float64Array.from(readings, ({ time }) => time),
    frequency_mhz: Float64Array.from(readings, ({ frequency }) => frequency),
    power: Float64Array.from(readings, ({ power }) => power),
    flag: new Uint8Array(readings.length),
    feed: new Int8Array(readings.length),
  });

async function run(inputs: Record<string, Table[]>, options = {}) {
  const tables = await runStage(flagStage, inputs, flagStage.options.parse(options), { antenna: undefined });
  const samples = readColumns(SAMPLES, tables.samples);
  const counts = readRows(FLAG_COUNTS, tables.flag_counts);
  return {
    samples,
    counts,
    totals: Object.fromEntries(counts.map(({ flag, samples }) => [flag, samples])),
    rowsWith: (bit: number) => [...samples.flag.keys()].filter((row) => samples.flag[row] & bit),
    notes: readRows(NOTES, tables.notes),
  };
}

const flag = (readings: Readings, options = {}) => run({ samples: [tableOf(readings)] }, options);
const range = (first: number, length: number, step = 1) => Array.from({ length }, (_, i) => first + i * step);

function changed(readings: Readings, rows: Iterable<number>, change: (power: number) => number) {
  for (const row of rows) readings[row].power = change(readings[row].power);
  return readings;
}

describe('the sky is not interference', () => {
  const transits = fc.record({
    seed: seeds,
    peak: fc.constantFrom(0.05, 5, 50, 1000),
    width: fc.integer({ min: 4, max: 20 }),
    scintillation: fc.constantFrom(0, 0.12, 0.3),
    beam: fc.constantFrom(gaussian, sincSquared),
  });

  test('no transit is flagged, however narrow, strong or scintillating', async () => {
    await fc.assert(
      fc.asyncProperty(transits, async (transit) => expect((await flag(simulate(transit))).totals).toEqual({})),
      { seed: 1, numRuns: 300 },
    );
  });

  test('coarse quantisation is neither saturation nor spikes', async () => {
    await fc.assert(
      fc.asyncProperty(
        seeds,
        fc.constantFrom(0.01, 0.1, 0.5, 2),
        fc.constantFrom(5, 20, 100),
        async (seed, step, width) => {
          const readings = changed(
            simulate({ seed, width }),
            range(0, 400),
            (power) => step * Math.round(power / step),
          );
          expect((await flag(readings)).totals).toEqual({});
        },
      ),
      { seed: 2, numRuns: 150 },
    );
  });
});

describe('interference', () => {
  test('a run off the transit is flagged exactly, in any unit of power', async () => {
    const run = fc.record({ first: fc.integer({ min: 5, max: 80 }), length: fc.integer({ min: 1, max: 60 }) });
    await fc.assert(
      fc.asyncProperty(
        seeds,
        run,
        fc.constantFrom(0.5, 3, 1e4),
        fc.constantFrom(1e-15, 1, 1e9),
        async (seed, { first, length }, height, unit) => {
          const readings = changed(simulate({ seed }), range(first, length), (power) => power + height);
          const { rowsWith, totals } = await flag(changed(readings, range(0, 400), (power) => power * unit));
          expect(rowsWith(255)).toEqual(range(first, length));
          expect(totals).toEqual({ [length < 3 ? 'spike' : 'burst']: length });
        },
      ),
      { seed: 3 },
    );
  });

  test('a large spike is found on the peak, and a small one beside a large one', async () => {
    const readings = changed(
      changed(simulate({ scintillation: 0.12 }), [50, 200], (p) => p + 40),
      [51],
      (p) => p + 1,
    );
    expect((await flag(readings)).rowsWith(FLAG.spike)).toEqual([50, 51, 200]);
    expect((await flag(readings, { max_burst_samples: 0 })).totals).toEqual({});
  });

  test('a burst shorter than a cycle of channels is one burst', async () => {
    const { rowsWith } = await flag(changed(simulate({ channels: 22 }), range(1000, 15), (power) => power + 1));
    expect(rowsWith(FLAG.burst)).toEqual(range(1000, 15));
    expect(rowsWith(FLAG.spike)).toEqual([]);
  });
});

describe('faults of the receiver', () => {
  test.each([
    ['constant', () => 1],
    ['zero', () => 0],
    ['far below the others', (power: number) => 0.002 * power],
  ])('a channel that is %s is dead', async (_, change) => {
    const { rowsWith, notes } = await flag(changed(simulate({ channels: 4 }), range(1, 400, 4), change));
    expect(rowsWith(FLAG.dead)).toEqual(range(1, 400, 4));
    expect(notes.map(({ code }) => code)).toEqual(['dead-channel', 'many-flags']);
    expect(notes[0].message).toMatch(/^night\.csv: .*157\.0625 MHz/);
  });

  test('a channel with a seventh of the gain is alive, and a reading of zero is not', async () => {
    const readings = changed(simulate({ channels: 4 }), range(1, 400, 4), (power) => power / 7);
    expect((await flag(changed(readings, [300], () => 0))).rowsWith(255)).toEqual([300]);
  });

  test('clipped peaks are saturated, and so is a channel that never leaves the ceiling', async () => {
    const readings = changed(simulate({ channels: 8 }), range(0, 3200), (power) => Math.min(power, 4));
    const { rowsWith, notes, totals } = await flag(changed(readings, range(2, 400, 8), () => 4));
    expect(rowsWith(FLAG.saturated)).toEqual(range(0, 3200).filter((row) => readings[row].power === 4));
    expect(Object.keys(totals)).toEqual(['saturated']);
    expect(notes.map(({ code }) => code)).toEqual(['saturated-channel']);
  });
});

test('gaps are counted, and a pause after each cycle of channels is no gap', async () => {
  const readings = simulate({ channels: 10 }).map((reading, row) => ({
    ...reading,
    time: START_S + row / 100 + Math.floor(row / 10),
  }));
  expect((await flag(readings)).totals).toEqual({});
  expect((await flag(readings.toSpliced(500, 200))).totals.gap).toBeCloseTo(200, -1.5);
  expect((await flag(simulate().toSpliced(300, 7).toSpliced(50, 30))).totals).toEqual({ gap: 37 });
});

describe('exclusions', () => {
  test('take both ends, values and ranges, and may match nothing', async () => {
    const { rowsWith, notes } = await flag(simulate({ channels: 4 }), {
      exclude_times: [
        { from: '2024-02-11 03:01', to: '2024-02-11T03:01:09Z' },
        { from: '1999-01-01T00:00Z', to: '1999-01-02T00:00Z' },
      ],
      exclude_channels_mhz: [157.062, { from: 157.15, to: 158 }, 1420],
    });
    expect(rowsWith(FLAG.excluded)).toEqual(range(0, 1600).filter((row) => row % 2 === 1 || (row >= 60 && row < 70)));
    expect(notes).toEqual([]);
  });

  test.each([
    { exclude_times: [{ from: '2024-02-30T00:00Z', to: '2024-03-01T00:00Z' }] },
    { exclude_times: [{ from: '2024-02-11T03:00+08:00', to: '2024-03-01T00:00Z' }] },
    { exclude_times: [{ from: '2024-03-02T00:00Z', to: '2024-03-01T00:00Z' }] },
    { exclude_channels_mhz: [{ from: 158, to: 157 }] },
  ])('%j is refused', (options) => expect(flagStage.options.safeParse(options).success).toBe(false));
});

test('recordings are judged apart, earlier counts are kept, and the input is not written to', async () => {
  const loud = changed(simulate(), range(0, 400), (power) => 1000 * power);
  const samples = [
    tableOf(
      changed(simulate(), [30], () => 9),
      'a.csv',
    ),
    tableOf(
      changed(loud, [7], () => NaN),
      'b.csv',
    ),
  ];
  const earlier = { recording: 'a.csv', flag: 'clock_jump', samples: 2 };
  const { counts } = await run({ samples, flag_counts: [tableOfRows(FLAG_COUNTS, [earlier])] });
  expect(counts).toEqual([
    earlier,
    { recording: 'a.csv', flag: 'spike', samples: 1 },
    { recording: 'b.csv', flag: 'missing', samples: 1 },
  ]);
  expect(readColumns(SAMPLES, samples).flag.every((bits) => bits === 0)).toBe(true);
});

test.each([0, 1, 2, 9])('a recording of %d samples passes through', async (length) => {
  const { samples, totals } = await flag(simulate().slice(0, length));
  expect([samples.power.length, totals]).toEqual([length, {}]);
});
