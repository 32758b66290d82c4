// The scan law read backwards: the frequency that puts the beam at a wanted angle.
import { column, defineTable, type LAW, type Row, scanAngleDeg, type ScanLawDescription } from '@driftbeam/core';
import { extent, maxBy } from '@driftbeam/numerics';

export const INVERSE_LAW = defineTable({
  name: 'inverse_law',
  description: 'The frequency that puts the beam at a wanted scan angle, for the forward feed',
  columns: {
    scan_deg: column('f64', 'Ascending, in even steps'),
    frequency_mhz: column('f64', "The frequency at which the beam's peak is there"),
    sigma_mhz: column('f64', 'Its standard uncertainty'),
    sigma_deg: column('f64', 'The same as an angle'),
    observed: column('bool', 'Whether the law is observed on both sides of this frequency'),
  },
});

type LawRow = Row<typeof LAW>;

/** The step is the largest power of ten, in degrees, that gives at least this many rows. */
const MIN_ROWS = 200;
const BISECTIONS = 40;

/** Of the stretches where the angle only rises or only falls, the one most observed, in order of angle. */
function monotonicStretch(law: readonly LawRow[]): LawRow[] {
  const stretches: LawRow[][] = [];
  let heading = NaN;
  for (let i = 1; i < law.length; i++) {
    const next = Math.sign(law[i].scan_deg - law[i - 1].scan_deg) || NaN;
    if (next === heading) stretches[stretches.length - 1].push(law[i]);
    else if (next) stretches.push([law[i - 1], law[i]]);
    heading = next;
  }
  if (stretches.length === 0) return [];
  const merit = (rows: LawRow[]): number => rows.filter((row) => row.observed).length + rows.length / (law.length + 1);
  return maxBy(stretches, merit).toSorted((a, b) => a.scan_deg - b.scan_deg);
}

/** Solves the law itself between two rows of its table, so that no error of interpolation is added. */
function frequencyFor(scanDeg: number, below: LawRow, above: LawRow, angleDegAt: (mhz: number) => number): number {
  let [under, over] = [below.frequency_mhz, above.frequency_mhz];
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (under + over) / 2;
    if (angleDegAt(middle) < scanDeg) under = middle;
    else over = middle;
  }
  return (under + over) / 2;
}

export function inverseLaw(
  law: readonly LawRow[],
  description: ScanLawDescription,
  kStr: readonly number[],
): Row<typeof INVERSE_LAW>[] {
  const stretch = monotonicStretch(law);
  if (stretch.length === 0) return [];
  const [lowDeg, highDeg] = extent(stretch.map((row) => row.scan_deg));
  const stepsPerDeg = 10 ** Math.max(0, Math.ceil(Math.log10(MIN_ROWS / (highDeg - lowDeg))));
  const first = Math.ceil(lowDeg * stepsPerDeg);
  let at = 1;
  return Array.from({ length: Math.floor(highDeg * stepsPerDeg) - first + 1 }, (_, i) => {
    const scan_deg = (first + i) / stepsPerDeg;
    while (at < stretch.length - 1 && stretch[at].scan_deg < scan_deg) at++;
    const [below, above] = [stretch[at - 1], stretch[at]];
    const riseDeg = above.scan_deg - below.scan_deg;
    const sigma_deg = below.sigma_deg + ((scan_deg - below.scan_deg) / riseDeg) * (above.sigma_deg - below.sigma_deg);
    return {
      scan_deg,
      frequency_mhz: frequencyFor(scan_deg, below, above, (mhz) => scanAngleDeg(description, kStr, mhz)),
      sigma_mhz: (sigma_deg * Math.abs(above.frequency_mhz - below.frequency_mhz)) / riseDeg,
      sigma_deg,
      observed: below.observed && above.observed,
    };
  });
}
