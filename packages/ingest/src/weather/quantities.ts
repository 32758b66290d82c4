// What a weather file may hold, in which units, and how a wrong one shows.

export interface Quantity {
  column: 'temperature_c' | 'pressure_hpa' | 'humidity_percent';
  /** Matches the whole heading, as words in lower case without its unit. */
  name: RegExp;
  unit: string;
  /** The words of that unit. */
  unitWord: RegExp;
  /** Its `standard_name` in the CF conventions. */
  standardName: RegExp;
  /** Those that are converted where the file states them. */
  otherUnits: [word: RegExp, name: string, convert: (value: number) => number][];
  /** Just beyond the records for the open air, up to the highest observatories. */
  range: [low: number, high: number];
  /** The unit that a value outside the range is plainly in. */
  looksLike(value: number): string | undefined;
}

/** The conventional millimetre of mercury (NIST SP 811, appendix B). */
const HPA_PER_MMHG = 1.333224;

export const QUANTITIES = {
  temperature: {
    column: 'temperature_c',
    name: /^((air|outdoor|outside|ambient) )?(temperature|temp|t|tair|t2m|температура)( (air|out|2m|воздуха))?$/,
    standardName: /^air_temperature$/,
    unit: '°C',
    unitWord: /^(c|с|oc|degc|celsius)$/,
    otherUnits: [
      [/^(f|degf|fahrenheit)$/, 'Fahrenheit', (value) => (value - 32) / 1.8],
      [/^(k|к|degk|kelvins?)$/, 'kelvin', (value) => value - 273.15],
    ],
    range: [-90, 60],
    looksLike: (value) =>
      value > 183 && value < 334 ? 'kelvin' : value > 60 && value < 140 ? 'Fahrenheit' : undefined,
  },
  pressure: {
    column: 'pressure_hpa',
    name: /^((air|station|surface|barometric|atmospheric) )?(pressure|press|pres|p|sp|давление)$/,
    standardName: /^(surface_)?air_pressure$/,
    unit: 'hPa',
    unitWord: /^(hpa|mbar|millibars?|mb|гпа|мбар)$/,
    otherUnits: [
      [/^(mmhg|mm|torr|мм)$/, 'mmHg', (value) => HPA_PER_MMHG * value],
      [/^inhg$/, 'inHg', (value) => 25.4 * HPA_PER_MMHG * value],
      [/^(kpa|кпа)$/, 'kPa', (value) => 10 * value],
      [/^(pa|па|pascals?)$/, 'Pa', (value) => value / 100],
    ],
    range: [450, 1100],
    looksLike: (value) => (value > 45_000 && value < 110_000 ? 'Pa' : value > 45 && value < 110 ? 'kPa' : undefined),
  },
  humidity: {
    column: 'humidity_percent',
    name: /^((relative|rel|относительная) )?(humidity|hum|rh|влажность)$/,
    standardName: /^relative_humidity$/,
    unit: 'percent',
    unitWord: /^(percent|pct)$/,
    otherUnits: [],
    // Sensors read a little over 100 in fog.
    range: [0, 105],
    looksLike: () => undefined,
  },
} satisfies Record<string, Quantity>;

export type QuantityName = keyof typeof QUANTITIES;
export const QUANTITY_NAMES = Object.keys(QUANTITIES) as QuantityName[];

/** Loggers write a row of nines for no reading: -99, -999, 999.9, -9999. */
export const isSentinel = (value: number): boolean => /^-?9{2,}(\.9+)?$/.test(String(value));
