// Jumps of the clock. They show only in the order in which the rows were written, so this comes before any sorting. A file
// that is shuffled, newest first, grouped by channel or joined from parts also runs backwards, and must be left alone.
import { ascends, FLAG, formatUtc, InputError } from '@driftbeam/core';
import { median } from '@driftbeam/numerics';
import { setting } from '../options';
import type { ReaderInput } from '../reader';
import { unixSOf } from '../utc-option';
import type { Samples } from './channel-rows';
import type { Findings, Span } from './findings';

const { abs, max, min, round } = Math;

const [HOUR_S, DAY_S] = [3600, 86_400];
/** UT1 - UTC and a leap second each make up to a second, and the error bars allow for that much. */
const NEGLIGIBLE_S = 2;
/** A smaller jump moves a source by under 0.04°, and is only reported. */
const TOLERABLE_S = 10;
/** A clock jumps a few times at most, or once a day. Rows that run backwards more often were never in order. */
const MOST_JUMPS = 4;
const LEAST_ROWS_A_JUMP = 50;
/** The pace of the stamps is judged over this many of them on each side of a jump. */
const PACE_STAMPS = 8;

interface Jump {
  /** The first row after it. */
  row: number;
  /** What the clock gained. */
  byS: number;
}

/** The rows that count, in the order in which they were recorded. */
function recordedOrder({ time_unix_s: time, flag }: Samples): number[] {
  const rows = [...time.keys()].filter((row) => !(flag[row] & FLAG.clock_jump));
  let balance = 0;
  for (let i = 1; i < rows.length; i++) balance += Math.sign(time[rows[i]] - time[rows[i - 1]]);
  return balance < 0 ? rows.reverse() : rows;
}

function usualStepS(time: ArrayLike<number>): number {
  const steps: number[] = [];
  for (let i = 1; i < time.length && steps.length < 4096; i++)
    if (time[i] > time[i - 1]) steps.push(time[i] - time[i - 1]);
  return median(steps) || 0;
}

/** The middle one of the distinct stamps from `row` on in one direction, brought back to `row` at the usual pace. */
function pacedS(time: readonly number[], row: number, direction: 1 | -1, stepS: number): number {
  const paced: number[] = [];
  for (let i = row; i >= 0 && i < time.length && paced.length < PACE_STAMPS; i += direction)
    if (i === row || time[i] !== time[i - direction]) paced.push(time[i] - direction * paced.length * stepS);
  return paced.length < PACE_STAMPS ? NaN : median(paced);
}

/** Whether the rows from `row` up to `end` are the same channels as those from `start`, recorded on under earlier stamps. */
function continuesEarlier(
  samples: Samples,
  order: readonly number[],
  start: number,
  row: number,
  end: number,
): boolean {
  const { time_unix_s: time, frequency_mhz: frequency, feed, receiver, power } = samples;
  const first = order[row];
  const alike = order
    .slice(start, row)
    .filter(
      (other) =>
        abs(frequency[other] / frequency[first] - 1) < 1e-6 &&
        feed[other] === feed[first] &&
        receiver?.codes[other] === receiver?.codes[first],
    );
  const isCopy = alike.some((other) => time[other] === time[first] && Object.is(power[other], power[first]));
  const isSecondSeries = time[first] === time[order[start]] && time[order[end - 1]] === time[order[row - 1]];
  return alike.length > 0 && !isCopy && !isSecondSeries;
}

function backwardJumps(samples: Samples, order: readonly number[], time: readonly number[], stepS: number): Jump[] {
  const turns = [...time.keys()].filter((row) => time[row] < time[row - 1]);
  const days = turns.filter((row) => abs(time[row - 1] - time[row] - DAY_S) < 3 * stepS).length;
  if (turns.length - days > max(MOST_JUMPS, time.length / LEAST_ROWS_A_JUMP)) return [];
  const jumps = turns.flatMap((row, k): Jump[] => {
    const [start, end] = [turns[k - 1] ?? 0, turns[k + 1] ?? time.length];
    // One stray stamp, or two rows that changed places, leave the pace as it was.
    const netS = pacedS(time, row, 1, stepS) - pacedS(time, row - 1, -1, stepS) - stepS;
    if (!(abs(netS) > max(NEGLIGIBLE_S, stepS / 2)) || !continuesEarlier(samples, order, start, row, end)) return [];
    const seenS = time[row] - time[row - 1] - stepS;
    if (-seenS <= NEGLIGIBLE_S) return [];
    const hours = round(seenS / HOUR_S);
    if (hours !== 0 && abs(seenS - hours * HOUR_S) <= 2 * stepS) return [{ row, byS: hours * HOUR_S }];
    const overlaps = time[end - 1] > time[start];
    return overlaps ? [{ row, byS: seenS }] : [];
  });
  return jumps.filter(({ byS }) => byS !== -DAY_S).length > MOST_JUMPS ? [] : jumps;
}

