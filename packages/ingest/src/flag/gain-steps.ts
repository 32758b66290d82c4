// A step in the gain moves every channel by one factor between one reading and the next, and stays. A transit is smooth, so
// on the logarithm of the power a step is what a low polynomial through the readings on both sides cannot follow.
import { maxBy, median, robustSigma, sum } from '@driftbeam/numerics';
import { fitJump, type Jump } from '../faults/jump-fit';
import type { Moved } from './antenna-moves';
import type { ChannelSeries, Samples } from './channel-series';

const { abs, log, max, min } = Math;

/** Steps are sought between the means of blocks of this many readings, and then fitted over three blocks on each side. */
const BLOCKS = [2, 6, 16];
const CANDIDATE_SIGMAS = 4.5;
/** A working value: `tools/faults.mjs` measures how many sound recordings reach it. */
const STEP_SIGMAS = 7;
/** A smaller step is within the usual wander of a receiver's gain. */
const LEAST_STEP = 2e-3;
/** More steps than this are not a receiver's accident, but switching or interference. The fit's tests answer for those. */
const MOST_STEPS = { atLeast: 4, perHour: 1 };
/** Readings further apart than this many usual steps say nothing of what happened between them. */
const LONGEST_STEPS = 3.5;
const UNBROKEN_READINGS = 8;
/** Total power stands this many sigmas above zero. */
const TOTAL_POWER_SIGMAS = 10;
const MOST_CHANNELS = 32;

export interface GainStep {
  /** The first row with the new gain. */
  row: number;
  factor: number;
}

/** What the channels' logarithms have in common, at the readings of one of them. The median keeps a transit in a few out. */
function commonLevel(channels: readonly ChannelSeries[], pace: ChannelSeries): Float64Array {
  if (channels.length < 3) return pace.power.map(log);
  const level = new Float64Array(pace.rows.length);
  const reached = new Int32Array(channels.length);
  const changes = new Float64Array(channels.length);
  for (let k = 1; k < level.length; k++) {
    let count = 0;
    for (let c = 0; c < channels.length; c++) {
      const { rows, power } = channels[c];
      const from = reached[c];
      while (reached[c] + 1 < rows.length && rows[reached[c] + 1] <= pace.rows[k]) reached[c]++;
      if (reached[c] > from) changes[count++] = power[reached[c]] / power[from];
    }
    level[k] = level[k - 1] + log(median(changes.subarray(0, count)));
  }
  return level;
}

/** The third difference of four blocks about each boundary, which is blind to a parabola. */
function contrasts(level: Float64Array, block: number): Float64Array {
  const sums = new Float64Array(level.length + 1);
  for (let i = 0; i < level.length; i++) sums[i + 1] = sums[i] + level[i];
  const found = new Float64Array(level.length);
  for (let i = 2 * block; i <= level.length - 2 * block; i++) {
    const inner = sums[i + block] - 2 * sums[i] + sums[i - block];
    const outer = sums[i + 2 * block] - sums[i + block] - sums[i - block] + sums[i - 2 * block];
    found[i] = abs(3 * inner - outer) / (2 * block);
  }
  return found;
}

/** The places in `level` at which it steps, the clearest first. */
function stepsIn(level: Float64Array, { timeUnixS, quantum, background }: ChannelSeries): number[] {
  const found: { at: number; sigmas: number }[] = [];
  for (const block of BLOCKS) {
    const contrast = contrasts(level, block);
    const least = max(LEAST_STEP, CANDIDATE_SIGMAS * robustSigma(contrast));
    for (let at = 0; at < level.length; at++) {
      if (!(contrast[at] > least)) continue;
      if (contrast.subarray(max(0, at - block), at + block + 1).some((other) => other > contrast[at])) continue;
      const { size, sigma } = fitJump(timeUnixS, level, at, 3 * block, quantum / background);
      if (abs(size) > max(LEAST_STEP, STEP_SIGMAS * sigma)) found.push({ at, sigmas: abs(size) / sigma });
    }
  }
  found.sort((a, b) => b.sigmas - a.sigmas);
  return found.filter(({ at }, k) => found.slice(0, k).every((other) => abs(other.at - at) > 3)).map(({ at }) => at);
}

