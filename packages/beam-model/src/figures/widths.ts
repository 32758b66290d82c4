// The scan width along the band.
import { asinDeg, type Row, type WIDTHS } from '@driftbeam/core';
import { dot, type Estimate, sigmaOf, squareFactor } from '@driftbeam/solver';
import { changesOf, type ShapeEstimate } from './measure';
import type { BeamView } from './view';

/** `known` is the width at the view's own frequency, and `slopes` are its derivatives. */
export function widthsAlongBand(
  view: BeamView,
  fitted: ShapeEstimate,
  known: Estimate,
  slopes: Float64Array,
  frequenciesMhz: readonly number[],
): Row<typeof WIDTHS>[] {
  const { halfBelow, halfAbove } = fitted.shape.cut('scan').lobes;
  const widthAt = (frequencyMhz: number): number => {
    const { along, scanScale } = view.at(frequencyMhz).axis;
    return asinDeg(along + halfAbove / scanScale) - asinDeg(along + halfBelow / scanScale);
  };
  // Each change as one of the known width, as a share of it, and of the two terms of the width's law.
  const changes = squareFactor(
    changesOf(fitted).map((change) => Float64Array.of(dot(slopes, change) / known.value, ...change.slice(-2))),
  );
  const allowed = (known.sigma / known.value) ** 2 - sigmaOf(changes, ([share]) => share) ** 2;
  const [own, correction] = [
    Math.log(view.frequencyMhz / view.band.band_mhz),
    known.value / widthAt(view.frequencyMhz),
  ];
  return frequenciesMhz.map((frequency_mhz) => {
    const x = Math.log(frequency_mhz / view.band.band_mhz);
    const fit = sigmaOf(
      changes,
      ([share, exponent, bend]) => share - exponent * (x - own) - bend * (x * x - own * own),
    );
    const scan_width_deg = correction * widthAt(frequency_mhz);
    return {
      frequency_mhz,
      scan_width_deg,
      scan_width_sigma_deg: scan_width_deg * Math.sqrt(fit * fit + Math.max(0, allowed)),
    };
  });
}
