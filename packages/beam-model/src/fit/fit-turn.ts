// Whether the turn is fitted or held.
import { asinDeg, DEG_PER_RAD, type StageContext } from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';
import { sigmaOf, type Solved } from '@driftbeam/solver';
import { middleDirection } from '../observations/observations';
import { FREE_TURN_DEG, turn } from '../terms/turn';
import type { BandModel } from './band-model';

/** A turn tilts each pass's stretch of the law, which shows only against passes at least this far off: two such stretches. */
const MIN_SCAN_SPAN_DEG = 5;
/** A turn less sure than this is no better than one read off a map, and is held. */
const MAX_TURN_SIGMA_DEG = 0.2;
/** Chance passes this once in 16,000 times. */
const CONFLICT_SIGMAS = 4;

/** Empty if there is none. */
export function reasonToHoldTurn(model: BandModel, option: 'auto' | 'held'): string {
  if (!model.slotOf(turn)) return model.band.turn_reason;
  if (option === 'held' || model.antenna.turnSigmaDeg === 0)
    return option === 'held' ? 'the options hold it' : 'its turn_sigma_deg is 0';
  const [low, high] = extent(
    model.passes.flatMap(({ data, outlier }) => (outlier ? [] : [asinDeg(middleDirection(data)[1])])),
  );
  if (high - low < MIN_SCAN_SPAN_DEG)
    return 'it takes sources at different scan angles to tell a turn from the slope of the law';
  return model.band.cross_form === 'unmeasured'
    ? "too few channels trace the wide plane's pattern, whose slope would pass for a turn"
    : '';
}

function fittedTurn(model: BandModel, { covariance }: Solved): { valueDeg: number; sigmaDeg: number } {
  const first = model.slotOf(turn)?.first ?? NaN;
  return {
    valueDeg: model.shared[first] * DEG_PER_RAD,
    sigmaDeg: sigmaOf(covariance, (change) => change[first]) * DEG_PER_RAD,
  };
}

/** Solves with the turn as the assumptions have it, and again if that proves wrong. Gives a reason if it then holds the turn. */
export async function solveWithTurn(
  model: BandModel,
  solve: () => Promise<Solved>,
  warn: StageContext['warn'],
): Promise<{ solved: Solved; reason?: string }> {
  const { assumptions } = model;
  let solved = await solve();
  if (!assumptions.turnIsFree) return { solved };
  const { valueDeg, sigmaDeg } = fittedTurn(model, solved);
  // If the description is right, the fit moves the turn by the root of the variance that it takes from the prior.
  if (
    valueDeg ** 2 > CONFLICT_SIGMAS ** 2 * (assumptions.turnSigmaDeg ** 2 - sigmaDeg ** 2) &&
    sigmaDeg < 0.999 * assumptions.turnSigmaDeg
  ) {
    warn(
      'turn-disagrees',
      `The array azimuth is further from turn_deg than its turn_sigma_deg of ${assumptions.turnSigmaDeg}° allows, so it is fitted without that prior.`,
    );
    assumptions.turnSigmaDeg = FREE_TURN_DEG;
    return { solved: await solve() };
  }
  if (sigmaDeg <= MAX_TURN_SIGMA_DEG) return { solved };
  assumptions.turnIsFree = false;
  solved = await solve();
  return { solved, reason: 'these passes cannot tell a turn from the slope of the law' };
}
