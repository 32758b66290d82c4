// Pointing that is read now and then, and repeated until the next poll.
import { median } from '@driftbeam/numerics';
import { type Path, sizeOf, type Stretch } from './path';

const { hypot } = Math;

/** Two moves are of one steady sweep if they differ by less than this share of the first. */
const STEADY_SHARE = 0.35;
/** A hold of this many usual periods has been confirmed by a second poll, so the antenna stood still. */
const RESTING_PERIODS = 1.5;
/** Polls are made with the rows if this share of the holds are equally long. Otherwise they fall between rows. */
const IN_STEP_SHARE = 0.9;

interface Move {
  azimuthDeg: number;
  elevationDeg: number;
  durationS: number;
}

/** The stamps of polls are known only to a row, so equal distances count as well as equal speeds. */
function isSteady(move: Move, other?: Move): boolean {
  if (!other) return false;
  return [1, move.durationS / other.durationS].some(
    (scale) =>
      hypot(move.azimuthDeg - scale * other.azimuthDeg, move.elevationDeg - scale * other.elevationDeg) <
      STEADY_SHARE * hypot(move.azimuthDeg, move.elevationDeg),
  );
}

/** When the pointing of each hold was read. */
function pollTimesUnixS({ timeUnixS }: Path, holds: readonly Stretch[], periodS: number): number[] {
  const seen = holds.map(({ first }) => timeUnixS[first]);
  const usualSize = median(holds.map(sizeOf));
  if (holds.filter((hold) => sizeOf(hold) === usualSize).length >= IN_STEP_SHARE * holds.length) return seen;
  const rowS = median(timeUnixS.subarray(1).map((t, i) => t - timeUnixS[i]));
  return seen.map((t, i) => {
    const mean = (seen[i - 1] + t + seen[i + 1]) / 3;
    const regular = Math.abs(mean - t) < rowS / 2 && seen[i + 1] - seen[i - 1] < 2 * RESTING_PERIODS * periodS;
    return (regular ? mean : t) - rowS / 2;
  });
}

/**
 * Moves each instant along the line from its poll to the next. Returns those that cannot be placed, because the antenna
 * turned, started or flew back at some time between the two.
 */
export function interpolatePolls(path: Path, holds: readonly Stretch[]): Set<number> {
  const { timeUnixS, azimuthDeg, elevationDeg } = path;
  const periodS = median(holds.slice(1).map(({ first }, i) => timeUnixS[first] - timeUnixS[holds[i].first]));
  const polls = pollTimesUnixS(path, holds, periodS);
  const rests = holds.map(({ first, end }) => timeUnixS[end - 1] - timeUnixS[first] >= RESTING_PERIODS * periodS);
  const moves = holds.map(({ first, end }, i): Move | undefined =>
    end === path.length || rests[i]
      ? undefined
      : {
          azimuthDeg: azimuthDeg[end] - azimuthDeg[first],
          elevationDeg: elevationDeg[end] - elevationDeg[first],
          durationS: polls[i + 1] - polls[i],
        },
  );
  const unplaced = new Set<number>();
  holds.forEach(({ first, end }, hold) => {
    const move = moves[hold];
    const steady = move && (isSteady(move, moves[hold - 1]) || isSteady(move, moves[hold + 1]));
    const knownUntilUnixS = rests[hold] ? (polls[hold + 1] ?? Infinity) - periodS : polls[hold];
    for (let i = first; i < end; i++) {
      if (steady) {
        const share = (timeUnixS[i] - polls[hold]) / move.durationS;
        azimuthDeg[i] += share * move.azimuthDeg;
        elevationDeg[i] += share * move.elevationDeg;
      } else if (timeUnixS[i] > knownUntilUnixS) unplaced.add(i);
    }
  });
  return unplaced;
}
