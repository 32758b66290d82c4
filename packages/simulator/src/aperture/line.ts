import { Curve, peakOf } from './curve';

const { cos, sin, PI } = Math;

const STEP = 1 / 32;
/** Radiators for each unit of reach. The grating lobes then lie far outside the table. */
const RADIATORS_PER_UNIT = 6;

/** The field at a place from -1 to 1 along an aperture. */
export type LineField = (place: number) => { amplitude: number; phaseRad: number };

/** The power pattern of a row of radiators out to ±reach, moved and scaled so that its peak is 1, at 0. */
export function linePattern(field: LineField, reach: number): Curve {
  const count = RADIATORS_PER_UNIT * reach;
  const radiators = Array.from({ length: count }, (_, i) => {
    const place = (2 * i + 1) / count - 1;
    return { place, ...field(place) };
  });
  const power = (x: number): number => {
    let [real, imaginary] = [0, 0];
    for (const { place, amplitude, phaseRad } of radiators) {
      real += amplitude * cos(phaseRad + PI * x * place);
      imaginary += amplitude * sin(phaseRad + PI * x * place);
    }
    return real * real + imaginary * imaginary;
  };
  const peak = peakOf(power, -0.6, 0.6);
  const top = power(peak);
  const values = Float64Array.from({ length: (2 * reach) / STEP + 1 }, (_, i) => power(peak + i * STEP - reach) / top);
  return new Curve(values, STEP);
}
