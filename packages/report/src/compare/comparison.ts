import { DataError } from '@driftbeam/core';
import type { Warning } from '../calibration/types';
import { formatMhz } from '../wording';
import { beamChanges, pairBands } from './beam-change';
import { type Change, type ChangeVerdict, figureChange, THRESHOLD_SIGMAS, usualShiftDeg, which } from './change';
import { areRepeats, lawAtTemperatureOf, lawDespiteTemperature, withRepeatSigmas } from './common-ground';
import { type Compared, type ComparedBand, hasSinglePass, recordingHashes, sourcesOf } from './compared';
import { checkOneKind, tiltsDiffer, turnsDiffer } from './frames';
import { isShared, lawChanges, type LawDifference, lawDifferences } from './law-change';

/** The content of comparison.json. docs/results.md explains it. */
export interface Comparison {
  format: 1;
  a: Side;
  b: Side;
  verdict: ChangeVerdict;
  threshold_sigmas: number;
  /** Which of the results' error bars the changes are judged by. */
  judged_by: 'sigma' | 'sigma_repeat';
  changes: Change[];
  warnings: Warning[];
  law: LawDifference[];
}

export interface Side {
  path: string;
  antenna: string;
  method: string;
  sources: string[];
}

const DIRECTIONS = ['law_mean_deg', 'law_worst_deg', 'scan_offset_deg', 'cross_offset_deg'];

export const sideOf = (result: Compared): Side => ({
  path: result.path,
  antenna: result.antenna.name,
  method: result.method,
  sources: sourcesOf(result),
});

/** For a result of the first release, whose error bars leave the shift of a single pass out. */
function allowForIonosphere(row: Change, referenceMhz: number): Change {
  const reachDeg = 2 * usualShiftDeg(row.frequency_mhz ?? referenceMhz);
  const doubtful = row.verdict === 'changed' && DIRECTIONS.includes(row.name) && Math.abs(row.change ?? 0) < reachDeg;
  return doubtful ? { ...row, verdict: 'cannot tell', reason: 'may be the ionosphere' } : row;
}

/** With no change per kelvin, only a change that no air could have made has a verdict. */
function changesBeyondTemperature(a: Compared, b: Compared): Change[] {
  const law = lawDifferences(a.scan_law.table, lawDespiteTemperature(a, b));
  const open = lawChanges(law, 'at different temperatures');
  return lawChanges(law).map((row, i) => (row.verdict === 'changed' ? row : open[i]));
}

function overallVerdict(changes: readonly Change[]): ChangeVerdict {
  const tested = changes.filter((row) => row.sigmas !== null);
  if (tested.some((row) => row.verdict === 'changed')) return 'changed';
  return tested.length > 0 && tested.every((row) => row.verdict === 'unchanged') ? 'unchanged' : 'cannot tell';
}

const listed = (bands: ComparedBand[]): string =>
  bands.map((band) => formatMhz(band.reference_frequency_mhz)).join(', ');

function warningsOf(a: Compared, b: Compared, law: LawDifference[] | undefined, unpaired: ComparedBand[]): Warning[] {
  const [turnA, turnB] = [a.orientation.turn_deg, b.orientation.turn_deg];
  const turns = [turnA, turnB].map(({ value }) => `${Number(value?.toFixed(4))}°`).join(' and ');
  const single = which(hasSinglePass(a), hasSinglePass(b));
  const threePoint = which(a.method === 'three-point', b.method === 'three-point');
  const hashes = new Set(recordingHashes(a));
  const messages = {
    'different-antennas':
      a.antenna.name !== b.antenna.name &&
      `These are results for different antennas: "${a.antenna.name}" and "${b.antenna.name}".`,
    'shared-recordings':
      recordingHashes(b).some((hash) => hashes.has(hash)) &&
      'A and B share recordings, so their errors are not independent and a change shows as too few sigmas.',
    'no-sigmas':
      threePoint && `The three-point method of ${threePoint} gives no error bars. Calibrate with --method joint.`,
    'no-shared-channels':
      law?.some(isShared) === false &&
      'A and B observed no channel in common, so the law is not compared. Record the same source in both.',
    'different-turns':
      turnsDiffer(a, b) &&
      `The laws hold for different turns, ${turns}, which alone moves the law and the cross offset. ` +
        'Calibrate both with the same turn_deg in the antenna file.',
    'unpaired-bands': unpaired.length > 0 && `Only one result has a band at ${listed(unpaired)}. It is left out.`,
    'single-pass':
      single &&
      `With one pass of a source in ${single}, a shift of about 1 arcmin (0.017° at 150 MHz) can be the ionosphere ` +
        'and not the antenna. The error bars of the law, the turn and the offsets leave it out.',
  };
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, message }] : []));
}

/** The change from A to B in each figure, with its sigma and a verdict. */
export function compareCalibrations(first: Compared, second: Compared): Comparison {
  const repeats = areRepeats(first, second);
  const [a, b] = [first, second].map((result) => (repeats ? withRepeatSigmas(result) : result));
  checkOneKind(a, b);
  const scanned = a.antenna.kind === 'frequency-scanned';
  const pairs = pairBands(a, b, scanned);
  if (pairs.length === 0) {
    throw new DataError(`the results share no band: A is at ${listed(a.bands)}, and B at ${listed(b.bands)}`, {
      remedy: 'Compare results from the same frequencies.',
    });
  }
  const turned = turnsDiffer(a, b) ? 'at different turns' : undefined;
  const tilted = tiltsDiffer(a, b) ? 'at different tilts' : undefined;
  const moved = lawAtTemperatureOf(a, b);
  const law = scanned ? lawDifferences(a.scan_law.table, moved ?? b.scan_law.table) : [];
  const beam = pairs.flatMap((pair) => beamChanges(pair, turned ?? tilted));
  const turn = { name: 'turn_deg', label: 'Turn', unit: 'deg', frequency_mhz: null } as const;
  // A scanned beam's scan offset is its law, and a pointed beam's law is its scan offset.
  const rows = scanned
    ? [
        ...(moved || turned ? lawChanges(law, turned) : changesBeyondTemperature(a, b)),
        figureChange(turn, a.orientation.turn_deg, b.orientation.turn_deg),
        ...beam.filter((row) => row.name !== 'scan_offset_deg'),
      ]
    : beam;
  const changes = [a, b].some(hasSinglePass)
    ? rows.map((row) => allowForIonosphere(row, a.bands[0].reference_frequency_mhz))
    : rows;
  const unpaired = [...a.bands, ...b.bands].filter((band) => !pairs.flat().includes(band));
  return {
    format: 1,
    a: sideOf(a),
    b: sideOf(b),
    verdict: overallVerdict(changes),
    threshold_sigmas: THRESHOLD_SIGMAS,
    judged_by: repeats ? 'sigma_repeat' : 'sigma',
    changes,
    warnings: warningsOf(a, b, scanned ? law : undefined, unpaired),
    law,
  };
}
