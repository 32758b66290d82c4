// Stamps that a logger cut to the second or the minute, so that several readings of a channel share each.
import { channelKey, type Columns, type SAMPLES, takeRows } from '@driftbeam/core';
import { groupBy, median } from '@driftbeam/numerics';

const { abs, max, min, round } = Math;

type Samples = Columns<typeof SAMPLES>;

const UNITS = [
  { name: 'minute', lengthS: 60 },
  { name: 'second', lengthS: 1 },
];
/** A stamp written as an MJD or a JD misses its whole second by less than this. */
const ROUNDING_S = 1e-3;
/** A stamp that is repeated less often than this is a slip of the logger's, and says nothing of the others. */
const LEAST_SHARED_SHARE = 0.02;
/** The cadence is evened out over this many stamps on each side. */
const EVENING_STAMPS = 2;
/** Under half of the spacing, so that a reading keeps both its stamp and its place in the order. */
const MAX_EVENING_SPACINGS = 0.45;

/** The stamps, and how many of them hold a second, different reading of the channel that they begin with. */
function surveyStamps({ time_unix_s: time, frequency_mhz, feed, receiver, power }: Samples): {
  stampsS: number[];
  shared: number;
} {
  const stampsS: number[] = [];
  let shared = 0;
  for (let first = 0, end = 1; first < time.length; first = end++) {
    let again = false;
    for (; time[end] === time[first]; end++) {
      again ||=
        frequency_mhz[end] === frequency_mhz[first] &&
        feed[end] === feed[first] &&
        receiver?.codes[end] === receiver?.codes[first] &&
        !Object.is(power[end], power[first]);
    }
    stampsS.push(time[first]);
    shared += Number(again);
  }
  return { stampsS, shared };
}

/** The rows of each stamp, in runs of stamps that follow each other with none left out. */
function unbrokenRuns(rows: readonly number[], time: Float64Array, unitS: number): number[][][] {
  const runs: number[][][] = [];
  let last = NaN;
  for (const [stamp, own] of groupBy(rows, (row) => round(time[row] / unitS))) {
    if (stamp !== last + 1) runs.push([]);
    runs[runs.length - 1].push(own);
    last = stamp;
  }
  return runs;
}

/** Writes the times of one channel's run of stamps to `spreadS`. */
function spreadRun(run: number[][], time: Float64Array, unitS: number, spreadS: Float64Array): void {
  const originS = time[run[0][0]];
  const usualCount = run.length > 2 ? median(run.slice(1, -1).map(({ length }) => length)) : 0;
  const even = run.flatMap((rows, stamp) => {
    // The recording began late in its first interval, and ended early in its last.
    const slots = stamp === 0 || stamp === run.length - 1 ? max(rows.length, usualCount) : rows.length;
    const skipped = stamp === 0 ? slots - rows.length : 0;
    return rows.map((row, i) => ({ row, atS: unitS * (stamp + (skipped + i + 0.5) / slots), spacingS: unitS / slots }));
  });
  // A steady 3.3 readings a second come as 3, 3 and 4 to a stamp. A running mean gives back their true spacing.
  const sumsS = new Float64Array(even.length + 1);
  even.forEach(({ atS }, i) => (sumsS[i + 1] = sumsS[i] + atS));
  even.forEach(({ row, atS, spacingS }, i) => {
    const reach = min(round(EVENING_STAMPS * usualCount), i, even.length - 1 - i);
    const meanS = (sumsS[i + reach + 1] - sumsS[i - reach]) / (2 * reach + 1);
    const slackS = MAX_EVENING_SPACINGS * spacingS;
    spreadS[row] = originS + max(atS - slackS, min(meanS, atS + slackS));
  });
}

/**
 * Spreads each channel's readings over the second or minute that begins at their stamp, and says so in words.
 * Undefined if the stamps are not shared. The samples are in order of time, and within a stamp as they were written.
 */
export function spreadSharedStamps(
  samples: Samples,
  newestFirst: boolean,
): { samples: Samples; words: string } | undefined {
  const { time_unix_s: time, frequency_mhz, feed, receiver } = samples;
  const unit = UNITS.find(({ lengthS }) => time.every((t) => abs(t - lengthS * round(t / lengthS)) < ROUNDING_S));
  if (!unit) return undefined;
  const { stampsS, shared } = surveyStamps(samples);
  if (shared < max(2, LEAST_SHARED_SHARE * stampsS.length)) return undefined;
  // A logger that writes faster than its stamps tick leaves none of them out.
  if (round(median(stampsS.slice(1).map((t, i) => t - stampsS[i])) / unit.lengthS) !== 1) return undefined;

  const rows = [...time.keys()];
  if (newestFirst) rows.sort((a, b) => time[a] - time[b] || b - a);
  const spreadS = new Float64Array(time.length);
  for (const ofReceiver of groupBy(rows, (row) => receiver?.codes[row]).values()) {
    for (const ofChannel of groupBy(ofReceiver, (row) => channelKey(frequency_mhz[row], feed[row])).values()) {
      for (const run of unbrokenRuns(ofChannel, time, unit.lengthS)) spreadRun(run, time, unit.lengthS, spreadS);
    }
  }
  rows.sort((a, b) => spreadS[a] - spreadS[b] || a - b);
  return {
    samples: takeRows({ ...samples, time_unix_s: spreadS }, rows),
    words: `cut to the ${unit.name}, so the rows that share one are spread over it`,
  };
}
