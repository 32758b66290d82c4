// Puts two results on common ground: one temperature, and error bars without the causes that they share.
import { isDeepStrictEqual } from 'node:util';
import { UNKNOWN_DEG_PER_KELVIN } from '@driftbeam/beam-model';
import { ALL_BEAM_FIGURES } from '../calibration/types';
import { type Compared, type ComparedFigure, sourcesOf } from './compared';

/** Less than this moves the Irkutsk beam by under 0.005°. */
const SAME_KELVIN = 0.5;

/** All that decides which errors an observation has in common with another. */
export function circumstancesOf(result: Compared): unknown {
  const { provenance, orientation, scan_law } = result;
  return {
    sources: sourcesOf(result),
    description: { ...provenance.antenna, name: undefined, ratings: undefined },
    skyMaps: provenance.inputs?.flatMap(({ kind, sha256 }) => (kind === 'sky_maps' ? sha256 : [])).sort(),
    turnIsHeld: orientation.turn_deg.held === true,
    hasWeather: scan_law.temperature !== undefined,
  };
}

const hasRepeatSigmas = ({ bands }: Compared): boolean =>
  bands.some((band) => ALL_BEAM_FIGURES.some((name) => band[name]?.sigma_repeat));

export const areRepeats = (a: Compared, b: Compared): boolean =>
  hasRepeatSigmas(a) && hasRepeatSigmas(b) && isDeepStrictEqual(circumstancesOf(a), circumstancesOf(b));

const repeatable = (figure: ComparedFigure): ComparedFigure => ({
  ...figure,
  sigma: figure.sigma_repeat ?? figure.sigma,
});

export function withRepeatSigmas(result: Compared): Compared {
  const { scan_law: law, orientation, bands } = result;
  return {
    ...result,
    scan_law: {
      ...law,
      table: law.table.map((point) => ({ ...point, sigma_deg: point.sigma_repeat_deg ?? point.sigma_deg })),
    },
    orientation: { ...orientation, turn_deg: repeatable(orientation.turn_deg) },
    bands: bands.map((band) => ({
      ...band,
      ...Object.fromEntries(ALL_BEAM_FIGURES.flatMap((name) => (band[name] ? [[name, repeatable(band[name])]] : []))),
    })),
  };
}

/** B's law, less sure by what the air may have done to an antenna whose coefficient is not known. */
export function lawDespiteTemperature(a: Compared, b: Compared): Compared['scan_law']['table'] {
  const kelvin = (a.scan_law.temperature?.reference_c ?? 0) - (b.scan_law.temperature?.reference_c ?? 0);
  return b.scan_law.table.map((point) => ({
    ...point,
    sigma_deg: point.sigma_deg && Math.hypot(point.sigma_deg, UNKNOWN_DEG_PER_KELVIN * kelvin),
  }));
}

/** B's law at A's temperature, by the surer of their coefficients. Undefined if it takes one, and neither has it. */
export function lawAtTemperatureOf(a: Compared, b: Compared): Compared['scan_law']['table'] | undefined {
  const [own, { temperature: other, table }] = [a.scan_law.temperature, b.scan_law];
  const kelvin = own && other ? own.reference_c - other.reference_c : 0;
  const known = [own, other].flatMap((one) => (one && one.deg_per_kelvin.value !== null ? one.deg_per_kelvin : []));
  const [best] = known.sort((x, y) => (x.sigma ?? 0) - (y.sigma ?? 0));
  if (!best) return Math.abs(kelvin) < SAME_KELVIN ? table : undefined;
  return table.map((point) => ({
    ...point,
    scan_deg: point.scan_deg === null ? null : point.scan_deg + (best.value ?? 0) * kelvin,
    sigma_deg: point.sigma_deg && Math.hypot(point.sigma_deg, (best.sigma ?? 0) * kelvin),
  }));
}
