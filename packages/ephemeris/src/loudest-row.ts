import type { Samples } from '@driftbeam/beam-model';
import { maxBy } from '@driftbeam/numerics';

const { abs, max, min } = Math;

/** A peak counts when it stands this many mean steps between neighbours above its channel's mean. */
const MIN_PEAK_STEPS = 2.5;
/** Under a dip this many times as deep, the highest reading is only the background. */
const DIP_RATIO = 2;

interface ChannelRecord {
  count: number;
  sum: number;
  steps: number;
  last: number;
  beforeLast: number;
  peak: number;
  peakRow: number;
  dip: number;
}

/** The row at which some channel stands highest above its mean for three samples running, if any stands out. */
export function loudestRow({ frequency_mhz, power, flag }: Samples): number | undefined {
  const channels = new Map<number, ChannelRecord>();
  for (let row = 0; row < power.length; row++) {
    if (flag[row] !== 0) continue;
    const value = power[row];
    let channel = channels.get(frequency_mhz[row]);
    if (!channel) {
      channel = {
        count: 0,
        sum: 0,
        steps: 0,
        last: value,
        beforeLast: value,
        peak: -Infinity,
        peakRow: row,
        dip: Infinity,
      };
      channels.set(frequency_mhz[row], channel);
    }
    const held = min(value, channel.last, channel.beforeLast);
    if (channel.count > 1 && held > channel.peak) {
      channel.peak = held;
      channel.peakRow = row;
    }
    if (channel.count > 1) channel.dip = min(channel.dip, max(value, channel.last, channel.beforeLast));
    channel.count++;
    channel.sum += value;
    channel.steps += abs(value - channel.last);
    channel.beforeLast = channel.last;
    channel.last = value;
  }
  const peaked = [...channels.values()].filter(
    ({ peak, dip, sum, steps, count }) =>
      peak * count - sum > max(MIN_PEAK_STEPS * steps, (sum - dip * count) / DIP_RATIO),
  );
  return peaked.length > 0 ? maxBy(peaked, ({ peak, sum, count }) => (peak * count) / sum).peakRow : undefined;
}
