import type { ScheduledPass, Site } from '@driftbeam/core';
import type { Settings } from './options';
import { Random, waves } from './random';

/** It has no underscore, so that `*_*.csv` matches the recordings alone. */
export const WEATHER_FILE = 'weather.csv';

const [HOUR_S, DAY_S, YEAR_S] = [3600, 86_400, 365.2422 * 86_400];
// Working values for a continental climate.
const WARMEST_NORTHERN_DAY = 200;
const WARMEST_SOLAR_HOUR = 15;
const FRONTS_RMS_K = 4;
const CLOUDS_RMS_K = 0.5;
/** A weather station logs this often, to a tenth of a degree. */
const LOG_STEP_S = 600;

export interface Weather {
  temperatureC(timeUnixS: number): number;
  /** What the temperature adds to the true law. */
  lawShiftDeg(timeUnixS: number): number;
}

/** A yearly and a daily course, with seeded fronts and clouds. There is none if the law does not follow it. */
export function weatherOf(site: Site, settings: Settings): Weather | undefined {
  if (settings.law_deg_per_kelvin === 0) return undefined;
  const random = new Random(settings.seed, 'weather');
  const [fronts, clouds] = [waves(random, 6, 3 * DAY_S, 15 * DAY_S), waves(random, 4, HOUR_S, 6 * HOUR_S)];
  const yearlyK = site.latitude_deg < 0 ? -settings.air_yearly_k : settings.air_yearly_k;
  const warmestS = (WARMEST_SOLAR_HOUR - site.longitude_deg / 15) * HOUR_S;
  const temperatureC = (timeUnixS: number): number =>
    settings.air_mean_c +
    yearlyK * Math.cos((2 * Math.PI * (timeUnixS - WARMEST_NORTHERN_DAY * DAY_S)) / YEAR_S) +
    settings.air_daily_k * Math.cos((2 * Math.PI * (timeUnixS - warmestS)) / DAY_S) +
    FRONTS_RMS_K * fronts(timeUnixS) +
    CLOUDS_RMS_K * clouds(timeUnixS);
  return {
    temperatureC,
    lawShiftDeg: (timeUnixS) => settings.law_deg_per_kelvin * (temperatureC(timeUnixS) - settings.law_reference_c),
  };
}

/** The station's log, from just before each pass to just after it. */
export function weatherCsv(weather: Weather, passes: ScheduledPass[]): string {
  const times = new Set<number>();
  for (const { start_unix_s, duration_s } of passes) {
    const last = Math.ceil((start_unix_s + duration_s) / LOG_STEP_S);
    for (let step = Math.floor(start_unix_s / LOG_STEP_S); step <= last; step++) times.add(step * LOG_STEP_S);
  }
  const rows = [...times]
    .sort((a, b) => a - b)
    .map(
      (timeUnixS) =>
        `${new Date(1000 * timeUnixS).toISOString().slice(0, 19)}Z,${weather.temperatureC(timeUnixS).toFixed(1)}\n`,
    );
  return `time,temperature_c\n${rows.join('')}`;
}
