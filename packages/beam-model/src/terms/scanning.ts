// What an antenna that moves adds: a background that changes with its direction, and power that lags its pointing.
import { extent, maxBy, median, quantile, sum } from '@driftbeam/numerics';
import { near } from '@driftbeam/solver';
import type { Observations } from '../observations/observations';
import { bySample } from './bases';
import type { Pass, Setting } from './setting';
import type { AntennaTerm, PassTerm } from './term';

const { abs, hypot, sqrt } = Math;

export const backgroundSlope: PassTerm = {
  name: 'background',
  unit: 'share of its level, from the middle of the scan to its edge',
  belongsTo: 'pass',
  origin: 'A working value: the ground and the air add a few per cent for each few degrees lower',
  count: (_, { data }) => (data.scanWidths ? 2 : 0),
  priors: () => [near(0, 0.03), near(1, 0.03)],
  effects(_, { data: whole }) {
    const ends = [extent(whole.x), extent(whole.y)];
    const half = Math.max(...ends.map(([low, high]) => high - low)) / 2;
    return {
      background: {
        width: 2,
        write: ({ x, y }, weights) =>
          [x, y].forEach((column, k) =>
            column.forEach((value, i) => (weights[2 * i + k] = (value - (ends[k][0] + ends[k][1]) / 2) / half)),
          ),
      },
    };
  },
};

/** Of one column, per second: the lesser of the rates before and after each sample, which ignores a jump between legs. */
function ratesOf({ tau, halfSpanS }: Observations, column: Float32Array): Float64Array {
  const moments = [...tau.keys()].filter((i) => i === 0 || tau[i] > tau[i - 1]);
  const rates = new Float64Array(tau.length);
  moments.forEach((i, k) => {
    const [before, after] = [moments[k - 1], moments[k + 1]].map(
      (j) => (column[j] - column[i]) / (tau[j] - tau[i]) / halfSpanS,
    );
    rates.fill(before * after > 0 ? (abs(before) < abs(after) ? before : after) : 0, i, moments[k + 1]);
  });
  return rates;
}

/** Speeds along one line must differ by this share, or a lag is the same as an offset. */
const LEAST_SPEED_SPREAD = 0.2;
/** An antenna that moves further than this many widths between two samples is stepping, and stands still for each. */
const LONGEST_STEP_WIDTHS = 0.35;

function motionOf({ widths }: Setting, { data }: Pass): { speed: number; showsLag: boolean } {
  const [inX, inY] = [ratesOf(data, data.x), ratesOf(data, data.y)];
  const speeds = inX.map((rate, i) => hypot(rate, inY[i]));
  const [speed, intervalS] = [median(speeds), (2 * data.halfSpanS * data.channels.length) / data.tau.length];
  const brisk = quantile(speeds, 0.75);
  const lead = maxBy([...speeds.keys()], (i) => -abs(speeds[i] - brisk));
  const along = [...speeds.keys()].flatMap((i) => {
    const rate = (inX[i] * inX[lead] + inY[i] * inY[lead]) / speeds[lead];
    return abs(rate) > 0.9 * speeds[i] && speeds[i] > 0.1 * brisk ? rate : [];
  });
  const spread = sqrt(1 - sum(along) ** 2 / along.length / sum(along.map((rate) => rate * rate)));
  const sweeps = speed > 0.1 * brisk && speed * intervalS < LONGEST_STEP_WIDTHS * widths.cross;
  return { speed, showsLag: sweeps && spread > LEAST_SPEED_SPREAD };
}

const laggingPasses = (setting: Setting): Pass[] =>
  setting.passes.filter((pass) => pass.data.scanWidths && motionOf(setting, pass).showsLag);

export const lag: AntennaTerm = {
  name: 'the lag of the power behind the pointing',
  unit: 's',
  belongsTo: 'antenna',
  origin: 'In effect free: as long as the scan takes to move by a width',
  count: (setting) => Number(laggingPasses(setting).length > 0),
  priors: (setting) => [near(0, setting.widths.cross / motionOf(setting, laggingPasses(setting)[0]).speed)],
  effects(_, { data }) {
    const [inX, inY] = [ratesOf(data, data.x), ratesOf(data, data.y)];
    return { scan: bySample((_data, i) => -inY[i]), cross: bySample((_data, i) => inX[i]) };
  },
};
