// A low-pass filter after the detector delays a transit by its time constant, and widens it.
import { FLAG } from '@driftbeam/core';
import { median } from '@driftbeam/numerics';
import { setting } from '../options';
import type { Interpretation, ReaderInput } from '../reader';
import { rowsByChannel, type Samples } from './channel-rows';
import { type Findings, spanOfAll } from './findings';

const STATED = /(?:time[ _-]?const(?:ant)?|\btau\b|τ|\bRC\b)\D{0,16}?(\d+(?:\.\d+)?)\s*(ms|min)?/i;
const UNIT_S: Record<string, number> = { ms: 1e-3, min: 60 };
/** A shorter delay is within what the error bars allow for the clock. */
const NEGLIGIBLE_S = 0.5;
/** Over a longer pause than this many usual steps, the filter's input is unknown. */
const LONGEST_STEPS = 1.5;

/**
 * Between two readings the filter keeps exp(-Δt/τ) of the first, and takes the rest from its input. That gives a weighted
 * mean of the input over the step, whose centre lies a little before the reading. Says how much before.
 */
function undoFilter(samples: Samples, timeConstantS: number): number {
  const { power, flag, time_unix_s: time } = samples;
  const earlierS = rowsByChannel(samples).map((rows) => {
    const stepS = median(rows.slice(1).map((row, i) => time[row] - time[rows[i]]));
    for (let i = rows.length - 1; i >= 0; i--) {
      const sinceS = time[rows[i]] - time[rows[i - 1]];
      const kept = Math.exp(-sinceS / timeConstantS);
      if (sinceS > 0 && sinceS <= LONGEST_STEPS * stepS)
        power[rows[i]] = (power[rows[i]] - kept * power[rows[i - 1]]) / (1 - kept);
      else flag[rows[i]] |= FLAG.missing;
    }
    return timeConstantS - stepS / Math.expm1(stepS / timeConstantS);
  });
  return median(earlierS.filter(Number.isFinite)) || 0;
}

/** Undoes the filter that the options give, or warns of one that the file names. Gives the seconds to add to the stamps. */
export function examineFilter(
  samples: Samples,
  { options }: ReaderInput,
  taken: Interpretation,
  findings: Findings,
): number {
  const { time_constant_s: givenS } = options;
  if (givenS !== undefined) return givenS > 0 ? -undoFilter(samples, givenS) : 0;
  const [, value, unit = ''] = taken.comments?.map((comment) => STATED.exec(comment)).find(Boolean) ?? [];
  const statedS = Number(value) * (UNIT_S[unit.toLowerCase()] ?? 1);
  if (statedS > NEGLIGIBLE_S)
    findings.suspect(
      'smoothed-readings',
      `a comment names a time constant of ${statedS} s. Such a filter delays and widens the transit, which the error bars leave out. ` +
        `To undo it add ${setting('time_constant_s', statedS)}, or ${setting('time_constant_s', 0)} if there is none`,
      [spanOfAll(samples.time_unix_s)],
    );
  return 0;
}
