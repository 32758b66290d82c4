import { FLAG, splitByReceiver } from '@driftbeam/core';
import { setting } from '../options';
import type { ReaderInput } from '../reader';
import { encoderCountDeg, straightenCounts } from './coarse-encoder';
import { holdsOf, movesWithinHolds } from './holds';
import { pathOf, type Samples, wrapDeg } from './path';
import { interpolatePolls } from './polled';

/** Gives an antenna that moved while its read-out stood still the pointing that it had at each sample, in place. */
export function smoothPointing(samples: Samples, { options, warn }: ReaderInput): void {
  const { pointing_azimuth_deg: azimuth, pointing_elevation_deg: elevation, flag } = samples;
  if (!azimuth || !elevation || options.smooth_pointing === false) return;
  let cause: string | undefined;
  for (const { columns, rows } of splitByReceiver(samples)) {
    const path = pathOf(columns);
    if (!path) continue;
    const holds = holdsOf(path);
    if (!(options.smooth_pointing ?? movesWithinHolds(path, holds))) continue;
    const countDeg = encoderCountDeg(path);
    let unplaced = new Set<number>();
    if (countDeg === undefined) unplaced = interpolatePolls(path, holds);
    else straightenCounts(path, countDeg);
    cause = countDeg ? `comes in steps of ${Number(countDeg.toPrecision(3))}°` : 'is read less often than the power';
    path.instantOf.forEach((instant, i) => {
      if (instant < 0) return;
      const row = rows?.[i] ?? i;
      azimuth[row] += wrapDeg(path.azimuthDeg[instant] - azimuth[row]);
      elevation[row] = path.elevationDeg[instant];
      if (unplaced.has(instant)) flag[row] |= FLAG.off_scan;
    });
  }
  if (cause === undefined || options.smooth_pointing) return;
  warn(
    'pointing-smoothed',
    `the pointing ${cause}, so it is smoothed. If the antenna stood still at each reading, add ${setting('smooth_pointing', 'false')}`,
  );
}
