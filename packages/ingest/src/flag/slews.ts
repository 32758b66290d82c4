// The moves between the drifts or the dwells of an antenna that observes standing still.
import { extent, runningMedian, sum } from '@driftbeam/numerics';
import { distanceDeg, type Path, sizeOf, type Stretch } from '../pointing/path';

const LEAST_REST_INSTANTS = 3;
/** The source is observed at rest if it stands this high there, as a share of its height during the moves. */
const LEAST_PEAK_SHARE = 0.7;
/** A mount that drives one axis after the other goes up to √2 times the straight distance. */
const MAX_DETOUR = 1.5;
/** A lone reading nearer than this share of the way to either rest is that rest's, seen through a flickering encoder. */
const FLICKER_SHARE = 1 / 3;

function peakOf({ level }: Path, stretches: readonly Stretch[], reach: number): number {
  const peaks = stretches.map(({ first, end }) => {
    const [low, high] = extent(runningMedian(level.subarray(first, end).filter(Number.isFinite), reach));
    return Math.max(0, high, -low);
  });
  return Math.max(0, extent(peaks)[1]);
}

function isDirect(path: Path, { first, end }: Stretch): boolean {
  let travelDeg = 0;
  for (let i = first; i <= end; i++) travelDeg += distanceDeg(path, i - 1, i);
  return travelDeg <= MAX_DETOUR * distanceDeg(path, first - 1, end);
}

function isFlicker(path: Path, { first, end }: Stretch): boolean {
  const stepsDeg = [distanceDeg(path, first - 1, first), distanceDeg(path, end - 1, end)];
  return end - first === 1 && Math.min(...stepsDeg) < FLICKER_SHARE * sum(stepsDeg);
}

/** None in a recording that crosses its source on the move. */
export function findSlews(path: Path, stands: readonly Stretch[]): Stretch[] {
  const rests = stands.filter((stand) => sizeOf(stand) >= LEAST_REST_INSTANTS);
  if (sum(rests.map(sizeOf)) <= path.length / 2) return [];
  const moves = rests.slice(1).map((rest, i) => ({ first: rests[i].end, end: rest.first }));
  if (peakOf(path, rests, 1) < LEAST_PEAK_SHARE * peakOf(path, moves, 0)) return [];
  const slews = moves.filter(
    (move, i) =>
      sizeOf(move) < Math.max(sizeOf(rests[i]), sizeOf(rests[i + 1])) && isDirect(path, move) && !isFlicker(path, move),
  );
  const slewing = new Uint8Array(path.length);
  for (const { first, end } of slews) slewing.fill(1, first, end);
  // Two readings at one place are a short dwell.
  return stands.filter((stand) => sizeOf(stand) === 1 && slewing[stand.first]);
}
