// Crosses, rasters and grids of a steerable antenna.
import {
  azelToLocal,
  type BeamWidths,
  cosDeg,
  dotProduct,
  driftAxes,
  nextTransit,
  type PatternShape,
  type PointedGeometry,
  schedulePattern,
  sourceSizeDeg,
} from '@driftbeam/core';
import { pointedChannels } from './pointed-channels';
import type { Planner, PlanRequest } from './types';

const LEAD_S = 60;

export function patternPlanner(
  antenna: PointedGeometry,
  widths: BeamWidths,
  request: PlanRequest,
  pattern: PatternShape['pattern'],
): Planner {
  const { frequenciesMhz, referenceMhz, scale, stated } = pointedChannels(antenna, request);
  const axes = driftAxes(antenna);
  const leastCosine = cosDeg(scale * Math.max(widths.scanWidthDeg, widths.crossWidthDeg));
  return {
    nextTransit: (path, fromUnixS) => nextTransit(path, axes, fromUnixS),
    referenceMhz,
    visit(path, transitUnixS) {
      const marginDeg = sourceSizeDeg(path.source, frequenciesMhz[0], transitUnixS);
      const setting = { ...widths, pattern, referenceMhz, frequenciesMhz, marginDeg };
      const pass = schedulePattern(antenna, path, transitUnixS - LEAD_S, setting);
      return 'reason' in pass ? pass : { recordings: [{ ...pass, scan_deg: 0, ...stated }], remarks: [] };
    },
    seesSun: ({ pointings = [] }, sun) =>
      pointings.some(
        ({ time_unix_s, azimuth_deg, elevation_deg }) =>
          dotProduct(sun.at(time_unix_s), azelToLocal(azimuth_deg, elevation_deg)) >= leastCosine,
      ),
  };
}
