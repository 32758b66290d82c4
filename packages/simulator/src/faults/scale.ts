// The power is written on a scale that is not linear, or not wide enough.
import { change, type FaultKind, logUniform, oneOf } from './fault';

const decibels = (ratio: number): number => 10 * Math.log10(ratio);

/** Logarithmic detector chips give 20 to 50 mV for each dB, about a level of a volt or two. */
const logarithmicDetector = (sign: 1 | -1): FaultKind => ({
  acts: 'scale',
  mayBeLabelled: true,
  size: { unit: 'V per dB', draw: (random) => random.uniform(0.02, 0.05) },
  inject({ samples, style }, { size, labelled, random, note }, { background }) {
    const backgroundV = random.uniform(1, 2);
    change(samples.power, (power) => backgroundV + sign * size * decibels(power / background));
    if (labelled) style.powerUnit = 'V';
    note({ background_v: backgroundV });
  },
});

export const SCALE_FAULTS = {
  'counter-wrap': {
    acts: 'scale',
    size: { unit: "of the source's peak", draw: (random) => random.uniform(0.1, 0.98) },
    inject({ samples }, { size, random, note }, { background, peak }) {
      const bits = oneOf(random, [16, 16, 32]);
      change(samples.power, (power) => Math.round((2 ** bits * power) / (background + size * peak)) % 2 ** bits);
      note({ bits });
    },
  },
  'whole-db': {
    acts: 'scale',
    size: { unit: 'dB', draw: () => 1 },
    inject({ samples, style }, { size, random, note }, { background }) {
      const backgroundDbm = random.uniform(-100, -40);
      change(samples.power, (power) => size * Math.round((backgroundDbm + decibels(power / background)) / size));
      style.powerUnit = 'dBm';
      note({ background_dbm: backgroundDbm });
    },
  },
  'unlabelled-db': {
    acts: 'scale',
    size: { unit: 'dB at the background', signed: true, draw: (random) => random.uniform(-90, 90) },
    inject: ({ samples }, { size }, { background }) =>
      change(samples.power, (power) => size + decibels(power / background)),
  },
  'rms-volts': {
    acts: 'scale',
    mayBeLabelled: true,
    size: { unit: 'mV at the background', draw: (random) => logUniform(random, 1, 1000) },
    inject({ samples, style }, { size, labelled }, { background }) {
      change(samples.power, (power) => size * Math.sqrt(power / background));
      if (labelled) style.powerUnit = 'mV';
    },
  },
  'log-volts': logarithmicDetector(1),
  'falling-detector': logarithmicDetector(-1),
} satisfies Record<string, FaultKind>;
