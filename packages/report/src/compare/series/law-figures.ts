// A scan law as a few figures: for each stretch of the band that results observed, its level and its rise.
import { maxBy } from '@driftbeam/numerics';
import type { Subject } from '../change';
import type { Compared, ComparedFigure } from '../compared';
import { lawDifferences, lawPointAt } from '../law-change';

/** A stretch reaches as far as this share of its results do, so that one short pass does not narrow it for all. */
const SHARE_AT_ENDS = 0.95;

export interface Stretch {
  lowMhz: number;
  middleMhz: number;
  highMhz: number;
}

/** One for each run of frequencies that two results or more observed. A source gives one such run. */
export function lawStretches(results: readonly Compared[]): Stretch[] {
  const grid = maxBy(results, ({ scan_law }) => scan_law.table.length).scan_law.table;
  const counts = new Map(grid.map(({ frequency_mhz }) => [frequency_mhz, 0]));
  for (const { scan_law } of results) {
    for (const { frequency_mhz: mhz, observed_b } of lawDifferences(grid, scan_law.table)) {
      counts.set(mhz, (counts.get(mhz) ?? 0) + Number(observed_b));
    }
  }
  const runs: { mhz: number; count: number }[][] = [[]];
  for (const [mhz, count] of counts) {
    if (count > 1) runs[runs.length - 1].push({ mhz, count });
    else runs.push([]);
  }
  return runs
    .filter((run) => run.length > 0)
    .map((run) => {
      const most = maxBy(run, ({ count }) => count).count;
      const [core, best] = [SHARE_AT_ENDS, 1].map((share) => run.filter(({ count }) => count >= share * most));
      const [lowMhz, highMhz] = [core[0].mhz, core[core.length - 1].mhz];
      return { lowMhz, highMhz, middleMhz: maxBy(best, ({ mhz }) => -Math.abs(2 * mhz - lowMhz - highMhz)).mhz };
    });
}

function levelAt({ scan_law }: Compared, frequencyMhz: number): ComparedFigure | undefined {
  const point = lawPointAt(scan_law.table, frequencyMhz);
  if (!point?.observed) return undefined;
  return { value: point.scan_deg, sigma: point.sigma_deg, sigma_repeat: point.sigma_repeat_deg };
}

/** Results do not state how the ends' errors are correlated. The sum of their sigmas holds whatever that is. */
function riseOver(result: Compared, { lowMhz, highMhz }: Stretch): ComparedFigure | undefined {
  const [low, high] = [levelAt(result, lowMhz), levelAt(result, highMhz)];
  if (!low || !high || low.value === null || high.value === null) return undefined;
  return {
    value: high.value - low.value,
    sigma: low.sigma && high.sigma && low.sigma + high.sigma,
    sigma_repeat: low.sigma_repeat && high.sigma_repeat && low.sigma_repeat + high.sigma_repeat,
  };
}

export function lawFigures(stretch: Stretch): { subject: Subject; of(result: Compared): ComparedFigure | undefined }[] {
  const [low, middle, high] = [stretch.lowMhz, stretch.middleMhz, stretch.highMhz].map((mhz) => mhz.toFixed(2));
  const subject = (name: string, label: string): Subject => ({
    name,
    label,
    unit: 'deg',
    frequency_mhz: stretch.middleMhz,
  });
  const figures = [
    {
      subject: subject('law_deg', `Scan angle at ${middle} MHz`),
      of: (result: Compared) => levelAt(result, stretch.middleMhz),
    },
    {
      subject: subject('law_rise_deg', `Sweep from ${low} to ${high} MHz`),
      of: (result: Compared) => riseOver(result, stretch),
    },
  ];
  return stretch.lowMhz < stretch.highMhz ? figures : figures.slice(0, 1);
}