/** A pause of exactly a day is a date that moved on before midnight. */
function earlyDates(time: readonly number[], stepS: number): Jump[] {
  const rows = [...time.keys()].filter((row) => abs(time[row] - time[row - 1] - stepS - DAY_S) <= stepS);
  return rows.map((row) => ({ row, byS: DAY_S }));
}

/** The longest pause that ends at the stamp which the user named. */
function namedJump(time: readonly number[], stepS: number, atUnixS: number): Jump[] {
  const rows = [...time.keys()].filter((row) => abs(time[row] - atUnixS) <= 1 && time[row] - time[row - 1] > stepS);
  const jumps = rows.map((row) => ({ row, byS: time[row] - time[row - 1] - stepS }));
  return jumps.sort((a, b) => b.byS - a.byS).slice(0, 1);
}

function describe({ row, byS }: Jump, time: readonly number[]): string {
  const cause = byS === -DAY_S / 2 ? ', as a 12-hour clock with no AM or PM does' : '';
  const size = `${byS < 0 ? 'back' : 'forward'} by ${Number(abs(byS).toFixed(1))} s`;
  return `the clock jumps ${size} after the stamp ${formatUtc(time[row - 1])}${cause}`;
}

/** Takes the jumps out of the stamps, keeping the first or the last stretch where it is. Gives the stretch that moved. */
function closeJumps(time: number[], jumps: readonly Jump[], keep: 'first' | 'last'): Span {
  for (const { row, byS } of jumps) {
    if (keep === 'first') for (let i = row; i < time.length; i++) time[i] -= byS;
    else for (let i = 0; i < row; i++) time[i] += byS;
  }
  const rows = jumps.map(({ row }) => row);
  return keep === 'first' ? [time[min(...rows)], time[time.length - 1]] : [time[0], time[max(...rows) - 1]];
}

/** Of samples in the order of the file. Mends their stamps in place, or refuses a jump that has two readings. */
export function examineClock(samples: Samples, { options, path }: ReaderInput, findings: Findings): void {
  const { clock_step: choice, clock_step_at: namedAt } = options;
  if (choice === 'none' || (namedAt === undefined && ascends(samples.time_unix_s))) return;
  const order = recordedOrder(samples);
  const time = order.map((row) => samples.time_unix_s[row]);
  const stepS = usualStepS(time);
  const backward = backwardJumps(samples, order, time, stepS);
  const named = namedAt === undefined ? [] : namedJump(time, stepS, unixSOf(namedAt));
  const jumps = [...backward.filter(({ byS }) => byS !== -DAY_S), ...named];
  const lateDates = backward.filter(({ byS }) => byS === -DAY_S);
  const [words, remedy] = [
    jumps.map((jump) => describe(jump, time)).join(', and '),
    `If it was right after the jump, add ${setting('clock_step', 'right-after')}; if before, ${setting('clock_step', 'right-before')}`,
  ];
  if (!choice && jumps.some(({ byS }) => abs(byS) > TOLERABLE_S))
    throw new InputError(words, {
      file: path,
      remedy: `${remedy}. If the stamps are right as they are, add ${setting('clock_step', 'none')}`,
    });

  if (lateDates.length > 0) {
    const span = closeJumps(time, [...lateDates, ...earlyDates(time, stepS)], 'first');
    const message = `the date does not advance at midnight, so the stamps run back by a day. It is advanced from ${formatUtc(span[0])} on`;
    findings.mended('clock-step', message, [span]);
  }
  if (jumps.length > 0 && choice) {
    const span = closeJumps(time, jumps, choice === 'right-before' ? 'first' : 'last');
    findings.mended(
      'clock-step',
      `${words}. The stamps ${choice === 'right-before' ? 'after' : 'before'} that are moved`,
      [span],
    );
  } else if (jumps.length > 0) {
    const spans = jumps.map(({ row }): Span => [min(time[row], time[row - 1]), max(time[row], time[row - 1])]);
    findings.suspect('clock-doubtful', `${words}, which is left as it is. ${remedy}`, spans);
  }
  order.forEach((row, i) => (samples.time_unix_s[row] = time[i]));
}
