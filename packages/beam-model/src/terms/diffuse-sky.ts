// The diffuse sky is fixed to the stars, so all passes of a source share it, and more of them do not average it away.
import { near } from '@driftbeam/solver';
import { gridBasis, gridPriors } from '../sky/sky-grid';
import type { SourceTerm } from './term';

export const surveyedSky: SourceTerm = {
  name: 'the diffuse sky',
  unit: 'share of the background',
  belongsTo: 'source',
  origin:
    'The sky is between none and all of the background. Its bright parts are more thermal, so it need not be linear in a survey',
  count: (_, { surveys }) => 2 * surveys,
  priors: (_, { surveys }, values) =>
    Array.from({ length: surveys }, (_survey, k) => [
      near(2 * k, 0.5, 0.5 / surveys),
      near(2 * k + 1, Math.min(0.1, 0.3 * Math.abs(values[2 * k] || 1))),
    ]).flat(),
  effects: ({ sources }, { source }) => ({
    background: {
      width: 2 * sources[source].surveys,
      write({ surveys = new Float32Array() }, weights) {
        for (let at = 0; at < surveys.length; at++) {
          weights[2 * at] = surveys[at] - 1;
          weights[2 * at + 1] = (surveys[at] - 1) ** 2;
        }
      },
    },
  }),
};

/** From far below any radiometer's noise to the whole background, in steps that the data can hardly tell apart. */
const SIZES = Array.from({ length: 15 }, (_, k) => 0.001 * 1.7 ** k);
/** Between neighbouring knots: from clumps no wider than the beam to structure wider than a pass. */
const CORRELATIONS = [0.5, 0.8, 0.94, 0.985];

/**
 * The Galaxy is clumpier than a Gaussian field, and the bright sources lie near its plane, so it does more harm than its
 * mean size says. A survey is at its worst beside the source, which has been cut out of it. tools/coverage.mjs checks the
 * error bars that follow from these factors.
 */
const CLUMPINESS = { unmapped: 2.2, mapped: 3 };

/** What no survey shows: all of the structure, or the surveys' error. Both are greatest where the sky is bright, so this is a factor. */
export const unknownSky: SourceTerm = {
  name: 'the diffuse sky',
  unit: 'ln of a factor on the background',
  belongsTo: 'source',
  origin: 'No finer than the beam. The samples off the source choose its size and its scale, by their evidence',
  count: (_, { skyGrid }) => skyGrid?.count ?? 0,
  priors: () => [],
  candidates: (_, { skyGrid, surveys }) =>
    CORRELATIONS.flatMap((correlation, family) => {
      const unit = skyGrid ? gridPriors(skyGrid, correlation) : [];
      // The first candidate serves until the data have chosen.
      return SIZES.toReversed().map((size) => ({
        odds: 1,
        family,
        priors: unit.map((prior) => ({
          ...prior,
          sigma: prior.sigma * size,
          trueSigma: CLUMPINESS[surveys > 0 ? 'mapped' : 'unmapped'] * prior.sigma * size,
        })),
      }));
    }),
  effects: ({ sources }, { source }) => {
    const { skyGrid } = sources[source];
    return skyGrid ? { backgroundScale: gridBasis(skyGrid) } : {};
  },
};
