// Widths, offsets, sidelobes and directivity of a shape, each with its uncertainty or the reason that it has no value.
import { AXES, type Axis, type FIGURES, type Row, type StageContext } from '@driftbeam/core';
import { dot, type Estimate, sigmaOf } from '@driftbeam/solver';
import { allowedSigma, type BeamFigure } from '../budget/allowance';
import { allowancesOf } from '../budget/budget';
import { MAX_SOURCE_SHARE } from '../shapes/beam-shape';
import { measure, type ShapeEstimate, slopesOf } from './measure';
import type { BeamView } from './view';

const { hypot, sqrt } = Math;

/** A figure less sure than this, as a share of the width or in decibels, is no longer linear in its errors, and is withheld. */
const MAX_WIDTH_ERROR = 0.2;
const MAX_LEVEL_ERROR_DB = 1.5;
/** From this share of the width that it shows, a source widens the beam by over 12 %, and earns a warning. */
const LARGE_SOURCE_SHARE = 0.45;

type Figure = Pick<Row<typeof FIGURES>, 'value' | 'sigma' | 'reason'>;
const withheld = (reason: string): Figure => ({ value: NaN, sigma: NaN, reason });
const unless = (reason: string, estimate: Estimate): Figure => (reason ? withheld(reason) : { ...estimate, reason });

/** Whether the source leaves too little of the beam along an axis. */
function isBlurred({ band }: BeamView, axis: Axis, sourceSizeDeg: number, warn: StageContext['warn']): boolean {
  const share = sourceSizeDeg / band[`rough_${axis}_width_deg`];
  const text = `The source (${sourceSizeDeg.toPrecision(2)}°) makes up much of the ${axis} width at ${band.band_mhz} MHz`;
  if (share > MAX_SOURCE_SHARE)
    warn('source-too-large', `${text}, too much for the beam to be recovered. Use a smaller source.`);
  else if (share > LARGE_SOURCE_SHARE)
    warn('large-source', `${text}, so that width depends on the size assumed for it.`);
  return share > MAX_SOURCE_SHARE;
}

/** `sourceSizeDeg` is that of the smallest source used. The joint fit has taken it out already; no other method has. */
export function figuresOf(
  view: BeamView,
  fitted: ShapeEstimate,
  sourceSizeDeg: number,
  warn: StageContext['warn'],
): Row<typeof FIGURES>[] {
  const { antenna, band } = view;
  const joint = band.method === 'joint';
  const cuts = { scan: fitted.shape.cut('scan'), cross: fitted.shape.cut('cross') };
  const seen = measure(view, fitted.shape);
  const slopesBy = slopesOf(view, fitted, seen);
  const ownWidthDeg = (widthDeg: number): number =>
    joint ? widthDeg : sqrt(widthDeg ** 2 - (sourceSizeDeg / view.axis.scale) ** 2);
  const widthsDeg = { scan: ownWidthDeg(seen.scan_width_deg), cross: ownWidthDeg(seen.cross_width_deg) };
  const best = { ...seen, scan_width_deg: widthsDeg.scan, cross_width_deg: widthsDeg.cross };
  const gaussian = { scan: cuts.scan.form === 'gaussian', cross: cuts.cross.form === 'gaussian' };
  const fitSigma = (name: BeamFigure): number => {
    const slopes = slopesBy(name);
    return sigmaOf(fitted.covariance, (change) => dot(slopes, change));
  };
  const estimate = (name: BeamFigure): Estimate => ({
    value: best[name],
    sigma: hypot(
      fitSigma(name),
      allowedSigma(allowancesOf(antenna), name, { band, widthsDeg, gaussian, sourceSizeDeg }),
    ),
  });

  const figures: Partial<Record<BeamFigure, Figure>> = {};
  let blurred = '';
  for (const axis of AXES) {
    const [width, offset] = [`${axis}_width_deg`, `${axis}_offset_deg`] as const;
    let reason = '';
    if (band[`${axis}_form`] === 'unmeasured') reason = antenna.unmeasuredReason;
    else if (Number.isNaN(cuts[axis].lobes.peak)) reason = `the data stop short of the peak in ${axis} angle`;
    else if (!(fitSigma(width) < MAX_WIDTH_ERROR * seen[width])) reason = 'the data do not fix the half-power points';
    const ownBlur = isBlurred(view, axis, sourceSizeDeg, warn)
      ? 'the source is too large for the beam to be recovered'
      : '';
    blurred ||= ownBlur;
    figures[width] = unless(reason || ownBlur, estimate(width));
    figures[offset] = unless(reason, estimate(offset));
  }
  if (antenna.law) figures.scan_offset_deg = withheld('part of the scan law');
  const addLevel = (name: BeamFigure, reason: string, doubt: string): void => {
    const level = estimate(name);
    figures[name] = unless(reason || (level.sigma < MAX_LEVEL_ERROR_DB ? '' : doubt), level);
  };
  const noSidelobe = AXES.some((axis) => cuts[axis].form === 'spline')
    ? 'no sidelobe stands out from the noise there'
    : 'the drifts are too short or too weak to show sidelobes';
  addLevel('first_sidelobe_low_db', blurred, noSidelobe);
  addLevel('first_sidelobe_high_db', blurred, noSidelobe);
  const widthsMissing = figures.scan_width_deg?.reason || figures.cross_width_deg?.reason;
  addLevel('directivity_dbi', widthsMissing ? 'it needs both widths' : '', 'the data do not fix the solid angle');

  // Outside the joint fit the errors ignore scintillation and the law's own error. They serve to withhold, not to show.
  return Object.entries(figures).map(([name, figure]) => ({
    band_mhz: band.band_mhz,
    frequency_mhz: view.frequencyMhz,
    name,
    ...figure,
    sigma: joint ? figure.sigma : NaN,
  }));
}
