// A clock that is set forward leaves what looks like a pause. But rows that were lost leave the cadence and the cycle of
// channels in step, and the source moves on meanwhile; under a jump of the clock it is the other way round.
import { formatUtc } from '@driftbeam/core';
import { median, sum } from '@driftbeam/numerics';
import { setting } from '../options';
import type { Samples } from './channel-rows';
import type { Findings } from './findings';
import { polynomialResiduals } from './jump-fit';

const { abs, round } = Math;

/** A cadence is steady if all but a few of its steps are within this share of the usual one. */
const STEADY_SHARE = 0.05;
/** More pauses than this are the logger's habit, and a longer one is another observation. */
const MOST_PAUSES = 3;
const LONGEST_S = 3700;
/** The error bars allow for this much of the clock. */
const SHORTEST_S = 2;
/** Of a step. A cadence that was kept through the pause comes back nearer than this to its beat. */
const OFF_BEAT = 0.12;
/** So many readings on each side are fitted by a polynomial of this degree: on a flank, and over the peak. */
const FITS = [
  { readings: 10, degree: 2 },
  { readings: 18, degree: 2 },
  { readings: 30, degree: 4 },
];
/** The readings must run on this many times better, in variance, with the pause closed. */
const SMOOTHER = 2.5;
const LEAST_CYCLE = 4;

/** The rows of the channel of `row` from there on in one direction, as far as they are good. */
function channelRows(
  { frequency_mhz, receiver, flag }: Samples,
  of: number,
  from: number,
  direction: 1 | -1,
  count: number,
): number[] {
  const rows: number[] = [];
  for (let row = from; flag[row] !== undefined && rows.length < count; row += direction)
    if (frequency_mhz[row] === frequency_mhz[of] && receiver?.codes[row] === receiver?.codes[of] && flag[row] === 0)
      rows.push(row);
  return rows;
}

function powerRunsOn(
  samples: Samples,
  row: number,
  lostS: number,
  { readings, degree }: (typeof FITS)[number],
): boolean {
  const rows = [
    ...channelRows(samples, row, row - 1, -1, readings).reverse(),
    ...channelRows(samples, row, row, 1, readings),
  ];
  if (rows.length < 2 * readings) return false;
  const power = Float64Array.from(rows, (own) => samples.power[own]);
  const [paused, closed] = [0, lostS].map((shiftS) => {
    const timeS = Float64Array.from(rows, (own) => samples.time_unix_s[own] - (own >= row ? shiftS : 0));
    return sum(polynomialResiduals(timeS, power, degree).map((residual) => residual * residual));
  });
  return paused > SMOOTHER * closed;
}

/** Whether the channel after the pause is the next in turn, though it would not be had the receiver gone on. */
function cycleRunsOn(samples: Samples, row: number, lostSteps: number): boolean {
  const { frequency_mhz: frequency, time_unix_s: time } = samples;
  const [last, before] = channelRows(samples, row, row - 1, -1, 2);
  const cycle = last - before;
  return (
    cycle >= LEAST_CYCLE &&
    time[row - 1] > time[row - 2] &&
    frequency[row - cycle] === frequency[row] &&
    round(lostSteps) % cycle !== 0
  );
}

/** Of samples in order of time. Warns of each pause that may be a jump of the clock. */
export function examinePauses(samples: Samples, findings: Findings): void {
  const { time_unix_s: time, pointing_azimuth_deg: azimuth, pointing_elevation_deg: elevation } = samples;
  const first = time.subarray(0, 2000);
  const stepS = median(first.map((t, i) => t - first[i - 1]).filter((step) => step > 0));
  const pauses: number[] = [];
  let uneven = 0;
  for (let row = 1; row < time.length; row++) {
    const lostS = time[row] - time[row - 1] - stepS;
    if (lostS === -stepS || abs(lostS) < STEADY_SHARE * stepS) continue;
    uneven++;
    const moved = azimuth && elevation && (azimuth[row] !== azimuth[row - 1] || elevation[row] !== elevation[row - 1]);
    if (lostS > SHORTEST_S && lostS < LONGEST_S && !moved) pauses.push(row);
  }
  const isSteady = uneven <= 2 * MOST_PAUSES;
  for (const row of pauses.length > MOST_PAUSES ? [] : pauses) {
    const lostS = time[row] - time[row - 1] - stepS;
    const signs = [
      FITS.some((fit) => powerRunsOn(samples, row, lostS, fit)) && 'the power runs on as if no time had passed',
      isSteady && cycleRunsOn(samples, row, lostS / stepS) && 'the cycle of channels runs on unbroken',
      isSteady && abs(lostS / stepS - round(lostS / stepS)) > OFF_BEAT && 'the cadence loses its beat',
    ].filter(Boolean);
    if (signs.length === 0) continue;
    findings.suspect(
      'clock-doubtful',
      `the stamps skip ${Number(lostS.toFixed(1))} s before ${formatUtc(time[row])}, and ${signs[0]}. If the clock was set forward there, add ` +
        `${setting('clock_step_at', formatUtc(time[row]))} ${setting('clock_step', 'right-after')}. If the logger paused, add ${setting('clock_step', 'none')}`,
      [[time[row - 1], time[row]]],
    );
  }
}
