// Drifts through a pointed beam.
import {
  type BeamWidths,
  driftAxes,
  localToAntenna,
  localToAzel,
  LOWEST_DRIFT_ELEVATION_DEG,
  nextTransit,
  type PointedGeometry,
  scheduleDrifts,
  type SkyPath,
} from '@driftbeam/core';
import { pointedChannels } from './pointed-channels';
import type { Planner, PlanRequest, Recording, Visit } from './types';

/** The centre drift is at culmination, between the two at half power. */
const OFFSETS_WIDTHS = [-0.5, 0, 0.5];
const LEAD_S = 60;

export function driftPlanner(antenna: PointedGeometry, widths: BeamWidths, request: PlanRequest): Planner {
  const { frequenciesMhz, referenceMhz, scale, stated } = pointedChannels(antenna, request);
  const setting = {
    ...widths,
    referenceMhz,
    frequenciesMhz,
    offsetsWidths: OFFSETS_WIDTHS.map((part) => part * scale),
  };
  const axes = driftAxes(antenna);

  const missDeg = (path: SkyPath, timeUnixS: number, pointing = antenna.pointing): number =>
    localToAntenna(path.at(timeUnixS), driftAxes({ site: antenna.site, pointing })).scanDeg;

  function visit(path: SkyPath, transitUnixS: number): Visit {
    const recordings = scheduleDrifts(antenna, path, transitUnixS - LEAD_S, setting).map((drift): Recording => ({
      ...drift,
      scan_deg: missDeg(path, drift.transit_unix_s, drift.pointing),
      ...stated,
      pointing: drift.pointing ?? antenna.pointing,
    }));
    if (!antenna.pointing) {
      if (recordings.length > 0) return { recordings, remarks: [] };
      const elevation = localToAzel(path.at(transitUnixS)).elevation_deg.toFixed(1);
      return { reason: `it culminates at ${elevation}°, and drifts need ${LOWEST_DRIFT_ELEVATION_DEG}° of elevation` };
    }
    const southDeg = missDeg(path, transitUnixS);
    const miss = `it passes ${Math.abs(southDeg).toFixed(2)}° ${southDeg > 0 ? 'south' : 'north'} of the boresight`;
    if (recordings.length === 0) return { reason: `${miss}, more than a beam width away` };
    const weak = Math.abs(southDeg) > (scale * widths.scanWidthDeg) / 2;
    return { recordings, remarks: weak ? [{ code: 'off-centre', text: `${miss}, below half power` }] : [] };
  }

  return {
    nextTransit: (path, fromUnixS) => nextTransit(path, axes, fromUnixS),
    referenceMhz,
    visit,
    seesSun({ start_unix_s, duration_s, pointing }, sun) {
      const parked = driftAxes({ site: antenna.site, pointing });
      const [first, last] = [0, duration_s].map((afterS) => localToAntenna(sun.at(start_unix_s + afterS), parked));
      const reachDeg = scale * Math.max(widths.scanWidthDeg, widths.crossWidthDeg);
      return (
        Math.abs(first.scanDeg) <= reachDeg &&
        first.crossDeg >= -reachDeg &&
        last.crossDeg <= reachDeg &&
        first.crossDeg > last.crossDeg
      );
    },
  };
}
