// One round lobe at one point, with its derivatives.
import { cubicWeights } from '../../b-spline';
import { GEOMETRY, KNOT_STEP, LAST_RADIUS, SPLINES } from './layout';

const { abs, exp, sqrt } = Math;

const weights = new Float64Array(4);
const slopes = new Float64Array(4);
/** The cosine and the sine of mθ, at 2m and 2m + 1. */
const waves = Float64Array.of(1, 0, 0, 0, 0, 0, 0, 0, 0, 0);

export class Lobe {
  /** Set by `at`: the derivatives by p and q. */
  byP = 0;
  byQ = 0;
  private readonly perScan: number;
  private readonly perCross: number;
  private readonly shear: number;

  constructor(private readonly coefficients: Float64Array) {
    this.perScan = exp(-coefficients[GEOMETRY.logWidth.scan]);
    this.perCross = exp(-coefficients[GEOMETRY.logWidth.cross]);
    this.shear = coefficients[GEOMETRY.shear];
  }

  /** The most that ρ changes for a step of 1 in p and q. */
  get steepest(): number {
    return Math.max(this.perScan, this.perCross) + abs(this.shear);
  }

  radius(p: number, q: number): number {
    return sqrt((this.perScan * p + this.shear * q) ** 2 + (this.perCross * q + this.shear * p) ** 2);
  }

  /** Adds `share` of the derivatives by the widths, the shear and the splines to `row`, if there is one. */
  at(p: number, q: number, row?: Float64Array, share = 1): number {
    const { coefficients, perScan, perCross, shear } = this;
    const x = perScan * p + shear * q;
    const y = perCross * q + shear * p;
    const radius = sqrt(x * x + y * y) || Number.MIN_VALUE;
    this.byP = this.byQ = 0;
    if (!(radius < LAST_RADIUS)) return 0;
    const cosine = (waves[2] = x / radius);
    const sine = (waves[3] = y / radius);
    waves[4] = cosine * cosine - sine * sine;
    waves[5] = 2 * sine * cosine;
    waves[8] = waves[4] * waves[4] - waves[5] * waves[5];
    waves[9] = 2 * waves[4] * waves[5];
    const knot = cubicWeights(radius / KNOT_STEP, weights, 0);
    const t = radius / KNOT_STEP - knot;
    slopes[0] = -0.5 * (1 - t) * (1 - t);
    slopes[1] = t * (1.5 * t - 2);
    slopes[2] = (1 - t) * (0.5 + 1.5 * t);
    slopes[3] = 0.5 * t * t;

    let value = 0;
    let byRadius = 0;
    let byAngle = 0;
    for (const { order, sine: isSine, first, firstKnot, count } of SPLINES) {
      const wave = waves[2 * order + Number(isSine)];
      const turned = isSine ? order * waves[2 * order] : -order * waves[2 * order + 1];
      for (let k = 0; k < 4; k++) {
        const index = abs(knot + k - 1) - firstKnot;
        if (index < 0 || index >= count) continue;
        const coefficient = coefficients[first + index];
        value += coefficient * weights[k] * wave;
        byRadius += (coefficient * slopes[k] * wave) / KNOT_STEP;
        byAngle += coefficient * weights[k] * turned;
        if (row) row[first + index] += share * weights[k] * wave;
      }
    }
    const byX = cosine * byRadius - (sine * byAngle) / radius;
    const byY = sine * byRadius + (cosine * byAngle) / radius;
    this.byP = byX * perScan + byY * shear;
    this.byQ = byY * perCross + byX * shear;
    if (row) {
      row[GEOMETRY.logWidth.scan] -= share * byX * perScan * p;
      row[GEOMETRY.logWidth.cross] -= share * byY * perCross * q;
      row[GEOMETRY.shear] += share * (byX * q + byY * p);
    }
    return value;
  }
}
