// What a three-point law rests on: which points were given, and what the recordings say of those.
import { readRows, type Row, type StageInputs, SUPPORT_POINTS, TRANSITS } from '@driftbeam/core';
import { groupBy, median } from '@driftbeam/numerics';
import type { ScanLaw } from './types';

/** A published frequency is rounded. One within this of a channel is that channel: a law moves by a few 0.001° in it. */
const SAME_CHANNEL_MHZ = 0.001;

/** One pass's angle at a frequency: the transit of that channel, or between those of its neighbours. NaN beyond them. */
function angleAt(transits: readonly Row<typeof TRANSITS>[], frequencyMhz: number): number {
  const points = transits.map((row) => ({ mhz: row.frequency_mhz, deg: row.feed * row.scan_deg }));
  points.sort((a, b) => a.mhz - b.mhz);
  const next = points.findIndex(({ mhz }) => mhz >= frequencyMhz - SAME_CHANNEL_MHZ);
  const [below, above] = [points[next - 1], points[next]];
  if (above && above.mhz <= frequencyMhz + SAME_CHANNEL_MHZ) return above.deg;
  if (!below) return NaN;
  return below.deg + ((above.deg - below.deg) * (frequencyMhz - below.mhz)) / (above.mhz - below.mhz);
}

export function supportOf(inputs: StageInputs): Pick<ScanLaw, 'support_points' | 'given_points'> {
  const rows = readRows(SUPPORT_POINTS, inputs.support_points);
  const used = readRows(TRANSITS, inputs.transits).filter((transit) => transit.used);
  const passes = [...groupBy(used, (transit) => transit.pass).values()];
  const given = rows
    .filter((row) => row.given === 1)
    .map(({ frequency_mhz, scan_deg }) => {
      const angles = passes.map((own) => angleAt(own, frequency_mhz)).filter(Number.isFinite);
      return { frequency_mhz, scan_deg, measured_scan_deg: angles.length > 0 ? median(angles) : null };
    });
  return {
    support_points: rows.map(({ frequency_mhz, scan_deg }) => ({ frequency_mhz, scan_deg })),
    ...(given.length > 0 && { given_points: given }),
  };
}

/** Whether the recordings had no part in the law. */
export const isGivenLaw = ({ given_points, support_points }: ScanLaw): boolean =>
  given_points !== undefined && given_points.length === support_points?.length;
