// The air's temperature moves a scanned beam, by the same angle at every frequency.
import { cosDeg, RAD_PER_DEG } from '@driftbeam/core';
import { near } from '@driftbeam/solver';
import type { Observations } from '../observations/observations';
import { bySample, legendreInTime } from './bases';
import type { Setting } from './setting';
import type { AntennaTerm, PassTerm, SampleBasis } from './term';

/** The Irkutsk operators find -0.01° a kelvin, for a line near its ribs' resonance. Plain expansion gives a fifth of that. */
export const UNKNOWN_DEG_PER_KELVIN = 0.015;

/** A basis of scan angles in degrees, as one of sin ε. */
function inDegrees({ antenna }: Setting, { channels }: Observations, { width, write }: SampleBasis): SampleBasis {
  const perDeg = new Float64Array(
    channels.map(({ frequencyMhz }) => RAD_PER_DEG * cosDeg(antenna.nominalScanDeg(frequencyMhz) || 0)),
  );
  return {
    width,
    write(data, weights, columns) {
      write(data, weights, columns);
      for (let i = 0, at = 0; i < data.channel.length; i++)
        for (let k = 0; k < width; k++) weights[at++] *= perDeg[data.channel[i]];
    },
  };
}

export const temperature: AntennaTerm = {
  name: "the law's change with temperature",
  unit: '°/K',
  belongsTo: 'antenna',
  origin: "The antenna's scan_law.temperature, good to a fifth; or else what such antennas show",
  count: ({ law, referenceC }) => Number(law !== undefined && Number.isFinite(referenceC)),
  priors({ antenna }) {
    const stated = antenna.law?.temperature?.deg_per_kelvin;
    return [
      near(
        0,
        stated === undefined ? UNKNOWN_DEG_PER_KELVIN : Math.hypot(stated / 5, UNKNOWN_DEG_PER_KELVIN / 20),
        stated,
      ),
    ];
  },
  effects: (setting, { data }) =>
    data.temperatureC
      ? {
          scan: inDegrees(
            setting,
            data,
            bySample(({ temperatureC }, i) => (temperatureC?.[i] ?? NaN) - setting.referenceC),
          ),
        }
      : {},
};

/** Legendre terms of the air's temperature over a pass, against the first: about those of a random walk. */
const COURSE = [1, 0.45, 0.3];

/** A beam that moves during a pass looks just like a turn. */
export const unrecordedTemperature: PassTerm = {
  name: 'temperature that was not recorded',
  unit: '°',
  belongsTo: 'pass',
  origin: "Held, unless the passes' scatter or the antenna's description shows that temperature moves the beam",
  count: ({ law }, { data }) => (law && !data.temperatureC ? COURSE.length : 0),
  priors: ({ assumptions }, { data }) =>
    COURSE.map((share, k) => near(k, (share * assumptions.thermalDegPerHour * data.halfSpanS) / 3600)),
  effects: (setting, { data }) => ({ scan: inDegrees(setting, data, legendreInTime(COURSE.length)) }),
};

/** A daily swing of ±5 K changes the air by this much, rms. */
export const USUAL_KELVIN_PER_HOUR = 1;
