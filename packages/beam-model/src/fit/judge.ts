// Tells the user of passes and sources that disagree with the rest, and of a sky that spoils them.
import { asinDeg, type StageContext } from '@driftbeam/core';
import { dot } from '@driftbeam/solver';
import { unknownSky } from '../terms/diffuse-sky';
import { EARTH_RAD_PER_S } from '../terms/pass-clock';
import { sourceCrossShift, sourceWidth } from '../terms/source-differences';
import { type Disagreement, findDisagreements } from './agreement';
import type { BandModel } from './band-model';
import { driftAxisOf, type PassEstimate, SOUND_SHARE } from './pass-estimate';
import { isSeasonal } from './seasons';

function describe(
  model: BandModel,
  { pass, deviations, aspects, peers }: Disagreement,
  label: (pass: string) => string,
): string {
  const { scan, cross, width, clock } = deviations;
  const parts = aspects.flatMap((aspect) => {
    if (aspect === 'clock') return [];
    if (aspect === 'width')
      return `is ${Math.abs(100 * width.value).toFixed(0)} % ${width.value > 0 ? 'wider' : 'narrower'}`;
    return `lies ${asinDeg(deviations[aspect].value).toFixed(3)}° off in ${aspect} angle`;
  });
  if (parts.length === 0) parts.push(`lies ${asinDeg(scan.value).toFixed(3)}° off in scan angle`);
  // A source crosses a pointed beam towards the west, at the sky's rate or slower.
  const alongDrift = driftAxisOf(model, pass) === 'cross' && aspects.includes('cross');
  const aheadS = aspects.includes('clock') ? clock.value : alongDrift ? -cross.value / EARTH_RAD_PER_S : NaN;
  const cause = Number.isNaN(aheadS)
    ? 'Check its clock, and whether the ionosphere or the antenna was disturbed.'
    : `A clock that is ${alongDrift ? 'at least' : 'about'} ${Math.abs(aheadS).toFixed(0)} s ${aheadS > 0 ? 'ahead' : 'behind'} would do that.`;
  const against =
    peers.length > 1 ? `the other pass${peers.length > 2 ? 'es' : ''} of its source` : 'the joint solution';
  return `${label(model.passes[pass].data.name)} disagrees with ${against}: its beam ${parts.join(' and ')}. ${cause}`;
}

/** Warns of each pass that disagrees, and marks as outliers those that most of their peers outvote. False if a lone one disagrees. */
export function judgePasses(
  model: BandModel,
  estimates: readonly PassEstimate[],
  label: (pass: string) => string,
  warn: StageContext['warn'],
): boolean {
  const disagreements = findDisagreements(model, estimates).filter((found) => !isSeasonal(model, estimates, found));
  for (const disagreement of disagreements) {
    const { pass, peers, aspects } = disagreement;
    // A pass with no peers pulls the solution towards itself, and the other passes then seem off too.
    if (peers.length === 1 && disagreement !== disagreements.find((other) => other.peers.length === 1)) continue;
    const outvoted = disagreements.filter((other) => other.peers === peers).length < peers.length / 2;
    model.passes[pass].outlier = outvoted && aspects.some((aspect) => aspect !== 'width');
    const outcome = model.passes[pass].outlier ? 'Its pointing is not used.' : 'It stays in the fit, and may bias it.';
    warn('pass-disagrees', `${describe(model, disagreement, label)} ${outcome}`);
  }
  return disagreements.every(({ peers }) => peers.length > 1);
}

/** Passes are compared with their peers, so a fault that all passes of one source share shows only here. */
export function judgeSources(model: BandModel, warn: StageContext['warn']): void {
  for (const [index, { name: source }] of model.sources.entries()) {
    const p = model.passes.findIndex((pass) => pass.source === index);
    const [[stretch], [shift]] = [model.valuesOf(sourceWidth, p), model.valuesOf(sourceCrossShift, p)];
    if (Math.max(Math.abs(stretch), Math.abs(shift) / model.widths.cross) < SOUND_SHARE) continue;
    warn(
      'source-disagrees',
      `${source} sees the beam ${Math.abs(100 * stretch).toFixed(1)} % ${stretch > 0 ? 'wider' : 'narrower'} than the result, and ${asinDeg(shift).toFixed(2)}° off in cross angle, ` +
        "which the error bars leave out. Check the source's size and the clock, or calibrate the sources apart.",
    );
  }
}

/** Sky that the model had to find for itself matters from these shares of the source's peak: with no survey, and beside one. */
const NOTABLE_SKY = { unmapped: 0.003, mapped: 0.05 };

export function judgeSky(model: BandModel, warn: StageContext['warn']): void {
  for (const mapped of [false, true]) {
    const found = model.sources.flatMap(({ name, surveys, peakExcess }, source) => {
      const knots = model.valuesOf(
        unknownSky,
        model.passes.findIndex((pass) => pass.source === source),
      );
      const share = Math.sqrt(dot(knots, knots) / knots.length) / peakExcess;
      return surveys > 0 === mapped && share > NOTABLE_SKY[mapped ? 'mapped' : 'unmapped']
        ? `${name} (${(100 * share).toPrecision(2)} % of its peak)`
        : [];
    });
    if (found.length === 0) continue;
    const advice = mapped
      ? 'A survey nearer this frequency, or a stronger source, would narrow them.'
      : "Give a survey of the Galaxy with --sky-map, such as the 408 MHz map of Haslam et al. from NASA's LAMBDA archive.";
    warn(
      'diffuse-sky',
      `The diffuse sky has structure${mapped ? ' that the map does not show' : ''} around ${found.join(', ')}. The error bars allow for it, and figures that it spoils are withheld. ${advice}`,
    );
  }
}
