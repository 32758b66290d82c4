// Widths, offsets, sidelobes and directivity of a shape, each with its uncertainty or the reason that it has no value.
import {
  AXES,
  type Axis,
  type FIGURES,
  MAX_SOURCE_SHARE,
  type Row,
  type Shape,
  SOURCE_SIZE_ERROR,
  type StageContext,
} from '@driftbeam/core';
import { findLobes, type Lobes, type Profile, profileAt, sigmaOf } from '@driftbeam/numerics';
import { coefficientsOf, type ShapeEstimate, withCoefficients } from './fit-shape';
import type { BeamView } from './view';

const { hypot, log10, sqrt, PI } = Math;

/** A figure less sure than this is withheld: a share of the width, or decibels. */
const MAX_WIDTH_ERROR = 0.2;
const MAX_SIDELOBE_ERROR_DB = 1.5;
/** The width of a Gaussian fitted to a real main lobe is off by about this share, which no scatter reveals. */
const GAUSSIAN_FORM_ERROR = 0.02;
/** A free shape along a drift trades against the background and the gain by about this share of its width. */
const DRIFT_FORM_ERROR = 0.015;
/**
 * A scanned beam's two flanks are seen at different frequencies, so a difference of 2 between the spectral indices of
 * the source and the background moves its centre by about this share of the width, alike in every pass.
 */
const SPECTRAL_TILT_ERROR = 0.0025;
/** A fan beam is not quite a product of two profiles. However many passes there are, its broad side's width is this unsure. */
const BROAD_SIDE_FORM_ERROR = 0.001;
/** Four knots a width follow the top of a sidelobe to about this. */
const SPLINE_SIDELOBE_ERROR_DB = 0.015;
/** From this share of the width that it shows, a source's size earns a warning. */
const LARGE_SOURCE_SHARE = 0.45;
/** The share of a mode by which the shape is moved to find a figure's slope. */
const PROBE = 0.01;
const INTEGRAL_STEPS = 200;

type Figure = Pick<Row<typeof FIGURES>, 'value' | 'sigma' | 'reason'>;
const withheld = (reason: string): Figure => ({ value: NaN, sigma: NaN, reason });

/** What a width's error has that no scatter reveals, as a share of it. */
function formError({ scanned }: BeamView, shape: Shape, axis: Axis): number {
  if (shape[axis].form === 'gaussian') return GAUSSIAN_FORM_ERROR;
  if (!scanned) return DRIFT_FORM_ERROR;
  return axis === 'cross' ? BROAD_SIDE_FORM_ERROR : 0;
}

function integrate({ form, start, step, coefficients }: Profile, integrand: (x: number) => number): number {
  const margin = form === 'gaussian' ? 2 * step : 0;
  const stride = (step * (coefficients.length - 3) + 2 * margin) / INTEGRAL_STEPS;
  let total = 0;
  for (let i = 0; i < INTEGRAL_STEPS; i++) total += integrand(start - margin + (i + 0.5) * stride) || 0;
  return total * stride;
}

/** 4π over the beam's solid angle. What lies beyond the measured sidelobes is left out, so it errs on the high side. */
function directivityDbi({ axis }: BeamView, { scan, cross }: Shape, peak: number): number {
  const along = integrate(scan, (u) => profileAt(scan, u));
  const across = integrate(
    cross,
    (v) => profileAt(cross, v) / sqrt(1 - axis.along ** 2 - (axis.across + v / axis.scale) ** 2),
  );
  return 10 * log10((4 * PI * peak * axis.scale ** 2) / (along * across));
}

function measure(view: BeamView, shape: Shape): Record<string, number> {
  const lobes: Record<Axis, Lobes> = { scan: findLobes(shape.scan), cross: findLobes(shape.cross) };
  // A scanned beam's sidelobes are those of its narrow side. A dish's are on whichever axis was drifted along.
  const sidelobes = shape.scan.form === 'spline' ? lobes.scan : lobes.cross;
  const values: Record<string, number> = {
    first_sidelobe_low_db: 10 * log10(sidelobes.sidelobeBelow),
    first_sidelobe_high_db: 10 * log10(sidelobes.sidelobeAbove),
    directivity_dbi: directivityDbi(view, shape, lobes.scan.peak * lobes.cross.peak),
  };
  for (const axis of AXES) {
    const [below, above] = [view.angleDeg(axis, lobes[axis].halfBelow), view.angleDeg(axis, lobes[axis].halfAbove)];
    values[`${axis}_width_deg`] = above - below;
    values[`${axis}_offset_deg`] = (above + below) / 2;
  }
  return values;
}

