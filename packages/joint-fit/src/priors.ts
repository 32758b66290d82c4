// Gauge conditions, held parameters and weak priors. None of them passes through the robust loss.
import { AXES, BACKGROUND_DEGREE, RAD_PER_DEG, SOURCE_SIZE_ERROR } from '@driftbeam/core';
import { type Prior, profileGauge, profilePriors, sum } from '@driftbeam/numerics';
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
/** By what share of the width the beams that two point sources see may differ, in scan width and in cross place. */
const SOURCES_DIFFER = { scanWidth: 0.002, crossPlace: 0.005 };

const near = (first: number, sigma: number, value = 0): Prior => ({
  first,
  weights: [1],
  value,
  sigma: Math.max(sigma, HELD),
});

/** For a block of differences between the sources. Their weighted mean is held at 0, so the beam keeps what they share. */
function differencePriors(first: number, sigmas: readonly number[]): Prior[] {
  const precision = sum(sigmas.map((sigma) => sigma ** -2));
  const weights = sigmas.map((sigma) => sigma ** -2 / precision);
  const mean = { first, weights, value: 0, sigma: Math.max(0.01 / Math.sqrt(precision), HELD) };
  return [...sigmas.map((sigma, k) => near(first + k, sigma)), mean];
}

/**
 * A turn stretches and shifts the beam a little, and differently for each source. So does an error of a source's size,
 * or a beam that does not quite scale with frequency. Over many passes those would pass for a turn, with a tiny sigma.
 */
function sourcePriors({ layout, sourceSizes, sourcesMayDiffer, widths }: BandModel): Prior[] {
  const stretches = sourceSizes.map((size) =>
    Math.hypot(SOURCES_DIFFER.scanWidth, SOURCE_SIZE_ERROR * (size / widths.scan) ** 2),
  );
  const shifts = sourceSizes.map(() => SOURCES_DIFFER.crossPlace * widths.cross);
  const unlessHeld = (sigmas: number[]): number[] => (sourcesMayDiffer ? sigmas : sigmas.map(() => HELD));
  return [
    ...differencePriors(layout.stretches, unlessHeld(stretches)),
    ...differencePriors(layout.crossShifts, unlessHeld(shifts)),
  ];
}

/** All but those of the law's terms, which the data choose. */
export function sharedPriors(model: BandModel): Prior[] {
  const { band, bells, law, layout, passes, shared, turnIsFree } = model;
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
  const levels = Array.from(shared.subarray(layout.sources, layout.stretches), (level, i) =>
    near(layout.sources + i, 3, level),
  );
  // The law is the angle of the peak, so A must peak at u = 0.
  const peakGauge = law ? [profileGauge(bells.scan, layout.scan, 1)] : [];
  return [near(0, turnIsFree ? FREE_TURN_RAD : HELD), ...peakGauge, ...shapes, ...levels, ...sourcePriors(model)];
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
