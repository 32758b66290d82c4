// Puts a figure's readings on common ground: the errors that results share, and the temperature, become nuisances.
import { isDeepStrictEqual } from 'node:util';
import { UNKNOWN_DEG_PER_KELVIN } from '@driftbeam/beam-model';
import { extent, maxBy, median, sum } from '@driftbeam/numerics';
import { circumstancesOf } from '../common-ground';
import { recordingHashes } from '../compared';
import { fitOf, type Values } from './find-changes';
import type { Nuisance } from './regression';
import type { Reading } from './tracks';
import type { Measured } from './types';

/** A result with no temperature is taken to be at least this far from the others' mean: a usual day's swing. */
const LEAST_UNKNOWN_K = 5;

export type Tested = Reading & { sigma: number };

export interface CommonGround extends Values {
  /** Whether all are observations of the same sources, with the same description. */
  areRepeats: boolean;
  temperature?: { referenceC: number; nuisance: Nuisance };
}

export const temperatureOf = ({ compared }: Pick<Reading, 'compared'>): number | undefined =>
  compared.scan_law.temperature?.reference_c;

/** The sets of two readings or more that have the same repeating errors. */
function repeatsAmong(readings: readonly Tested[]): Tested[][] {
  const sets: { circumstances: unknown; set: Tested[] }[] = [];
  for (const reading of readings.filter(({ sigmaRepeat }) => sigmaRepeat)) {
    const circumstances = circumstancesOf(reading.compared);
    const known = sets.find((other) => isDeepStrictEqual(other.circumstances, circumstances));
    if (known) known.set.push(reading);
    else sets.push({ circumstances, set: [reading] });
  }
  return sets.map(({ set }) => set).filter((set) => set.length > 1);
}

const repeatingPart = ({ sigma, sigmaRepeat }: Tested): number =>
  Math.sqrt(Math.max(0, sigma ** 2 - (sigmaRepeat ?? 0) ** 2));

/**
 * What averaging cannot remove. Even different sources share some errors, such as a held turn's, and results that
 * share recordings may share them all.
 */
export function leastSigmaOf(readings: readonly Tested[]): number {
  const hashes = readings.flatMap(({ compared }) => [...new Set(recordingHashes(compared))]);
  const areApart = new Set(hashes).size === hashes.length;
  return extent(readings.map((one) => (areApart ? (one.sigmaRepeat ? repeatingPart(one) : 0) : one.sigma)))[0];
}

/** A set of repeats has one unknown offset, of the size by which `sigma` exceeds `sigma_repeat`. */
function withSharedErrors(readings: readonly Tested[]): CommonGround {
  const sets = repeatsAmong(readings);
  const repeated = new Set(sets.flat());
  const nuisances = sets.flatMap((set) => {
    const shared = median(set.map(repeatingPart));
    const basis = readings.map((reading) => Number(set.includes(reading)));
    return shared > 0 ? [{ basis, prior: { value: 0, sigma: shared } }] : [];
  });
  const data = readings.map((one) => ({
    value: one.value,
    sigma: (repeated.has(one) && one.sigmaRepeat) || one.sigma,
  }));
  return { data, nuisances, areRepeats: sets[0]?.length === readings.length };
}

/** The surest coefficient of any one result. Several may rest on one antenna file, so they are not averaged. */
function knownCoefficient(readings: readonly Tested[]): Measured {
  const stated = readings.flatMap(({ compared }) => {
    const { value = null, sigma } = compared.scan_law.temperature?.deg_per_kelvin ?? {};
    return value !== null && sigma ? [{ value, sigma }] : [];
  });
  return maxBy([...stated, { value: 0, sigma: UNKNOWN_DEG_PER_KELVIN }], ({ sigma }) => -sigma);
}

function withTemperature(ground: CommonGround, readings: readonly Tested[]): CommonGround {
  const known = readings.flatMap((reading) => temperatureOf(reading) ?? []);
  if (known.length < 2) return ground;
  const referenceC = sum(known) / known.length;
  const basis = readings.map((reading) => (temperatureOf(reading) ?? referenceC) - referenceC);
  const nuisance = { basis, prior: knownCoefficient(readings) };
  const allowing = ({ value, sigma }: Measured): CommonGround => {
    const [coldestC, warmestC] = extent(known);
    const unknownDeg = Math.hypot(value, sigma) * Math.max(LEAST_UNKNOWN_K, (warmestC - coldestC) / 2);
    const data = ground.data.map((one, i) =>
      temperatureOf(readings[i]) === undefined ? { ...one, sigma: Math.hypot(one.sigma, unknownDeg) } : one,
    );
    return { ...ground, data, nuisances: [...ground.nuisances, nuisance], temperature: { referenceC, nuisance } };
  };
  return allowing(fitOf(allowing(nuisance.prior), [], nuisance).estimate(nuisance));
}

export function commonGround(readings: readonly Tested[], followsTemperature: boolean, dated: boolean): CommonGround {
  const ground = {
    ...withSharedErrors(readings),
    timesUnixS: dated ? readings.map((one) => one.timeUnixS) : undefined,
  };
  return followsTemperature ? withTemperature(ground, readings) : ground;
}
