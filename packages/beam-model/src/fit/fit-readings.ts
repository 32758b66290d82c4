// The shape alone through readings of the beam, for a law that came without one.
import type { Band } from '@driftbeam/core';
import { fitRobustly } from '@driftbeam/solver';
import type { ShapeEstimate } from '../figures/measure';
import type { BeamShape } from '../shapes/beam-shape';
import { roughWidths } from '../shapes/shapes';

/** However strong the source, the peak must keep enough weight against the errors of the background: a working value. */
const MAX_NOISE_RISE = 4;

/** `peakExcess` is what the source adds to the background at the peak. Undefined if no shape fits. */
export function fitReadings(
  start: BeamShape,
  band: Band,
  { u, v, response }: Record<'u' | 'v' | 'response', Float64Array>,
  peakExcess: number,
): ShapeEstimate | undefined {
  // A point source sees the coefficients themselves.
  const seen = start.smoothedBy({ scan: 0, cross: 0 }, roughWidths(band));
  let current = { parameters: start.coefficients, trace: seen.trace(start.coefficients, u, v, u.length) };
  const fit = fitRobustly({
    observed: response,
    start: start.coefficients,
    // Noise grows with the total power.
    relativeNoise: response.map((_, i) => 1 + Math.min(peakExcess, MAX_NOISE_RISE) * current.trace.value[i]),
    priors: start.priors({ amplitudeIsFree: false, peakAtZero: false, faintFarOut: false, assumed: [] }),
    model(row, parameters, slopes) {
      if (parameters !== current.parameters) current = { parameters, trace: seen.trace(parameters, u, v, u.length) };
      for (const { offset, width, slope, weights, columns } of current.trace.blocks)
        for (let at = row * width; at < (row + 1) * width; at++)
          slopes[offset + (columns?.[at] ?? at % width)] = slope[row] * (weights?.[at] ?? 1);
      return current.trace.value[row];
    },
  });
  if (!fit) return undefined;
  const changes = fit.covariance().map((change) => Float64Array.of(...change, 0, 0));
  return { shape: start.withCoefficients(fit.parameters), errors: [{ cause: 'noise', repeats: false, changes }] };
}
