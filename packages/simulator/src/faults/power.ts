// What the sky and the receiver add to the power, while it is still linear.
import type { Samples } from '../samples';
import { change, type FaultKind, logUniform, oneOf, type Scene } from './fault';

/** The smallest change of level that the eye finds in a plot, as a share of the background. */
const barelyVisible = ({ noise }: Scene): number => Math.max(3 * noise, 0.001);

const seriesOf = ({ frequency_mhz, tuning_mhz, receiver }: Samples, i: number): string =>
  `${receiver?.codes[i]} ${(frequency_mhz[i] - (tuning_mhz?.[i] ?? 0)).toFixed(6)}`;

export const POWER_FAULTS = {
  satellite: {
    acts: 'sky',
    place: 'anywhere',
    size: { unit: "of the source's peak", draw: (random) => logUniform(random, 0.05, 5) },
    inject({ samples }, { first, size, random, note }, { timesUnixS, peak, widthS }) {
      const lastsS = widthS * logUniform(random, 0.05, 0.7);
      const shape = (i: number): number => 2 ** -(((2 * (timesUnixS[i] - timesUnixS[first])) / lastsS) ** 2);
      change(samples.power, (power, i) => power + size * peak * shape(i));
      note({ half_power_s: lastsS });
    },
  },
  'second-source': {
    acts: 'sky',
    place: 'flank',
    size: { unit: "of the source's peak", draw: (random) => logUniform(random, 0.03, 1) },
    inject({ samples }, { first, size, note }, { timesUnixS, peak, peakUnixS, cycleS, responseAt }) {
      const laterS = cycleS * Math.round((timesUnixS[first] - peakUnixS) / cycleS);
      change(samples.power, (power, i) => power + size * peak * responseAt(timesUnixS[i] - laterS, i));
      note({ later_s: laterS });
    },
  },
  'gain-step': {
    acts: 'receiver',
    place: 'anywhere',
    size: {
      unit: 'times the gain before',
      draw: (random, scene) => (1 + logUniform(random, barelyVisible(scene), 2)) ** oneOf(random, [1, -1]),
    },
    inject: ({ samples }, { first, size }) => change(samples.power, (power, i) => (i < first ? power : size * power)),
  },
  'noise-diode': {
    acts: 'receiver',
    periodic: true,
    size: { unit: 'of the background', draw: (random, scene) => logUniform(random, barelyVisible(scene), 2) },
    inject({ samples }, { size, everyRows }, { timesUnixS, background }) {
      // The bins of a spectrum share a stamp, and the diode's state.
      let reading = -1;
      change(samples.power, (power, i) => {
        if (timesUnixS[i] !== timesUnixS[i - 1]) reading++;
        return reading % everyRows === 0 ? power + size * background : power;
      });
    },
  },
  'time-constant': {
    acts: 'filter',
    mayBeLabelled: true,
    size: { unit: 's', draw: (random, { widthS }) => widthS * logUniform(random, 0.01, 0.4) },
    inject({ samples, style }, { size, labelled }, { timesUnixS }) {
      const before = new Map<string, { timeUnixS: number; input: number; output: number }>();
      change(samples.power, (input, i) => {
        const [series, timeUnixS] = [seriesOf(samples, i), timesUnixS[i]];
        const last = before.get(series);
        let output = input;
        if (last) {
          // An RC filter's exact response to an input that runs straight from one reading to the next.
          const steps = (timeUnixS - last.timeUnixS) / size;
          const lag = (input - last.input) / steps;
          output = input - lag + (last.output - last.input + lag) * Math.exp(-steps);
        }
        before.set(series, { timeUnixS, input, output });
        return output;
      });
      if (labelled) style.comments = [...(style.comments ?? []), `time constant: ${size} s`];
    },
  },
  'frozen-reading': {
    acts: 'reading',
    place: 'anywhere',
    size: { unit: 's', draw: (random, { cycleS, durationS }) => logUniform(random, 3 * cycleS, 0.25 * durationS) },
    inject({ samples }, { first, size }, { timesUnixS }) {
      const last = new Map<string, number>();
      change(samples.power, (power, i) => {
        const series = seriesOf(samples, i);
        if (i < first || timesUnixS[i] >= timesUnixS[first] + size || !last.has(series)) last.set(series, power);
        return last.get(series) ?? power;
      });
    },
  },
} satisfies Record<string, FaultKind>;
