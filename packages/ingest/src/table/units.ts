// The units of the columns other than the time, and the words in them that are not understood.
import { wordsOf } from '../column-names';
import { quote, type ReaderInput } from '../reader';
import type { ColumnName } from './column';

/** As in `0.1 dB`, `10**6 Hz` and `1e-3 W`. */
const FACTOR_BEFORE = /(?:^|[([,])\s*(?:10(?:\*\*|\^)\(?([-+]?\d+)\)?|(\d*\.?\d+(?:e[-+]?\d+)?))[\s*]*(?=[\p{L}°%])/u;
/** As in `dB*10`, where the cells are ten times the value. */
const MULTIPLIED = /(?<=\p{L})\s*[*x×]\s*(10+)\b/u;

export const DEGREES_PER = new Map([
  ['deg', 1],
  ['rad', 180 / Math.PI],
  ['mrad', 0.18 / Math.PI],
  ['mdeg', 1e-3],
  ['arcmin', 1 / 60],
  ['arcsec', 1 / 3600],
]);

export const TO_MHZ = new Map<string, (value: number) => number>([
  ['hz', (value) => value / 1e6],
  ['khz', (value) => Math.round(value * 1e6) / 1e9],
  ['mhz', (value) => value],
  ['ghz', (value) => Math.round(value * 1e12) / 1e9],
]);

const KNOWN = {
  power:
    /^(db[a-zμ]{0,2}|linear|[mμ]?k|kelvin|[kmunpfμ]?w|watts?|[munμ]?v|volts?|v2|[km]?jy|sfu|adu|adc|counts?|cts?|dn|a|u|au|arb|arbitrary|units?|raw|rel|relative|norm|normali[sz]ed|uncal|uncalibrated|[kmg]?hz|beam|m|s|\d|mean|avg|total|dimensionless|ед|отн|усл|к)$/,
  frequency: /^([kmg]?hz|cent(er|re)|rf|sky)$/,
  angle: /^(deg|m?rad|mdeg|arcmin|arcsec|true|apparent|actual|o)$/,
};

/** What follows a heading's name in brackets or after a comma, and the unit that the file gives apart from it. */
const unitTextsOf = ({ name, unit }: ColumnName): string[] => [/[([,].*/.exec(name)?.[0] ?? '', unit ?? ''];

/** What the cells must be multiplied by to be in the unit that the heading names. */
export function factorOf(column: ColumnName): number {
  const texts = unitTextsOf(column);
  const [, power, plain] = texts.map((text) => FACTOR_BEFORE.exec(text)).find(Boolean) ?? [];
  const [, times = 1] = texts.map((text) => MULTIPLIED.exec(text)).find(Boolean) ?? [];
  return (power ? 10 ** Number(power) : Number(plain ?? 1) || 1) / Number(times);
}

export function degreesPerCell(column: ColumnName, words: readonly string[]): number {
  return factorOf(column) * (words.map((word) => DEGREES_PER.get(word)).find(Boolean) ?? 1);
}

/** `taken` says how the column is read in spite of them. `own` is a name that the heading is known to hold. */
export function warnOfUnknownUnit(
  column: ColumnName,
  quantity: keyof typeof KNOWN,
  taken: string,
  input: Pick<ReaderInput, 'warn'>,
  own = '',
): void {
  const words = unitTextsOf(column).flatMap((text) =>
    wordsOf(text.replace(FACTOR_BEFORE, ' ').replace(MULTIPLIED, ' ').normalize('NFKC').toLowerCase()),
  );
  const unknown = words.filter(
    (word) => !KNOWN[quantity].test(word) && !['in', 'в', ...wordsOf(own.toLowerCase())].includes(word),
  );
  if (unknown.length === 0) return;
  input.warn(
    'unit-unknown',
    `the unit ${quote(unknown.join(' '))} of the column ${quote(column.name)} is not understood, and ${taken}`,
  );
}
