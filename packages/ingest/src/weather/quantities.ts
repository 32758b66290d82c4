// What a weather file may hold, and how a wrong unit shows.

export interface Quantity {
  column: 'temperature_c' | 'pressure_hpa' | 'humidity_percent';
  /** Matches the whole heading, as words in lower case without its unit. */
  name: RegExp;
  unit: string;
  /** The words of that unit. */
  unitWord: RegExp;
  otherUnits: [word: RegExp, name: string][];
  /** Just beyond the records for the open air, up to the highest observatories. */
  range: [low: number, high: number];
  /** The unit that a value outside the range is plainly in. */
  looksLike(value: number): string | undefined;
}

export const QUANTITIES = {
  temperature: {
    column: 'temperature_c',
    name: /^((air|outdoor|outside|ambient) )?(temperature|temp|t|tair|t2m|температура)( (air|out|2m|воздуха))?$/,
    unit: '°C',
    unitWord: /^(c|с|oc|degc|celsius)$/,
    otherUnits: [
      [/^(f|of|degf|fahrenheit)$/, 'Fahrenheit'],
      [/^(k|к|degk|kelvins?)$/, 'kelvin'],
    ],
    range: [-90, 60],
    looksLike: (value) =>
      value > 183 && value < 334 ? 'kelvin' : value > 60 && value < 140 ? 'Fahrenheit' : undefined,
  },
  pressure: {
    column: 'pressure_hpa',
    name: /^((air|station|surface|barometric|atmospheric) )?(pressure|press|pres|p|давление)$/,
    unit: 'hPa',
    unitWord: /^(hpa|mbar|mb|гпа|мбар)$/,
    otherUnits: [
      [/^(mmhg|mm|torr|мм)$/, 'mmHg'],
      [/^inhg$/, 'inHg'],
      [/^(kpa|кпа)$/, 'kPa'],
      [/^(pa|па)$/, 'Pa'],
    ],
    range: [450, 1100],
    looksLike: (value) => (value > 45_000 && value < 110_000 ? 'Pa' : value > 45 && value < 110 ? 'kPa' : undefined),
  },
  humidity: {
    column: 'humidity_percent',
    name: /^((relative|rel|относительная) )?(humidity|hum|rh|влажность)$/,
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
