import { sinDeg } from '@driftbeam/core';
import { near } from '@driftbeam/solver';
import { type Observations, widthsTravelled } from '../observations/observations';
import type { Setting } from './setting';
import { splineAlong } from './splines';
import type { PassTerm } from './term';

/** Angles go as 1 / f². Below 30 MHz the ionosphere does more than shift a source, and this goes no further. */
export const ionosphereAngle = (arcsecAt154Mhz: number, frequencyMhz: number): number =>
  sinDeg((arcsecAt154Mhz / 3600) * (154 / Math.max(30, frequencyMhz)) ** 2);

/** The shortest periods are of 8 minutes, and three knots follow one. */
const KNOT_SPACING_S = 160;
/** A Markov process of this memory has half its power at periods over 30 minutes, as the slower waves and gradients do. */
const CORRELATION_S = 300;
/** Wander below this share of the beam's width moves no figure. */
const NEGLIGIBLE_WIDTHS = 2e-4;
const MOST_INTERVALS = 150;

const rmsOf = ({ channels }: Observations): number => ionosphereAngle(18, channels[channels.length >> 1].frequencyMhz);

function intervalsOf({ antenna, widths }: Setting, data: Observations): number {
  if (rmsOf(data) < NEGLIGIBLE_WIDTHS * widths[antenna.driftAxis(data.travel)]) return 0;
  // What is much finer than the beam averages out over its flank.
  return Math.ceil(Math.min((2 * data.halfSpanS) / KNOT_SPACING_S, 5 * widthsTravelled(data), MOST_INTERVALS));
}

export const wander: PassTerm = {
  name: "the ionosphere's wander",
  unit: 'direction cosine',
  belongsTo: 'pass',
  origin: 'Learnt for each pass, from the 10″ to 20″ of a quiet night at 154 MHz (Loi et al., arXiv:1508.00965)',
  count: (setting, { data }) => intervalsOf(setting, data) && intervalsOf(setting, data) + 2,
  learnsScale: true,
  priors(setting, { data }) {
    const intervals = intervalsOf(setting, data);
    const [sigma, carry] = [rmsOf(data), Math.exp((-2 * data.halfSpanS) / intervals / CORRELATION_S)];
    const renewal = { weights: [-carry, 1], value: 0, sigma: sigma * Math.sqrt(1 - carry * carry) };
    return [near(0, sigma), ...Array.from({ length: intervals + 1 }, (_, first) => ({ first, ...renewal }))];
  },
  effects: (setting, { data }) => ({
    [setting.antenna.driftAxis(data.travel)]: splineAlong(intervalsOf(setting, data), ({ tau }) => tau, -1, 1),
  }),
};
