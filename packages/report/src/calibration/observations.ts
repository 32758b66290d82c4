import {
  FLAG_COUNTS,
  MISSES,
  PASS_FITS,
  PASSES,
  readRows,
  RECORDINGS,
  type StageInputs,
  TRANSITS,
} from '@driftbeam/core';
import { groupBy } from '@driftbeam/numerics';
import { jsonRow, orNull, utcOrNull } from './json';
import type { Calibration, Recording, Transit } from './types';

export function passesOf(inputs: StageInputs): Pick<Calibration, 'passes' | 'unused_passes'> {
  const pieces = groupBy(readRows(PASSES, inputs.passes), (piece) => piece.pass);
  const listed: ReturnType<typeof passesOf> = { passes: [], unused_passes: [] };
  for (const fit of readRows(PASS_FITS, inputs.pass_fits)) {
    const identity = {
      pass: fit.pass,
      source: fit.source,
      recordings: [...new Set(pieces.get(fit.pass)?.map((piece) => piece.recording))].sort(),
      start_utc: utcOrNull(fit.start_unix_s),
      end_utc: utcOrNull(fit.end_unix_s),
    };
    if (fit.used)
      listed.passes.push({
        ...identity,
        ...jsonRow(fit, 'used', 'reason', 'start_unix_s', 'end_unix_s', 'misfit_from_unix_s', 'misfit_to_unix_s'),
      });
    else listed.unused_passes.push({ ...identity, band_mhz: orNull(fit.band_mhz), reason: fit.reason });
  }
  return listed;
}

export function transitsOf(inputs: StageInputs): Transit[] {
  return readRows(TRANSITS, inputs.transits).map((row) => ({
    ...jsonRow(row, 'time_unix_s'),
    time_utc: utcOrNull(row.time_unix_s),
  }));
}

/** In order of time, so that the order of the input files leaves no trace. */
export function recordingsOf(inputs: StageInputs): Recording[] {
  const counts = groupBy(readRows(FLAG_COUNTS, inputs.flag_counts ?? []), (count) => count.recording);
  const misses = new Map(readRows(MISSES, inputs.misses ?? []).map((miss) => [miss.recording, miss.explanation]));
  // With one branch per source, a recording may be a miss in one branch and hold a pass in another.
  for (const { recording } of readRows(PASSES, inputs.passes)) misses.delete(recording);
  return readRows(RECORDINGS, inputs.recordings)
    .sort((a, b) => a.start_unix_s - b.start_unix_s || (a.recording < b.recording ? -1 : 1))
    .map(({ start_unix_s, end_unix_s, throw_deg, simulated, ...row }) => ({
      ...row,
      start_utc: utcOrNull(start_unix_s),
      end_utc: utcOrNull(end_unix_s),
      flags: Object.fromEntries((counts.get(row.recording) ?? []).map((count) => [count.flag, count.samples])),
      ...(Number.isFinite(throw_deg) && { throw_deg }),
      ...(simulated === 1 && { simulated: true as const }),
      ...(misses.has(row.recording) && { no_source: misses.get(row.recording) }),
    }));
}
