import type { Table } from 'apache-arrow';
import type { ScanLawDescription } from '../config/antenna';
import { InputError } from '../errors';
import { nominalKStr, scanAngleDeg } from '../sky/scan-equation';
import { readRows, type Tables } from '../tables/read';
import { K_STR, LAW, SOLUTION, type TRANSITS } from '../tables/solution-tables';
import type { Row } from '../tables/spec';
import { tableOfRows } from '../tables/write';
import type { Band } from './band';

/** The step is the largest power of two, in MHz, that gives at least this many rows: 1/64 MHz for a 14 MHz band. */
const MIN_LAW_ROWS = 512;

export function kStrTable(kStr: readonly number[]): Table {
  return tableOfRows(
    K_STR,
    kStr.map((coefficient, i) => ({ exponent: kStr.length - 1 - i, coefficient })),
  );
}

/** The bands and the law of the one step that gave them. */
export function readSolution(inputs: Readonly<Record<string, Tables>>): { bands: Band[]; kStr: number[] } {
  const bands = readRows(SOLUTION, inputs[SOLUTION.name]);
  if (bands.length === 0 || new Set(bands.map((band) => band.band_mhz)).size < bands.length) {
    throw new InputError(bands.length === 0 ? 'the solution table is empty' : 'this step gets more than one scan law', {
      remedy: 'Join the branches before the scan-law step, so that one law serves them all.',
    });
  }
  const terms = readRows(K_STR, inputs[K_STR.name]).sort((a, b) => b.exponent - a.exponent);
  return { bands, kStr: terms.map((term) => term.coefficient) };
}

/** The law over the whole band, marked as observed within the reach of each pass's transits. */
export function lawTable(
  law: ScanLawDescription,
  band: Band,
  kStr: readonly number[],
  transits: readonly Row<typeof TRANSITS>[],
  sigmasAt: (frequencyMhz: number) => Pick<Row<typeof LAW>, 'sigma_deg' | 'sigma_repeat_deg'> = () => ({
    sigma_deg: NaN,
  }),
): Table {
  const stepMhz = 2 ** Math.floor(Math.log2((band.high_mhz - band.low_mhz) / MIN_LAW_ROWS));
  const reaches = new Map<string, [number, number]>();
  for (const { pass, frequency_mhz: f } of transits.filter((transit) => transit.used)) {
    const [low, high] = reaches.get(pass) ?? [f, f];
    reaches.set(pass, [Math.min(low, f), Math.max(high, f)]);
  }
  const spans = [...reaches.values()];
  const nominal = nominalKStr(law);
  const first = Math.floor(band.low_mhz / stepMhz);
  const rows = Array.from({ length: Math.ceil(band.high_mhz / stepMhz) - first + 1 }, (_, i) => {
    const f = (first + i) * stepMhz;
    return {
      frequency_mhz: f,
      scan_deg: scanAngleDeg(law, kStr, f),
      ...sigmasAt(f),
      nominal_scan_deg: scanAngleDeg(law, nominal, f),
      observed: spans.some((span) => f >= span[0] - stepMhz / 2 && f <= span[1] + stepMhz / 2),
    };
  });
  return tableOfRows(LAW, rows);
}
