// Widths, offsets, sidelobes and directivity of a shape, each with its uncertainty or the reason that it has no value.
import {
  AXES,
  type Axis,
  type BUDGET,
  DEG_PER_RAD,
  type FIGURES,
  type Row,
  type StageContext,
  type WIDTHS,
} from '@driftbeam/core';
import { dot, type Estimate } from '@driftbeam/solver';
import type { BeamFigure } from '../budget/allowance';
import { allowedBudget, type BudgetEntry, fittedBudget, mainCauses, totalSigma } from '../budget/budget';
import { MAX_SOURCE_SHARE } from '../shapes/beam-shape';
import { roughWidths } from '../shapes/shapes';
import { ELLIPSE_FIGURES } from './ellipse';
import { measure, type Measures, type ShapeEstimate, slopesOf } from './measure';
import type { BeamView } from './view';
import { widthsAlongBand } from './widths';

const { hypot, min, sqrt } = Math;

/** A figure less sure than this, as a share of the width or in decibels, is no longer linear in its errors, and is withheld. */
const MAX_WIDTH_ERROR = 0.2;
const MAX_LEVEL_ERROR_DB = 1.5;
/** With a larger misfit, two sigmas would span most of the width. */
const MAX_DOUBT = 1 / 3;
/** An ellipse is given if its ovalness is known to this share of the width, and its angle if that is this many sigma. */
const MAX_OVAL_ERROR = 0.06;
const LEAST_OVAL_SIGMAS = 2.5;
/** Further off than this share of its width, a beam has under half its gain on the boresight. */
const MAX_OFFSET_WIDTHS = 0.5;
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

function judgePointing(
  { band }: BeamView,
  figures: Partial<Record<BeamFigure, Figure>>,
  warn: StageContext['warn'],
): void {
  const offsetsDeg = AXES.map((axis) => figures[`${axis}_offset_deg`]?.value || 0);
  const widths = hypot(
    ...AXES.map(
      (axis, k) => offsetsDeg[k] / (figures[`${axis}_width_deg`]?.value || roughWidths(band)[axis] * DEG_PER_RAD),
    ),
  );
  if (widths > MAX_OFFSET_WIDTHS)
    warn(
      'pointing-off',
      `At ${band.band_mhz} MHz the beam points ${hypot(...offsetsDeg).toPrecision(2)}°, or ${widths.toFixed(1)} of its width, from where it should. Check the pointing, the feed's place and the clock.`,
    );
}

/** `sourceSizeDeg` is that of the smallest source used. The joint fit has taken it out already; no other method has. */
export function figuresOf(
  view: BeamView,
  fitted: ShapeEstimate,
  sourceSizeDeg: number,
  lawMhz: readonly number[],
  warn: StageContext['warn'],
): { figures: Row<typeof FIGURES>[]; budget: Row<typeof BUDGET>[]; widths: Row<typeof WIDTHS>[] } {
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
  const sidelobes = { low: 10 ** (seen.first_sidelobe_low_db / 10), high: 10 ** (seen.first_sidelobe_high_db / 10) };
  const round = fitted.shape.centre !== undefined;
  const fitBudget = (name: keyof Measures): BudgetEntry[] => {
    const slopes = slopesBy(name);
    return fittedBudget(fitted.errors, (change) => dot(slopes, change));
  };
  const oval = hypot(seen.oval_axes, seen.oval_diagonal);
  const ovalSigma = round ? hypot(totalSigma(fitBudget('oval_axes')), totalSigma(fitBudget('oval_diagonal'))) : NaN;
  // Errors in any direction make a round beam oval, which the slopes do not show.
  const falseOval = {
    cause: 'an oval that errors could make',
    repeats: false,
    sigma: widthsDeg.cross * ovalSigma * min(0.7, ovalSigma / oval / 2),
  };
  const budgetOf = (name: BeamFigure): BudgetEntry[] => [
    ...fitBudget(name),
    ...allowedBudget(antenna, name, { band, widthsDeg, gaussian, round, sidelobes, sourceSizeDeg }),
    ...(name === 'major_width_deg' || name === 'minor_width_deg' ? [falseOval] : []),
  ];
  const estimate = (name: BeamFigure): Estimate => ({ value: best[name], sigma: totalSigma(budgetOf(name)) });

  const figures: Partial<Record<BeamFigure, Figure>> = {};
  let blurred = '';
  for (const axis of AXES) {
    const [width, offset] = [`${axis}_width_deg`, `${axis}_offset_deg`] as const;
    let reason = '';
    if (band[`${axis}_form`] === 'unmeasured') reason = antenna.unmeasuredReason;
    else if (Number.isNaN(cuts[axis].lobes.peak)) reason = `the data stop short of the peak in ${axis} angle`;
    else if (!(totalSigma(fitBudget(width)) < MAX_WIDTH_ERROR * seen[width]))
      reason = 'the data do not fix the half-power points';
    const poor = (band.doubt ?? 0) > MAX_DOUBT ? 'the model fits the data too poorly' : '';
    const ownBlur = isBlurred(view, axis, sourceSizeDeg, warn)
      ? 'the source is too large for the beam to be recovered'
      : '';
    blurred ||= ownBlur;
    figures[width] = unless(reason || ownBlur || poor, estimate(width));
    figures[offset] = unless(reason, estimate(offset));
  }
  if (antenna.law) figures.scan_offset_deg = withheld('part of the scan law');
  else judgePointing(view, figures, warn);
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

  if (antenna.mayBeRound) {
    let reason = widthsMissing ? 'it needs both widths' : '';
    if (!round) reason ||= 'the beam was fitted as a product of two profiles';
    if (!(ovalSigma < MAX_OVAL_ERROR)) reason ||= 'no path shows the beam between its axes';
    for (const name of ELLIPSE_FIGURES) figures[name] = unless(reason, estimate(name));
    const { value, sigma } = estimate('position_angle_deg');
    reason ||= oval > LEAST_OVAL_SIGMAS * ovalSigma ? '' : 'the beam is round within its errors';
    figures.position_angle_deg = unless(reason, { value: (value + 180) % 180, sigma });
  }
  if (seen.throw_deg > 0) figures.throw_deg = unless('', estimate('throw_deg'));

  // Outside the joint fit the errors ignore scintillation and the law's own error. They serve to withhold, not to show.
  const shown = (sigma: number): number => (joint ? sigma : NaN);
  const { band_mhz } = band;
  const rows = (Object.entries(figures) as [BeamFigure, Figure][]).map(([name, figure]) => ({
    band_mhz,
    frequency_mhz: view.frequencyMhz,
    name,
    ...figure,
    sigma: shown(figure.sigma),
  }));
  const widths =
    lawMhz.length > 0
      ? widthsAlongBand(view, fitted, figures.scan_width_deg ?? withheld(''), slopesBy('scan_width_deg'), lawMhz)
      : [];
  return {
    figures: rows,
    budget: rows.flatMap(({ name, sigma }) =>
      sigma > 0 ? mainCauses(budgetOf(name)).map((entry) => ({ band_mhz, figure: name, ...entry })) : [],
    ),
    widths: widths.map(({ frequency_mhz, scan_width_deg: value, scan_width_sigma_deg: sigma }) =>
      sigma < MAX_WIDTH_ERROR * value
        ? { frequency_mhz, scan_width_deg: value, scan_width_sigma_deg: shown(sigma) }
        : { frequency_mhz, scan_width_deg: NaN, scan_width_sigma_deg: NaN },
    ),
  };
}
