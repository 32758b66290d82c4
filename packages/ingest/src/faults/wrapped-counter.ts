// A count that passes the top of its register and starts again from the bottom.
import { extent, median } from '@driftbeam/numerics';
import { rowsByChannel, type Samples } from './channel-rows';
import { counted, type Findings, type Span } from './findings';

const REGISTER_BITS = [8, 12, 16, 24, 32];
/** Readings on the two sides of a wrap differ by more than this share of the register. */
const LEAST_FALL = 0.6;
/** With the loss added back, the step across a wrap is no larger than this many times those beside it. */
const MOST_STEP_RATIO = 3;
/** Fewer readings, or equal ones, are a dropout. */
const LEAST_DISTINCT = 3;

/** The size of the register that whole numbers nearly fill, signed or not. */
function registerOf(power: Float64Array): number | undefined {
  if (!power.every((value) => Number.isInteger(value) || Number.isNaN(value))) return undefined;
  const [low, high] = extent(power);
  return REGISTER_BITS.map((bits) => 2 ** bits).find(
    (size) => high - low > LEAST_FALL * size && (low < 0 ? low >= -size / 2 && high < size / 2 : high < size),
  );
}

/** How often each reading has wrapped. Three earlier readings foretell the next, so that a spike misleads none. */
function wrapsOf(readings: readonly number[], size: number): number[] {
  const wraps = readings.map(() => 0);
  const trueAt = (i: number): number => readings[Math.max(0, i)] + size * wraps[Math.max(0, i)];
  for (let i = 1; i < readings.length; i++) {
    const expected = median([trueAt(i - 1), trueAt(i - 2), trueAt(i - 3)]);
    wraps[i] = Math.max(0, Math.round((expected - readings[i]) / size));
  }
  return wraps;
}

/** The runs, each from `start` up to `end`, that begin and end as only a wrap does. */
function wrappedRuns(readings: readonly number[], wraps: readonly number[], size: number): [number, number][] {
  const runs: [number, number][] = [];
  const stepAt = (i: number): number => Math.abs(readings[i] - readings[i - 1] + size * (wraps[i] - wraps[i - 1]));
  const crosses = (i: number): boolean =>
    Math.abs(readings[i] - readings[i - 1]) > LEAST_FALL * size &&
    stepAt(i) <= MOST_STEP_RATIO * Math.max(...[-3, -2, -1, 1, 2, 3].map((k) => stepAt(i + k)));
  for (let start = 1; start < wraps.length; start++) {
    if (wraps[start] === 0) continue;
    let end = start;
    while (wraps[end] > 0) end++;
    if (crosses(start) || crosses(end)) runs.push([start, end]);
    start = end;
  }
  return runs;
}

/** Of samples in order of time. Adds what the counter lost, in place. */
export function unwrapCounter(samples: Samples, findings: Findings): void {
  const { power, time_unix_s: time } = samples;
  const size = registerOf(power);
  if (size === undefined) return;
  const runs = rowsByChannel(samples).flatMap((rows) => {
    const readings = rows.map((row) => power[row]);
    const wraps = wrapsOf(readings, size);
    return wrappedRuns(readings, wraps, size).map(([start, end]) => ({
      rows: rows.slice(start, end),
      wraps: wraps.slice(start, end),
    }));
  });
  if (!runs.some(({ rows }) => new Set(rows.map((row) => power[row])).size >= LEAST_DISTINCT)) return;
  let count = 0;
  for (const { rows, wraps } of runs) {
    rows.forEach((row, i) => (power[row] += size * wraps[i]));
    count += rows.length;
  }
  findings.mended(
    'counter-wrap',
    `the count wraps round at ${Math.log2(size)} bits, so ${counted(count, 'reading')} had what was lost added back`,
    runs.map(({ rows }): Span => [time[rows[0]], time[rows[rows.length - 1]]]),
  );
}
