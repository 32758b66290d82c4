// Readings that take turns between two levels: a noise diode or a load on every n-th row, or two receivers interleaved.
import { FLAG } from '@driftbeam/core';
import { extent, median, quantile, robustSigma, sum } from '@driftbeam/numerics';
import type { ChannelSeries } from './channel-series';

/** A diode that fires less often is a spike, and is flagged as one. */
const LONGEST_PERIOD = 20;
/** The cycle is sought in this many readings, and followed through the rest in blocks of this many periods. */
const SEARCHED_READINGS = 240;
const BLOCK_PERIODS = 6;
const LEAST_PERIODS = 10;
/** The two levels must differ by this many times the noise of a step. Nearer ones average out, and do no harm. */
const LEAST_SIGMAS = 2.5;

/** Which readings of a period are the odd ones, and the step that leads to each. */
export interface Cycle {
  odd: boolean[];
  steps: number[];
}

function cycleWith(steps: Float64Array, period: number): Cycle | undefined {
  const phases = Array.from({ length: period }, (_, phase) => median(steps.filter((_step, i) => i % period === phase)));
  const drift = sum(phases) / period;
  const noise = robustSigma(steps.map((step, i) => step - phases[i % period]));
  let level = 0;
  const levels = phases.map((step) => (level += step - drift));
  const [low, high] = extent(levels);
  // A hum or a raster passes through the levels between, and a switch does not.
  const switches = levels.every((own) => Math.min(own - low, high - own) < (high - low) / 4);
  if (!(high - low > LEAST_SIGMAS * noise * Math.sqrt(Math.max(1, period / 4)) && switches)) return undefined;
  const raised = levels.map((own) => own > (low + high) / 2);
  const oddAreRaised = raised.filter(Boolean).length <= period / 2;
  return { odd: raised.map((own) => own === oddAreRaised), steps: phases.map((step) => step - drift) };
}

const stepAt = (power: Float64Array, i: number): number => power[i] - power[Math.max(0, i - 1)];

/** Whether the median difference between steps `lag` apart is under a limit. Counting settles it for nearly every series. */
function mostAreAlike(steps: Float64Array, lag: number, limit: number): boolean {
  let alike = 0;
  for (let i = lag; i < steps.length; i++) if (Math.abs(steps[i] - steps[i - lag]) < limit) alike++;
  if (2 * alike !== steps.length - lag) return 2 * alike > steps.length - lag;
  return median(steps.subarray(lag).map((step, i) => Math.abs(step - steps[i]))) < limit;
}

/** The shortest cycle of the readings, if they have one. */
export function findCycle({ power }: ChannelSeries): Cycle | undefined {
  const steps = power.slice(0, SEARCHED_READINGS).map((_, i) => stepAt(power, i));
  // Steps one period apart differ by far less than the largest steps are, which noise alone does not do.
  const usual = quantile(steps.map(Math.abs), 1 - 1 / LONGEST_PERIOD);
  for (let period = 2; period <= Math.min(LONGEST_PERIOD, steps.length / LEAST_PERIODS); period++) {
    const cycle = mostAreAlike(steps, period, 0.35 * usual) && cycleWith(steps, period);
    if (cycle) return cycle;
  }
  return undefined;
}

/** Flags the odd readings, and counts them. A lost row shifts the cycle, so each block finds its own place in it. */
export function flagCycle(flag: Uint8Array, { rows, power }: ChannelSeries, { odd, steps }: Cycle): number {
  const period = odd.length;
  let count = 0;
  for (let start = 0; start < rows.length; start += period) {
    const from = Math.max(0, start - (BLOCK_PERIODS * period) / 2);
    const to = Math.min(rows.length, from + BLOCK_PERIODS * period);
    const likeness = steps.map((_, shift) => {
      let total = 0;
      for (let i = from; i < to; i++) total += stepAt(power, i) * steps[(i + shift) % period];
      return total;
    });
    const shift = likeness.indexOf(extent(likeness)[1]);
    for (let i = start; i < Math.min(rows.length, start + period); i++) {
      if (!odd[(i + shift) % period]) continue;
      flag[rows[i]] |= FLAG.off_scan;
      count++;
    }
  }
  return count;
}
