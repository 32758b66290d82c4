// Reads the figures off a shape, and how each changes with its coefficients.
import { AXES } from '@driftbeam/core';
import { type CovarianceFactor, sigmaOf } from '@driftbeam/solver';
import type { BeamFigure } from '../budget/allowance';
import type { ErrorSource } from '../budget/budget';
import type { BeamShape } from '../shapes/beam-shape';
import { type Ellipse, ellipseOf } from './ellipse';
import type { BeamView } from './view';

const { log10, sqrt, PI } = Math;

/** The share of its sigma by which a coefficient is moved to find a figure's slope. */
const PROBE = 0.01;

export type Measures = Record<BeamFigure, number> & Ellipse;

export interface ShapeEstimate {
  shape: BeamShape;
  /** Of the shape's coefficients, followed by the band's width_exponent and width_bend. */
  errors: readonly ErrorSource[];
}

export const changesOf = ({ errors }: ShapeEstimate): CovarianceFactor => errors.flatMap(({ changes }) => changes);

/** 4π over the beam's solid angle. What lies beyond the measured sidelobes is left out, so it errs on the high side. */
function directivityDbi({ axis: { along, across, scale, scanScale } }: BeamView, shape: BeamShape): number {
  const solidAngle = shape.integral((v) => 1 / sqrt(1 - along ** 2 - (across + v / scale) ** 2)) / (scale * scanScale);
  return 10 * log10((4 * PI) / solidAngle);
}

export function measure(view: BeamView, shape: BeamShape): Measures {
  const cuts = { scan: shape.cut('scan'), cross: shape.cut('cross') };
  const [scan, cross] = AXES.map((axis) => {
    const [below, above] = [cuts[axis].lobes.halfBelow, cuts[axis].lobes.halfAbove].map((x) => view.angleDeg(axis, x));
    return { widthDeg: above - below, offsetDeg: (above + below) / 2 };
  });
  // A fan beam's sidelobes are those of its narrow plane. A dish's are on whichever axis was drifted along.
  const alongScan = view.band.scan_form === 'spline' || view.band.cross_form === 'unmeasured';
  const { sidelobeBelow, sidelobeAbove } = cuts[alongScan ? 'scan' : 'cross'].lobes;
  return {
    ...ellipseOf(view, shape),
    scan_width_deg: scan.widthDeg,
    scan_offset_deg: scan.offsetDeg,
    cross_width_deg: cross.widthDeg,
    cross_offset_deg: cross.offsetDeg,
    first_sidelobe_low_db: 10 * log10(sidelobeBelow),
    first_sidelobe_high_db: 10 * log10(sidelobeAbove),
    directivity_dbi: directivityDbi(view, shape),
  };
}

/** Gives each figure's derivatives by the parameters of `errors`, by finite differences. */
export function slopesOf(
  view: BeamView,
  fitted: ShapeEstimate,
  best: Measures,
): (figure: keyof Measures) => Float64Array {
  const [{ band }, { shape }, changes] = [view, fitted, changesOf(fitted)];
  const values = Float64Array.of(...shape.coefficients, band.width_exponent ?? 1, band.width_bend ?? 0);
  const probes = Array.from(values, (value, k) => {
    const moved = values.with(k, value + PROBE * sigmaOf(changes, (change) => change[k]));
    const [width_exponent, width_bend] = moved.slice(-2);
    const measures = measure(
      view.at(view.frequencyMhz, { ...band, width_exponent, width_bend }),
      shape.withCoefficients(moved),
    );
    return { change: moved[k] - value, measures };
  });
  return (figure) =>
    Float64Array.from(probes, ({ change, measures }) => change && (measures[figure] - best[figure]) / change);
}