/** `sourceSizeDeg` is that of the smallest source used. The joint fit has taken it out already; no other method has. */
export function figuresOf(
  view: BeamView,
  { shape, modes }: ShapeEstimate,
  sourceSizeDeg: number,
  warn: StageContext['warn'],
): Row<typeof FIGURES>[] {
  const { band } = view;
  const joint = band.method === 'joint';
  const best = measure(view, shape);
  const coefficients = coefficientsOf(shape);
  const probed = new Map(
    modes.map((mode) => [
      mode,
      measure(
        view,
        withCoefficients(
          shape,
          coefficients.map((c, i) => c + PROBE * mode[i]),
        ),
      ),
    ]),
  );
  const estimate = (name: string): Figure => ({
    value: best[name],
    sigma: sigmaOf(modes, (mode) => ((probed.get(mode)?.[name] ?? NaN) - best[name]) / PROBE),
    reason: '',
  });

  const figures: Record<string, Figure> = {};
  let blurred = '';
  for (const axis of AXES) {
    const [width, offset] = [estimate(`${axis}_width_deg`), estimate(`${axis}_offset_deg`)];
    const share = sourceSizeDeg / band[`rough_${axis}_width_deg`];
    let reason = '';
    if (band[`${axis}_form`] === 'unmeasured') {
      reason = view.scanned
        ? 'too few channels saw the source to trace the broad side of the beam'
        : 'it takes at least three drifts, about half a beam apart, to measure the beam across them';
    } else if (!(width.sigma < MAX_WIDTH_ERROR * width.value)) reason = 'the data do not fix the half-power points';
    const sizeText = `The source (${sourceSizeDeg.toPrecision(2)}°) makes up much of the ${axis} width at ${band.band_mhz} MHz`;
    if (share > MAX_SOURCE_SHARE) {
      blurred = 'the source is too large for the beam to be recovered';
      warn('source-too-large', `${sizeText}, too much for the beam to be recovered. Use a smaller source.`);
    } else if (share > LARGE_SOURCE_SHARE)
      warn('large-source', `${sizeText}, so that width depends on the size assumed for it.`);
    if (!joint) width.value = sqrt(width.value ** 2 - (sourceSizeDeg / view.axis.scale) ** 2);
    width.sigma = hypot(
      width.sigma,
      formError(view, shape, axis) * width.value,
      (SOURCE_SIZE_ERROR * sourceSizeDeg ** 2) / width.value,
    );
    if (view.scanned) offset.sigma = hypot(offset.sigma, SPECTRAL_TILT_ERROR * width.value);
    figures[`${axis}_width_deg`] = reason || share > MAX_SOURCE_SHARE ? withheld(reason || blurred) : width;
    figures[`${axis}_offset_deg`] = reason ? withheld(reason) : offset;
  }
  if (view.scanned) figures.scan_offset_deg = withheld('part of the scan law');
  for (const name of ['first_sidelobe_low_db', 'first_sidelobe_high_db']) {
    const sidelobe = estimate(name);
    sidelobe.sigma = hypot(sidelobe.sigma, SPLINE_SIDELOBE_ERROR_DB);
    const free = shape.scan.form === 'spline' || shape.cross.form === 'spline';
    const reason =
      blurred ||
      (free ? 'no sidelobe stands out from the noise there' : 'the drifts are too short or too weak to show sidelobes');
    figures[name] = !blurred && sidelobe.sigma < MAX_SIDELOBE_ERROR_DB ? sidelobe : withheld(reason);
  }
  const widths = [figures.scan_width_deg, figures.cross_width_deg];
  const directivity = estimate('directivity_dbi');
  // A solid angle shares the error of a Gaussian's form, and of a broad side's.
  directivity.sigma = hypot(
    directivity.sigma,
    ...AXES.map((axis) =>
      shape[axis].form === 'gaussian' || view.scanned ? 10 * log10(1 + formError(view, shape, axis)) : 0,
    ),
  );
  figures.directivity_dbi = widths.some((width) => width.reason) ? withheld('it needs both widths') : directivity;

  // Outside the joint fit the errors ignore scintillation and the law's own error. They serve to withhold, not to show.
  return Object.entries(figures).map(([name, figure]) => ({
    band_mhz: band.band_mhz,
    frequency_mhz: view.frequencyMhz,
    name,
    ...figure,
    sigma: joint ? figure.sigma : NaN,
  }));
}
