// The air during a pass, from its own columns or from a weather table.
import type { Columns, PassColumns, WEATHER } from '@driftbeam/core';
import { median } from '@driftbeam/numerics';

/** Stations report every three hours, and one report may be missing. Before the first and after the last, the air changes by about 1 K in an hour. */
const LONGEST_GAP_S = 6.5 * 3600;
const LONGEST_HOLD_S = 3600;
const ZERO_C_K = 273.15;
/** Stands in for a humidity that was not recorded. */
const USUAL_HUMIDITY_PERCENT = 65;

export type Weather = Columns<typeof WEATHER>;
type Quantity = Exclude<keyof Weather, 'time_unix_s'>;

/** Gives the readings interpolated at a time, or NaN where there are none near it. */
function interpolator(times: ArrayLike<number>, values: ArrayLike<number> | undefined): (timeUnixS: number) => number {
  const rows = Array.from(values ?? [], (_, i) => i).filter((i) => Number.isFinite(times[i] + (values?.[i] ?? NaN)));
  rows.sort((a, b) => times[a] - times[b]);
  const [x, y] = [times, values ?? []].map((column) => Float64Array.from(rows, (i) => column[i]));
  return (time) => {
    let [before, after] = [-1, x.length];
    while (after - before > 1) {
      const middle = (before + after) >> 1;
      if (x[middle] <= time) before = middle;
      else after = middle;
    }
    const gapS = x[after] - x[before];
    if (gapS <= LONGEST_GAP_S) return y[before] + ((y[after] - y[before]) * (time - x[before])) / gapS;
    if (time - x[before] <= LONGEST_HOLD_S) return y[before];
    return x[after] - time <= LONGEST_HOLD_S ? y[after] : NaN;
  };
}

export type Air = Record<Quantity, (timeUnixS: number) => number>;

export const airOf = (readings: Pick<PassColumns, 'time_unix_s' | Quantity> | Weather): Air => ({
  temperature_c: interpolator(readings.time_unix_s, readings.temperature_c),
  pressure_hpa: interpolator(readings.time_unix_s, readings.pressure_hpa),
  humidity_percent: interpolator(readings.time_unix_s, readings.humidity_percent),
});

/** The temperature at each time, from the first source that covers them all. */
export function temperaturesOf(sources: readonly Air[], timesUnixS: Float64Array): Float64Array | undefined {
  const known = sources.filter((air) => Number.isFinite(air.temperature_c(timesUnixS[0])));
  return known.map((air) => timesUnixS.map(air.temperature_c)).find((values) => values.every(Number.isFinite));
}

/** The radio refractivity, by Recommendation ITU-R P.453, with Magnus's formula for the vapour. NaN without a pressure. */
export function refractivityOf(sources: readonly Air[], timeUnixS: number): number {
  const [celsius, pressureHpa, humidity] = (['temperature_c', 'pressure_hpa', 'humidity_percent'] as const).map(
    (name) =>
      median(
        sources
          .map((air) => air[name](timeUnixS))
          .filter(Number.isFinite)
          .slice(0, 1),
      ),
  );
  const share = (Number.isNaN(humidity) ? USUAL_HUMIDITY_PERCENT : humidity) / 100;
  const vapourHpa = share * 6.112 * Math.exp((17.62 * celsius) / (243.12 + celsius));
  const kelvin = celsius + ZERO_C_K;
  return (77.6e-6 / kelvin) * (pressureHpa + (4810 * vapourHpa) / kelvin);
}
