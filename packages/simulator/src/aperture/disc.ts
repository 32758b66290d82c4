import { cubic, Curve, peakOf } from './curve';

const { cos, floor, hypot, max, min, sin, PI } = Math;

const CELLS = 96;
const REACH = 12;
const STEP = 0.1;
const POINTS = Math.round((2 * REACH) / STEP) + 1;

/** The field at a place in the unit circle. */
export type DiscField = (x: number, y: number) => { amplitude: number; phaseRad: number };

const transposed = (rows: Float64Array[]): Float64Array[] =>
  Array.from(rows[0], (_, i) => Float64Array.from(rows, (row) => row[i]));

/** A pattern in two dimensions, in the units of `Curve`: a row along x for each y. */
export class Surface {
  private readonly rows: Curve[];

  constructor(rows: Float64Array[]) {
    this.rows = rows.map((row) => new Curve(row, STEP));
  }

  static of(power: (x: number, y: number) => number): Surface {
    const places = Float64Array.from({ length: POINTS }, (_, i) => i * STEP - REACH);
    return new Surface(Array.from(places, (y) => places.map((x) => power(x, y))));
  }

  at(x: number, y: number): number {
    const { rows } = this;
    const place = (y + REACH) / STEP;
    const i = floor(place);
    if (!(i >= 1 && i < POINTS - 2)) return 0;
    return cubic(rows[i - 1].at(x), rows[i].at(x), rows[i + 1].at(x), rows[i + 2].at(x), place - i);
  }

  blurred(sigmaX: number, sigmaY: number): Surface {
    const columns = transposed(this.rows.map((row) => row.blurred(sigmaX).values));
    return new Surface(transposed(columns.map((column) => new Curve(column, STEP).blurred(sigmaY).values)));
  }
}

interface Field {
  real: Float64Array[];
  imaginary: Float64Array[];
}

const PLACES = Float64Array.from({ length: CELLS }, (_, i) => (2 * i + 1) / CELLS - 1);

/** Fourier-transforms the rows and gives the result transposed, so that two calls transform both axes. */
function transformRows({ real, imaginary }: Field, centre: number): Field {
  const result: Field = { real: [], imaginary: [] };
  for (let point = 0; point < POINTS; point++) {
    const phases = PLACES.map((place) => PI * (centre + point * STEP - REACH) * place);
    const [cosines, sines] = [phases.map(cos), phases.map(sin)];
    const [re, im] = [new Float64Array(real.length), new Float64Array(real.length)];
    for (let row = 0; row < real.length; row++) {
      for (let i = 0; i < CELLS; i++) {
        re[row] += real[row][i] * cosines[i] - imaginary[row][i] * sines[i];
        im[row] += real[row][i] * sines[i] + imaginary[row][i] * cosines[i];
      }
    }
    result.real.push(re);
    result.imaginary.push(im);
  }
  return result;
}

/** The power pattern of a round aperture, moved and scaled so that its peak is 1, at the origin. */
export function discPattern(field: DiscField, blockedRadius = 0): Surface {
  const shareWithin = (radius: number, x: number, y: number): number =>
    min(1, max(0, 0.5 + ((radius - hypot(x, y)) * CELLS) / 2));
  const part = (of: (phaseRad: number) => number): Float64Array[] =>
    Array.from(PLACES, (y) =>
      PLACES.map((x) => {
        const shareInside = shareWithin(1, x, y) - shareWithin(blockedRadius, x, y);
        const { amplitude, phaseRad } = field(x, y);
        return shareInside * amplitude * of(phaseRad);
      }),
    );
  const aperture = { real: part(cos), imaginary: part(sin) };
  const around = (x: number, y: number): Surface => {
    const { real, imaginary } = transformRows(transformRows(aperture, x), y);
    const power = real.map((row, j) => row.map((re, i) => re ** 2 + imaginary[j][i] ** 2));
    const centre = power[POINTS >> 1][POINTS >> 1];
    return new Surface(power.map((row) => row.map((value) => value / centre)));
  };
  const unmoved = around(0, 0);
  let [peakX, peakY] = [0, 0];
  for (let round = 0; round < 4; round++) {
    peakX = peakOf((x) => unmoved.at(x, peakY), -0.6, 0.6);
    peakY = peakOf((y) => unmoved.at(peakX, y), -0.6, 0.6);
  }
  return around(peakX, peakY);
}
