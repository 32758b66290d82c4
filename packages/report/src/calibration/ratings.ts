import type { Antenna } from '@driftbeam/core';
import type { Beam, MeasuredFigure, MissingFigure, Rating, Verdict } from './types';

type BeamFigure = MeasuredFigure | MissingFigure;
type Finding = Pick<Rating, 'value' | 'sigma' | 'verdict' | 'reason'>;

// What stands in for two sigmas when the method gives no uncertainty.
const WIDTH_MARGIN = 0.1;
const LEVEL_MARGIN_DB = 1;

function marginOf({ value, sigma }: MeasuredFigure, unit: Rating['unit']): { size: number; words: string } {
  if (sigma !== null) return { size: 2 * sigma, words: 'two sigmas' };
  return unit === 'deg'
    ? { size: WIDTH_MARGIN * value, words: `${100 * WIDTH_MARGIN} %` }
    : { size: LEVEL_MARGIN_DB, words: `${LEVEL_MARGIN_DB} dB` };
}

const unmeasured = ({ reason }: MissingFigure): Finding => ({ value: null, sigma: null, verdict: 'undecided', reason });

function atMost(figure: BeamFigure, limit: number, unit: Rating['unit']): Finding {
  if (figure.value === null) return unmeasured(figure);
  const [margin, found] = [marginOf(figure, unit), { value: figure.value, sigma: figure.sigma }];
  if (figure.value + margin.size <= limit) return { ...found, verdict: 'met' };
  if (figure.value - margin.size > limit) return { ...found, verdict: 'not met' };
  return { ...found, verdict: 'undecided', reason: `within ${margin.words} of the limit` };
}

const SEVERITY: Record<Verdict, number> = { met: 0, undecided: 1, 'not met': 2 };

/** Both sides must meet the limit, so the one that fares worse speaks for the two. */
function sidelobes(beam: Beam, limitDb: number): Finding {
  const [low, high] = [beam.first_sidelobe_low_db, beam.first_sidelobe_high_db].map((side) =>
    atMost(side, limitDb, 'dB'),
  );
  const worse = SEVERITY[low.verdict] - SEVERITY[high.verdict] || (low.value ?? -Infinity) - (high.value ?? -Infinity);
  return worse > 0 ? low : high;
}

/** Losses are invisible to a drift scan, so directivity can rule a gain out but never confirm it. */
function gain(directivity: BeamFigure, limitDbi: number): Finding {
  if (directivity.value === null) return unmeasured(directivity);
  const found = { value: directivity.value, sigma: directivity.sigma };
  return directivity.value + marginOf(directivity, 'dBi').size < limitDbi
    ? { ...found, verdict: 'not met', reason: 'even the directivity, an upper bound on gain, falls short' }
    : { ...found, verdict: 'undecided', reason: 'directivity is only an upper bound on gain' };
}

/** Where the result is in doubt, no verdict stands, however far a figure is from its limit. */
export function judgeRatings(ratings: Antenna['ratings'], beam: Beam, inDoubt = false): Rating[] {
  const judged: Rating[] = [];
  for (const width of ['scan_width_deg', 'cross_width_deg'] as const) {
    const name = `max_${width}` as const;
    const limit = ratings[name];
    if (limit !== undefined) judged.push({ name, limit, unit: 'deg', ...atMost(beam[width], limit, 'deg') });
  }
  if (ratings.max_sidelobe_db !== undefined) {
    const limit = ratings.max_sidelobe_db;
    judged.push({ name: 'max_sidelobe_db', limit, unit: 'dB', ...sidelobes(beam, limit) });
  }
  if (ratings.gain !== undefined) {
    const limit = 10 * Math.log10(ratings.gain);
    judged.push({ name: 'gain', limit, unit: 'dBi', ...gain(beam.directivity_dbi, limit) });
  }
  const reason = 'a warning puts the result in doubt';
  return judged.map((rating) =>
    inDoubt && rating.verdict !== 'undecided' ? { ...rating, verdict: 'undecided', reason } : rating,
  );
}
