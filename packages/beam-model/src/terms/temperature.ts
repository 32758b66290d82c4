// The air's temperature moves a scanned beam, by the same angle at every frequency.
import { cosDeg, RAD_PER_DEG } from '@driftbeam/core';
import { near } from '@driftbeam/solver';
import type { Observations } from '../observations/observations';
import { bySample } from './bases';
import type { Setting } from './setting';
import type { AntennaTerm, PassTerm, SampleBasis } from './term';

/** The Irkutsk operators find -0.01° a kelvin, for a line near its ribs' resonance. Plain expansion gives a fifth of that. */
export const UNKNOWN_DEG_PER_KELVIN = 0.015;

/** An angle in degrees for each sample, as a change of sin ε. */
function angleBasis(
  { antenna }: Setting,
  { channels }: Observations,
  angleDeg: (data: Observations, i: number) => number,
): SampleBasis {
  const perDeg = channels.map(({ frequencyMhz }) => RAD_PER_DEG * cosDeg(antenna.nominalScanDeg(frequencyMhz) || 0));
  return bySample((data, i) => perDeg[data.channel[i]] * angleDeg(data, i));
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
      ? { scan: angleBasis(setting, data, ({ temperatureC }, i) => (temperatureC?.[i] ?? NaN) - setting.referenceC) }
      : {},
};

/** A beam that moves during a pass looks just like a turn. */
export const unrecordedTemperature: PassTerm = {
  name: 'temperature that was not recorded',
  unit: '° in half the pass',
  belongsTo: 'pass',
  origin: "Held, unless the passes' scatter or the antenna's description shows that temperature moves the beam",
  count: ({ law }, { data }) => Number(law !== undefined && !data.temperatureC),
  priors: ({ assumptions }, { data }) => [near(0, (assumptions.thermalDegPerHour * data.halfSpanS) / 3600)],
  effects: (setting, { data }) => ({ scan: angleBasis(setting, data, ({ tau }, i) => tau[i]) }),
};

/** A daily swing of ±5 K changes the air by this much, rms. */
export const USUAL_KELVIN_PER_HOUR = 1;
