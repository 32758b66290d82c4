// Straight tracks through beams that are written down in closed form, as the tables that scan-law takes.
import {
  ANGLES,
  constantLabel,
  geometryOf,
  loadAntenna,
  makeTable,
  PASSES,
  runStage,
  tableOfRows,
} from '@driftbeam/core';
import { scanLawStage } from '../src';

export const antennaOf = (value) => geometryOf(loadAntenna({ value, locate: () => ({}) }, '.'));
export const dish = (more = {}) =>
  antennaOf({ name: 'dish', kind: 'pointed', site: { latitude_deg: 0, longitude_deg: 0 }, ...more });
export const bell = (x, width) => Math.exp(-4 * Math.LN2 * (x / width) ** 2);

export function normalNumbers(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const uniform = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (((mixed ^ (mixed >>> 14)) >>> 0) + 0.5) / 2 ** 32;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** `sample(i)` gives `{ frequency, cross, scan, power }`. */
export function pass(name, count, sample, startS = 0) {
  const samples = Array.from({ length: count }, (_, i) => sample(i));
  const column = (key) => Float64Array.from(samples, (row) => row[key]);
  const angles = makeTable(ANGLES, {
    pass: constantLabel(name, count),
    time_unix_s: Float64Array.from(samples, (_, i) => 1e9 + startS + i),
    frequency_mhz: column('frequency'),
    power: column('power'),
    flag: new Uint8Array(count),
    feed: new Int8Array(count).fill(1),
    cross_deg: column('cross'),
    scan_deg: column('scan'),
  });
  return {
    angles,
    row: {
      pass: name,
      source: name.split(' ')[0],
      recording: 'made-up',
      samples: count,
      source_size_deg: 0,
      flux_jy: NaN,
    },
  };
}

export function findLaw(antenna, passes, options = {}, bells = []) {
  const inputs = {
    bells,
    angles: passes.map((one) => one.angles),
    passes: [
      tableOfRows(
        PASSES,
        passes.map((one) => one.row),
      ),
    ],
  };
  return runStage(scanLawStage, inputs, scanLawStage.options.parse(options), { antenna });
}
