// The usual bases.
import type { ChannelLevel, Observations } from '../observations/observations';
import type { ChannelBasis, SampleBasis } from './term';

/** One weight for each parameter, which may depend on the channel. */
export const byChannel = (weightsOf: (channel: ChannelLevel) => readonly number[]): ChannelBasis => ({
  ofChannel: (channel) => ({ first: 0, weights: weightsOf(channel) }),
});

export const constant = (...weights: number[]): ChannelBasis => byChannel(() => weights);

/** A shift on the sky, in scan angle. The beam's place is counted for the forward feed, so the reverse one mirrors it. */
export const skyShift = (...weights: number[]): ChannelBasis =>
  byChannel(({ feed }) => weights.map((weight) => feed * weight));

/** Each channel has a parameter of its own. */
export const eachChannel: ChannelBasis = { ofChannel: (_, index) => ({ first: index, weights: [1] }) };

/** One parameter, with a weight for each sample. */
export const bySample = (weightOf: (data: Observations, sample: number) => number): SampleBasis => ({
  width: 1,
  write(data, weights) {
    for (let i = 0; i < data.tau.length; i++) weights[i] = weightOf(data, i);
  },
});

function writeLegendre(tau: Float32Array, degree: number, weights: Float64Array): void {
  for (let i = 0; i < tau.length; i++) weights[i * degree] = tau[i];
  // Bonnet's recursion.
  for (let n = 1; n < degree; n++) {
    const [rise, fall] = [(2 * n + 1) / (n + 1), n / (n + 1)];
    for (let i = 0, at = n; i < tau.length; i++, at += degree)
      weights[at] = rise * tau[i] * weights[at - 1] - (n > 1 ? fall * weights[at - 2] : fall);
  }
}

/** The Legendre polynomials of the time over the pass, from degree 1. */
export const legendreInTime = (degree: number): SampleBasis => ({
  width: degree,
  write: ({ tau }, weights) => writeLegendre(tau, degree, weights),
});