/** The jump of one channel before `row`, from the window that gives it best. */
function jumpBefore({ rows, power, timeUnixS, quantum, background }: ChannelSeries, row: number): Jump {
  const at = rows.findIndex((own) => own >= row);
  const reach = 3 * BLOCKS[BLOCKS.length - 1];
  const [from, to] = [max(0, at - reach), min(rows.length, at + reach)];
  const [time, level] = [timeUnixS.subarray(from, to), power.slice(from, to).map(log)];
  const jumps = BLOCKS.map((block) => fitJump(time, level, at - from, 3 * block, quantum / background));
  return maxBy(jumps, ({ sigma }) => -sigma);
}

/** The channels' common jump before `row`, and how many sigma it stands out. */
function commonJump(channels: readonly ChannelSeries[], row: number): GainStep & { sigmas: number } {
  const jumps = channels.map((channel) => jumpBefore(channel, row)).filter(({ sigma }) => sigma < Infinity);
  const weight = sum(jumps.map(({ sigma }) => sigma ** -2));
  const size = sum(jumps.map((jump) => jump.size / jump.sigma ** 2)) / weight;
  return { row, factor: Math.exp(size), sigmas: abs(size) * Math.sqrt(weight) || 0 };
}

/** Of one receiver, whose channels have lost their flagged samples. In order of time. */
export function findGainSteps(samples: Samples, all: readonly ChannelSeries[], moved: Moved): GainStep[] {
  const usable = all.filter(
    ({ power, background, noise }) => background > TOTAL_POWER_SIGMAS * noise && power.every((value) => value > 0),
  );
  if (usable.length === 0) return [];
  const channels = usable.filter((_, c) => c % Math.ceil(usable.length / MOST_CHANNELS) === 0);
  const pace = maxBy(channels, ({ rows }) => rows.length);
  const { rows, timeUnixS, stepS } = pace;
  const retuned = (at: number): boolean =>
    pace.offsetMhz !== undefined && samples.tuning_mhz?.[rows[at - 1]] !== samples.tuning_mhz?.[rows[at]];
  // What is left of a burst beside its flagged part would pass for a step, and the step back would be lost in the break.
  const isUnbroken = (at: number): boolean =>
    timeUnixS
      .subarray(max(0, at - UNBROKEN_READINGS), at + UNBROKEN_READINGS)
      .every((time, i, near) => !(time - near[i - 1] > LONGEST_STEPS * stepS));
  const places = stepsIn(commonLevel(channels, pace), pace).filter(
    (at) => isUnbroken(at) && !moved(rows[at - 1], rows[at]) && !retuned(at),
  );
  const hours = (timeUnixS[rows.length - 1] - timeUnixS[0]) / 3600;
  if (places.length > max(MOST_STEPS.atLeast, MOST_STEPS.perHour * hours)) return [];
  const steps = places.map((at) => {
    // The channels are read in turn, so the step lies somewhere in the cycles about this reading.
    const [after, upTo] = channels.length > 1 ? [rows[at - 2], rows[at + 1]] : [rows[at - 1], rows[at]];
    const candidates = channels.flatMap((channel) => [...channel.rows.filter((row) => row > after && row <= upTo)]);
    return maxBy(
      candidates.map((row) => commonJump(channels, row)),
      ({ sigmas }) => sigmas,
    );
  });
  return steps.filter(({ sigmas }) => sigmas > STEP_SIGMAS).sort((a, b) => a.row - b.row);
}

/** Brings the readings after each step back to the gain before it. */
export function undoGainSteps({ power, time_unix_s: time }: Samples, steps: readonly GainStep[]): void {
  for (const { row, factor } of steps) {
    let first = row;
    while (time[first - 1] === time[row]) first--;
    for (let i = first; i < power.length; i++) power[i] /= factor;
  }
}
