import { modelOf } from '@driftbeam/beam-model';
import type { PointedGeometry } from '@driftbeam/core';
import { median } from '@driftbeam/numerics';
import { type HeadingFinder, type PassSurvey, usedTransits } from './pass-survey';
import { isBurst, surveyScan, withPairs } from './scan-survey';
import { bandFinder, solvePointed } from './solve-pointed';
import type { TransitSearch } from './transit-search';
import { COULD_BE_WALK, couldBeWalk } from './walking-gain';

/** A pointed beam is crossed along the source's drift. */
const headingOf: HeadingFinder = ({ scan_deg, cross_deg }, channels) => {
  if (channels.length === 0) return [0, 1];
  const { rows } = channels.reduce((a, b) => (b.rows.length > a.rows.length ? b : a));
  const [early, late] = [rows[Math.floor(rows.length * 0.25)], rows[Math.floor(rows.length * 0.75)]];
  const angle = Math.atan2(scan_deg[late] - scan_deg[early], cross_deg[late] - cross_deg[early]);
  return [Math.cos(angle), Math.sin(angle)];
};

const missInWidths = (pass: PassSurvey): number =>
  median(usedTransits(pass).map((t) => Math.hypot(t.crossDeg, t.scanDeg) / t.gaussian.widthDeg));

export const pointedSearch = (geometry: PointedGeometry): TransitSearch => ({
  geometry,
  antenna: modelOf(geometry),
  headingOf,
  survey: (name, source, columns, asDrift) => surveyScan(name, source, columns) ?? withPairs(asDrift()),
  bandsOf: bandFinder,
  reachDeg: () => Infinity,
  // The channels peak together, as they would on a drift of the gain, so they confirm nothing.
  confirmingChannels: Infinity,
  objectionTo(pass) {
    const used = usedTransits(pass);
    if (used.every((transit) => isBurst(pass, transit))) return 'its peak is ragged, as a burst of interference is';
    return used.every((transit) => couldBeWalk(pass, transit)) ? COULD_BE_WALK : undefined;
  },
  // One source is in the main lobe, and the other beyond the second sidelobe. Or it is the Sun, which outshines the other.
  outranks: (pass, rival) => missInWidths(pass) < 1 && (missInWidths(rival) > 3 || pass.source === 'sun'),
  fitAhead: () => undefined,
  solve: (passes, bandOf) => solvePointed(geometry, passes, bandOf),
});
