// The first iterations only bring the model near the data, and a part of the samples is enough for that.
import { type Observations, samplesInHalfWidth } from './observations';
import { takeSamples } from './sample-columns';

/** Of each channel, a run of samples in every period. Runs keep the nodes of the scintillation either busy or idle. */
const RUN = 2;
const PERIOD = 8;
/** A thinner pass would leave parts of the beam unseen, and costs little as it is. */
const LEAST = { samples: 2000, inHalfWidth: 5 };

function subsampledRows(channel: Int32Array, channels: number): Int32Array {
  const seen = new Int32Array(channels);
  const rows = new Int32Array(Math.ceil(channel.length / PERIOD + channels) * RUN);
  let count = 0;
  for (let i = 0; i < channel.length; i++) if (seen[channel[i]]++ % PERIOD < RUN) rows[count++] = i;
  return rows.subarray(0, count);
}

/** Only staggered channels see each part of the beam many times over. Other passes are their own subsample. */
export function subsampleOf(data: Observations): Observations {
  const { channel, staggered } = data;
  if (!staggered || channel.length < LEAST.samples || samplesInHalfWidth(data) < LEAST.inHalfWidth) return data;
  return { ...data, ...takeSamples(data, subsampledRows(channel, data.channels.length)) };
}
