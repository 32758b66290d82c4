// How smooth the law is decides how well it is known between the sources, and how well the turn is. So it is not
// assumed: the data weigh laws from very smooth to rippled by their evidence.
import { extent } from '@driftbeam/numerics';
import { LAW_TERMS, type LawSeries } from '../antennas/law-series';
import type { Observations } from '../observations/observations';
import { byChannel } from './bases';
import type { AntennaTerm, SampleBasis } from './term';

const { exp, hypot } = Math;

/** The offset, the slope and the quadratic term are in effect free. */
const FREE_TERMS_DEG = [10, 10, 5];
/**
 * From the cubic on, a smooth law's terms fall by a fixed ratio. Against the paper's law, the Irkutsk operators' has a
 * cubic of 0.16° and a quartic of 0.04°.
 */
const CUBIC_DEG = 0.15;
const RATIOS = [0.05, 0.25, 0.4, 0.55];
/** A ripple spreads its size over the terms up to some degree. The sizes run from too small to matter to an eighth of a beam. */
const RIPPLE_SIZES_DEG = [0.001, 0.004, 0.016, 0.06];
const RIPPLE_DEGREES = [4, 5.5, 7, 9];
/** Keeps the highest terms of a smooth law from making the equations ill-conditioned. */
const LEAST_SIGMA_DEG = 1e-7;

function termSigmasDeg(rippleDeg: number, degree: number, ratio = RATIOS[0]): number[] {
  return Array.from({ length: LAW_TERMS }, (_, k) => {
    const smooth = FREE_TERMS_DEG[k] ?? CUBIC_DEG * ratio ** (k - FREE_TERMS_DEG.length);
    return hypot(smooth, rippleDeg * exp(-((k / degree) ** 4)), LEAST_SIGMA_DEG);
  });
}

const RIPPLED = RIPPLE_SIZES_DEG.flatMap((size) => RIPPLE_DEGREES.map((degree) => termSigmasDeg(size, degree)));
/** Beforehand, a law with no ripple is as likely as all the others together. */
const CANDIDATES = [
  ...RATIOS.map((ratio) => ({ sigmasDeg: termSigmasDeg(0, 1, ratio), odds: RIPPLED.length / RATIOS.length })),
  ...RIPPLED.map((sigmasDeg) => ({ sigmasDeg, odds: 1 })),
];

/** A tracking pass's samples were moved to their channels by the nominal law. What the series adds is taken at their own frequencies. */
function betweenChannels(law: LawSeries, { channels }: Observations, stepMhz: number): SampleBasis {
  const [lowestMhz] = extent(channels.map((channel) => channel.frequencyMhz));
  const lines = channels.map(({ frequencyMhz }) => {
    const [below, middle, above] = [-0.5, 0, 0.5].map((steps) => law.slopesAt(frequencyMhz + steps * stepMhz));
    return { steps: (frequencyMhz - lowestMhz) / stepMhz, middle, rise: above.map((slope, k) => slope - below[k]) };
  });
  return {
    width: LAW_TERMS,
    write({ channel, frequencySteps = new Float32Array() }, weights) {
      for (let i = 0, at = 0; i < channel.length; i++) {
        const { steps, middle, rise } = lines[channel[i]];
        for (let k = 0; k < LAW_TERMS; k++) weights[at++] = middle[k] + (frequencySteps[i] - steps) * rise[k];
      }
    },
  };
}

export const scanLaw: AntennaTerm = {
  name: 'scan law',
  unit: 'k_str',
  cause: "the law's smoothness",
  belongsTo: 'antenna',
  origin: 'Laws from smooth to rippled, weighed by their evidence',
  count: ({ law }) => (law ? LAW_TERMS : 0),
  start: ({ law, kStr }) => law?.termsOf(kStr) ?? [],
  priors: () => [],
  candidates: ({ law }) => CANDIDATES.map(({ odds, sigmasDeg }) => ({ odds, priors: law?.priors(sigmasDeg) ?? [] })),
  effects({ law }, { data }) {
    if (!law) return {};
    return {
      scan: data.tracking
        ? betweenChannels(law, data, data.tracking.stepMhz)
        : byChannel(({ frequencyMhz }) => law.slopesAt(frequencyMhz)),
    };
  },
};
