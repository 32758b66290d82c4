import { near } from '@driftbeam/solver';
import { eachChannel } from './bases';
import type { PassTerm } from './term';

export const channelGain: PassTerm = {
  name: "a channel's gain",
  unit: 'ln of its share of the level that the transits gave',
  belongsTo: 'channel',
  origin: 'In effect free',
  count: (_, { data }) => (data.tracking ? 0 : data.channels.length),
  priors: (_, { data }) => data.channels.map((_channel, c) => near(c, 10)),
  effects: () => ({ gain: eachChannel }),
};
