// A frequency that is read back from the synthesiser, or follows a Doppler correction, would make a channel of every row.
import { extent, median } from '@driftbeam/numerics';
import { binsOf } from '../bins';
import type { Samples } from './channel-rows';
import { counted, type Findings, spanOfAll } from './findings';

/** Shares of the frequency. Neighbouring values nearer than `step` may be one channel. */
const NEAR = {
  step: 5e-6,
  /** No beam changes over this, so the values are one channel however they follow each other. */
  jitter: 2e-5,
  /** Ten times the Doppler shift of the Earth's orbit. */
  creep: 1e-3,
};

/** Fewer rows hold no transit, and show no habit. */
const LEAST_ROWS = 16;

interface Cluster {
  valuesMhz: number[];
  /** How often a row has another of its values than the row before. */
  changes: number;
  /** Two values at one instant are bins of a spectrum. */
  simultaneous: boolean;
  lastRow: number;
}

function clustersOf(frequencyMhz: Float64Array): Cluster[] {
  const distinct = new Set<number>();
  for (let row = 0; row < frequencyMhz.length; row++) distinct.add(frequencyMhz[row]);
  const groups: number[][] = [];
  Float64Array.from(distinct)
    .sort()
    .forEach((mhz, i, all) => (mhz - all[i - 1] < NEAR.step * mhz ? groups.at(-1)?.push(mhz) : groups.push([mhz])));
  return groups
    .filter(({ length }) => length > 1)
    .map((valuesMhz) => ({ valuesMhz, changes: 0, simultaneous: false, lastRow: -1 }));
}

function isOneChannel({ valuesMhz, changes, simultaneous }: Cluster): boolean {
  const [lowMhz, highMhz] = extent(valuesMhz);
  const comesRound = changes > 3 * valuesMhz.length;
  return !simultaneous && highMhz / lowMhz - 1 < (comesRound ? NEAR.jitter : NEAR.creep);
}

/** Of samples in order of time. Gives the rows of one channel one frequency, in place. */
export function steadyFrequencies(samples: Samples, findings: Findings): void {
  const { frequency_mhz: frequency, time_unix_s: time, receiver } = samples;
  const clusters = clustersOf(frequency);
  if (clusters.length === 0 || time.length < LEAST_ROWS || binsOf(samples).tuningMhz !== undefined) return;
  const clusterOf = new Map(clusters.flatMap((cluster) => cluster.valuesMhz.map((mhz) => [mhz, cluster] as const)));
  frequency.forEach((mhz, row) => {
    const cluster = clusterOf.get(mhz);
    if (!cluster) return;
    const last = cluster.lastRow;
    cluster.lastRow = row;
    if (last < 0 || frequency[last] === mhz) return;
    cluster.changes++;
    cluster.simultaneous ||= time[last] === time[row] && receiver?.codes[last] === receiver?.codes[row];
  });
  const merged = new Map(clusters.filter(isOneChannel).map((cluster) => [cluster, median(cluster.valuesMhz)]));
  if (merged.size === 0) return;
  frequency.forEach((mhz, row) => (frequency[row] = merged.get(clusterOf.get(mhz) as Cluster) ?? mhz));
  const [, spreadMhz] = extent(
    [...merged.keys()].map(({ valuesMhz }) => valuesMhz[valuesMhz.length - 1] - valuesMhz[0]),
  );
  findings.mended(
    'frequency-jitter',
    `the frequency of ${counted(merged.size, 'channel')} jitters or creeps by up to ${Number((1e6 * spreadMhz).toPrecision(2))} Hz, and is taken as steady`,
    [spanOfAll(time)],
  );
}
