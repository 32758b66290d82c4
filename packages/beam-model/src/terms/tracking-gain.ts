// In a tracking pass no channel has a gain of its own: it is a smooth function of frequency, times the filter's shape.
import { near } from '@driftbeam/solver';
import type { Observations } from '../observations/observations';
import { mirrorBin } from '../observations/tracking';
import { splineAlong } from './splines';
import type { PassTerm } from './term';

/** The channels are about a bin apart, and a receiver's ripple is far wider than a bin. */
const STEPS_PER_KNOT = 2;

const stepsOf = ({ channels, tracking }: Observations): number =>
  (channels[channels.length - 1].frequencyMhz - channels[0].frequencyMhz) / (tracking?.stepMhz ?? NaN);
const intervalsOf = (data: Observations): number => Math.ceil((Math.abs(stepsOf(data)) + 1) / STEPS_PER_KNOT);

export const gainSpectrum: PassTerm = {
  name: 'gain along the band',
  unit: 'ln of its share of the level',
  belongsTo: 'pass',
  origin: 'In effect free, but for bending by no more than a tenth from knot to knot',
  count: (_, { data }) => (data.tracking ? intervalsOf(data) + 2 : 0),
  priors: (_, { data }, values) => [
    ...Array.from(values, (_value, k) => near(k, 1)),
    ...Array.from({ length: intervalsOf(data) }, (_interval, first) => ({
      first,
      weights: [1, -2, 1],
      value: 0,
      sigma: 0.1,
    })),
  ],
  effects: (_, { data }) => ({
    gain: splineAlong(
      intervalsOf(data),
      ({ frequencySteps, tau }) => frequencySteps ?? tau,
      -0.5,
      Math.abs(stepsOf(data)) + 0.5,
    ),
  }),
};

/** A tilt of the filter, with the opposite tilt of the gain, would pass for a lean of the beam. So its symmetry matters. */
export const filterShape: PassTerm = {
  name: "the filter's shape",
  unit: 'ln of its share of the first estimate',
  belongsTo: 'pass',
  origin: 'In effect free, but a filter at baseband is symmetric: its two ends are taken to agree within 1 %',
  count: (_, { data }) => data.tracking?.offsetsMhz.length ?? 0,
  priors(_, { data }) {
    const offsets = data.tracking?.offsetsMhz ?? [];
    const paired = offsets.map((offset, k) => (mirrorBin(offsets, k) < 0 ? 0 : offset));
    const [squares, span] = [
      paired.reduce((total, offset) => total + offset * offset, 0),
      offsets[offsets.length - 1] - offsets[0],
    ];
    const tilt = { first: 0, weights: paired.map((offset) => (offset * span) / squares || 0), value: 0, sigma: 0.01 };
    return [...offsets.map((_offset, k) => near(k, 0.5)), tilt];
  },
  effects: () => ({
    gain: {
      width: 1,
      write({ bin = new Int32Array() }, weights, columns) {
        weights.fill(1, 0, bin.length);
        columns.set(bin);
      },
    },
  }),
};

const TRACKED_INTERVALS = 16;

/**
 * Every bin keeps near the source, so a background that rises and falls as the wide plane's pattern does is the same as a
 * pedestal under the narrow one. A polynomial alone comes close to that, and its small miss would seem to measure the pedestal.
 */
export const trackedSky: PassTerm = {
  name: 'background',
  unit: 'share of its level',
  belongsTo: 'pass',
  origin: 'As large as the drift of the gain',
  count: (_, { data }) => (data.tracking ? TRACKED_INTERVALS + 2 : 0),
  priors: (_setting, _pass, values) => Array.from(values, (_, k) => near(k, 0.015)),
  effects: () => ({ background: splineAlong(TRACKED_INTERVALS, ({ tau }) => tau, -1, 1) }),
};
