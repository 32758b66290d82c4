import type { FoundPass, PassFinder, Samples } from '@driftbeam/beam-model';
import type { ReceiverPart, SkyPath } from '@driftbeam/core';
import { groupBy } from '@driftbeam/numerics';

export type SourcePass = FoundPass & { path: SkyPath };

/** One receiver's samples, and where it was looking. */
export type ReceiverBeam = ReceiverPart<Samples> & { beam: PassFinder };

/**
 * The passes of a recording, in order of time. Each receiver is searched alone, as the rows of several would look like
 * an antenna that stands still or jumps. What they find under one name is one pass.
 */
export function findPasses(receivers: readonly ReceiverBeam[], paths: readonly SkyPath[]): SourcePass[] {
  const found = paths.flatMap((path) => {
    const passes = receivers.flatMap(({ beam, rows: places }) =>
      beam.passesOf(path).map((pass) => ({
        ...pass,
        path,
        rows: places ? Int32Array.from(pass.rows, (row) => places[row]) : pass.rows,
      })),
    );
    if (receivers.length === 1) return passes;
    return [...groupBy(passes, (pass) => `${pass.stamp} ${pass.assumedFeed}`).values()].map((alike) => ({
      ...alike[0],
      rows: Int32Array.from(alike.flatMap((pass) => Array.from(pass.rows))).sort(),
    }));
  });
  return found.sort((a, b) => a.rows[0] - b.rows[0]);
}
