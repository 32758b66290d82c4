// A line's attenuation changes with frequency, and its nulls fill or deepen with it. Sources that are seen far from the
// reference frequency may therefore see other sidelobes, which must neither rule those of the result nor bend the width's law.
import { median } from '@driftbeam/numerics';
import { near } from '@driftbeam/solver';
import type { AntennaTerm } from './term';

/** The change at the band's edge, over a uniform line's sidelobes. Doubling the attenuation at Irkutsk gives about 0.5. */
const CHANGES = [
  { size: 0.01, odds: 4 },
  { size: 0.05, odds: 2 },
  { size: 0.15, odds: 2 },
  { size: 0.4, odds: 1 },
  { size: 1, odds: 0.1 },
];
/** The change is linear and quadratic in the distance from the reference frequency, the latter by this share of the former. */
const SHARES = [1, 0.5];

export const sidelobesAlongBand: AntennaTerm = {
  name: "the sidelobes' change along the band",
  unit: 'share of the peak, at half a band from the reference frequency',
  belongsTo: 'antenna',
  origin: 'From none to as large as the sidelobes themselves, by its evidence',
  count: ({ law, startingShape }) => (law ? SHARES.length * startingShape.sidelobes().length : 0),
  priors: () => [],
  candidates: ({ startingShape }) =>
    CHANGES.map(({ size, odds }) => ({
      odds,
      priors: SHARES.flatMap((share) => startingShape.sidelobes().map(({ level }) => share * size * level)).map(
        (sigma, k) => near(k, sigma),
      ),
    })),
  effects({ band, startingShape }, { data }) {
    const distance =
      (median(data.channels.map((channel) => channel.frequencyMhz)) - band.band_mhz) /
      ((band.high_mhz - band.low_mhz) / 2);
    return {
      coefficients: SHARES.flatMap((_, k) =>
        startingShape.sidelobes().map(({ index }) => ({ index, weight: distance ** (k + 1) })),
      ),
    };
  },
};
