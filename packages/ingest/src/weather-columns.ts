/** The weather that a recording may carry, with the values that air at the ground can have. */
export const WEATHER_COLUMNS = {
  temperature_c: { role: 'temperature', low: -95, high: 70 },
  pressure_hpa: { role: 'pressure', low: 300, high: 1100 },
  // Hygrometers read a little over 100 % in fog.
  humidity_percent: { role: 'humidity', low: 0, high: 105 },
} as const;

export type WeatherName = keyof typeof WEATHER_COLUMNS;

export const WEATHER_NAMES = Object.keys(WEATHER_COLUMNS) as WeatherName[];
