import { type Antenna, loadAntenna, type SkyMap } from '@driftbeam/core';
import { simulationOptions } from '../src/options';
import { recordPass } from '../src/record-pass';
import { prepareSimulation } from '../src/simulation';
import { truthOf } from '../src/truth';

export const antennaOf = (value: unknown) => loadAntenna({ value, locate: () => ({}) }, '.');
export const irkutsk = antennaOf('irkutsk-isr');

/** A steerable dish of this width at 1420 MHz. */
export const dish = (widthDeg: number) =>
  antennaOf({
    name: 'dish',
    kind: 'pointed',
    site: { latitude_deg: 52, longitude_deg: 7 },
    reference_frequency_mhz: 1420,
    nominal_beam: { scan_width_deg: widthDeg, cross_width_deg: widthDeg },
  });

const IDEAL = { noise: 0, scintillation: 0, gain_ripple: 0, gain_drift: 0, background_change: 0, background_index: 0 };

export const prepare = (options: object, antenna: Antenna = irkutsk, maps: SkyMap[] = []) =>
  prepareSimulation(antenna, simulationOptions.parse({ sources: 'cyg-a', ...IDEAL, ...options }), maps);

/** The first pass of Cygnus A, with nothing to disturb it but the options. */
export function simulated(...args: Parameters<typeof prepare>) {
  const simulation = prepare(...args);
  const [pass] = simulation.passes;
  return { simulation, pass, truth: JSON.parse(JSON.stringify(truthOf(simulation))), ...recordPass(simulation, pass) };
}

export const mean = (values: ArrayLike<number>) =>
  Array.from(values).reduce((sum, value) => sum + value, 0) / values.length;
export const rms = (values: ArrayLike<number>) => Math.sqrt(mean(Array.from(values, (value) => value ** 2)));
