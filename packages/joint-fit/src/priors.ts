// Gauge conditions, held parameters and weak priors. None of them passes through the robust loss.
import { AXES, BACKGROUND_DEGREE, RAD_PER_DEG } from '@driftbeam/core';
import { type Prior, profileGauge, profilePriors } from '@driftbeam/numerics';
import { type BandModel, OWN, type PassModel } from './model';
import { widthsTravelled } from './observations';

const HELD = 1e-9;
const FREE_TURN_RAD = 5 * RAD_PER_DEG;
/** The Legendre terms of the source's power over a pass, from the gain's drift and from its spectrum. */
const DRIFT_SIGMAS = [0.015, 0.01, 0.007];
/** The beam widths that a pass must span before each term of the background can be told from the beam. */
const BACKGROUND_NEEDS_WIDTHS = [0, 6, 8];
/** With staggered channels some are always off the beam, and the background may have finer terms of this size. */
const FINE_BACKGROUND_SIGMA = 0.03;
/** How much tighter the priors are on a broad side that the transits could not trace. */
const ASSUMED_SIDE_TIGHTENING = 0.25;

const near = (first: number, sigma: number, value = 0): Prior => ({
  first,
  weights: [1],
  value,
  sigma: Math.max(sigma, HELD),
});

/** All but those of the law's terms, which the data choose. */
export function sharedPriors({ band, bells, law, layout, passes, shared, turnIsFree }: BandModel): Prior[] {
  const shapes = AXES.flatMap((axis) => {
    const priors = profilePriors(bells[axis], layout[axis], !passes.some(({ data }) => data.staggered));
    if (bells[axis].form === 'unmeasured') return priors;
    const tightening = band[`${axis}_form`] === 'unmeasured' ? ASSUMED_SIDE_TIGHTENING : 1;
    return [
      ...priors.map((prior) => ({ ...prior, sigma: prior.sigma * tightening })),
      profileGauge(bells[axis], layout[axis], 0),
    ];
  });
  // A level is damped about where it stands, which fixes what the passes leave open and pulls it nowhere.
  const levels = Array.from(shared.subarray(layout.sources), (level, i) => near(layout.sources + i, 3, level));
  // The law is the angle of the peak, so A must peak at u = 0.
  const peakGauge = law ? [profileGauge(bells.scan, layout.scan, 1)] : [];
  return [near(0, turnIsFree ? FREE_TURN_RAD : HELD), ...peakGauge, ...shapes, ...levels];
}

/** `shiftSigmas` replaces the scatter of the shifts in scan and cross, to ask what the pass alone says of them. */
export function ownPriors(model: BandModel, pass: PassModel, shiftSigmas?: readonly [number, number]): Prior[] {
  const [scanSigma, crossSigma] =
    shiftSigmas ?? (pass.adrift ? [model.widths.scan, model.widths.cross] : [model.shiftSigma, model.shiftSigma]);
  const travelled = widthsTravelled(pass.data);
  return [
    ...Array.from({ length: BACKGROUND_DEGREE }, (_, k) =>
      near(
        OWN.background + k,
        travelled >= BACKGROUND_NEEDS_WIDTHS[k] ? 1 : pass.data.staggered ? FINE_BACKGROUND_SIGMA : HELD,
      ),
    ),
    near(OWN.amplitude, model.amplitudeSigma),
    ...DRIFT_SIGMAS.map((sigma, k) => near(OWN.drift + k, sigma)),
    near(OWN.scanShift, scanSigma),
    near(OWN.crossShift, crossSigma),
    near(OWN.turn, pass.adrift && model.law ? FREE_TURN_RAD : HELD),
    ...pass.data.channels.map((_, c) => near(OWN.gains + c, 10, 1)),
  ];
}
