import { near } from '@driftbeam/solver';
import { widthLawWeights } from '../antennas/beam-axis';
import { byChannel } from './bases';
import type { Setting } from './setting';
import type { AntennaTerm } from './term';

/** Channels this near the reference frequency, as a share of it, say nothing of the law and need nothing of it. */
const SAME_FREQUENCY = 1e-4;

const needsLaw = ({ band }: Setting): boolean =>
  Math.max(band.high_mhz / band.band_mhz, band.band_mhz / band.low_mhz) > 1 + SAME_FREQUENCY;

/** With x = ln(f / f_ref), the beam narrows as exp((1 + first) x + second x²). */
export const widthLaw: AntennaTerm = {
  name: "the width's change along the band",
  unit: 'powers of ln(f / f_ref)',
  belongsTo: 'antenna',
  origin: "The antenna kind's widthLaw",
  count: (setting) => (needsLaw(setting) ? 2 : 0),
  priors: ({ antenna }) => antenna.widthLaw.sigmas.map((sigma, k) => near(k, sigma)),
  effects({ antenna, band }) {
    const basis = byChannel(({ frequencyMhz }) => widthLawWeights(band, frequencyMhz));
    return Object.fromEntries(antenna.widthLaw.axes.map((axis) => [`${axis}Scale`, basis]));
  },
};
