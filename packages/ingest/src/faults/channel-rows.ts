import { channelKey, type Columns, type SAMPLES } from '@driftbeam/core';
import { groupBy } from '@driftbeam/numerics';
import { binsOf } from '../bins';

export type Samples = Columns<typeof SAMPLES>;

/** The rows that hold a reading, for each channel of each receiver. */
export function rowsByChannel(samples: Samples): number[][] {
  const { power, feed, receiver } = samples;
  const { valuesMhz, tuningMhz = 0 } = binsOf(samples);
  const read = [...power.keys()].filter((row) => Number.isFinite(power[row]));
  return [...groupBy(read, (row) => receiver?.codes[row]).values()].flatMap((own) => [
    ...groupBy(own, (row) => channelKey(tuningMhz + valuesMhz[row], feed[row])).values(),
  ]);
}
