// The separable shape through the sections, for a law that came without one.
import { AXES, type Axis, type Band, DataError, type Shape } from '@driftbeam/core';
import {
  bellProfile,
  extent,
  fitRobustly,
  profileAt,
  type ProfileForm,
  profileGauge,
  profilePriors,
} from '@driftbeam/numerics';
import { type Section, spreadIndex } from './sections';
import { roughWidth } from './view';

const MAX_SAMPLES = 20_000;
/** However strong the source, the peak must keep enough weight against the errors of the background. */
const MAX_NOISE_RISE = 4;

export interface ShapeEstimate {
  shape: Shape;
  /** One-sigma changes of the coefficients: those of the scan axis, then those of the cross axis. */
  modes: Float64Array[];
}

export function withCoefficients({ scan, cross }: Shape, values: Float64Array): Shape {
  const split = scan.coefficients.length;
  return {
    scan: { ...scan, coefficients: values.subarray(0, split) },
    cross: { ...cross, coefficients: values.subarray(split) },
  };
}

export const coefficientsOf = ({ scan, cross }: Shape): Float64Array =>
  Float64Array.of(...scan.coefficients, ...cross.coefficients);

/** An even selection of the samples whose u is wanted. */
function samplesOf(
  sections: readonly Section[],
  wanted: (u: number) => boolean,
): { u: number; v: number; value: number }[] {
  let total = 0;
  for (const { offsets } of sections)
    for (let i = 0; i < offsets.scan.length; i++) if (wanted(offsets.scan[i])) total++;
  const count = Math.min(total, MAX_SAMPLES);
  const samples = [];
  let seen = 0;
  for (const { offsets, response } of sections) {
    for (let i = 0; i < response.length; i++) {
      if (wanted(offsets.scan[i]) && seen++ === spreadIndex(samples.length, count, total))
        samples.push({ u: offsets.scan[i], v: offsets.cross[i], value: response[i] });
    }
  }
  return samples;
}

/** `peakExcess` is what the source adds to the background at the peak. */
export function fitShape(band: Band, sections: readonly Section[], peakExcess: number): ShapeEstimate {
  const [scan, cross] = AXES.map((axis: Axis) => {
    const form = band[`${axis}_form`] as ProfileForm;
    return bellProfile(
      form,
      roughWidth(band, axis),
      extent(sections.flatMap((section) => extent(section.offsets[axis]))),
    );
  });
  const start = { scan, cross };
  const samples = samplesOf(sections, (u) => scan.form !== 'spline' || (u > scan.measuredFrom && u < scan.measuredTo));
  const split = scan.coefficients.length;
  // The product leaves one scale free, unless an unmeasured axis already fixes it.
  const gauge = scan.form === 'unmeasured' || cross.form === 'unmeasured' ? [] : [profileGauge(cross, split, 0)];
  let current = { parameters: coefficientsOf(start), shape: start };
  const fit = fitRobustly({
    observed: samples.map((sample) => sample.value),
    start: current.parameters,
    // Noise grows with the total power.
    relativeNoise: samples.map(
      ({ u, v }) => 1 + Math.min(peakExcess, MAX_NOISE_RISE) * profileAt(scan, u) * profileAt(cross, v),
    ),
    priors: [...profilePriors(scan, 0), ...profilePriors(cross, split), ...gauge],
    model(row, parameters, slopes) {
      if (parameters !== current.parameters) current = { parameters, shape: withCoefficients(start, parameters) };
      const a = profileAt(current.shape.scan, samples[row].u, slopes);
      const b = profileAt(current.shape.cross, samples[row].v, slopes, split);
      for (let k = 0; k < slopes.length; k++) slopes[k] *= k < split ? b : a;
      return a * b;
    },
  });
  if (!fit) {
    throw new DataError(`no beam shape fits the sections at ${band.band_mhz} MHz`, {
      remedy: 'Look for interference or a jump of the gain in the recordings, and leave those stretches out.',
    });
  }
  return { shape: withCoefficients(start, fit.parameters), modes: fit.modes() };
}
