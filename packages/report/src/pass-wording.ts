// How each pass agrees with the joint solution, and what was flagged, for the terminal summary and the page.
import type { Calibration, Pass } from './calibration/types';
import { formatMhz, formatValue } from './wording';

export const NONE = '–';

const percent = (fraction: number | null): string =>
  fraction === null ? NONE : `${Number((100 * fraction).toPrecision(2))} %`;

const measured = (value: number | null, sigma: number | null, unit: 'deg' | 'ratio'): string =>
  value === null ? NONE : formatValue(value, sigma, unit);

/** The unit that suits a flux density, and its size in janskys. */
export const fluxUnitOf = (jy: number): [unit: 'Jy' | 'kJy' | 'MJy', jy: number] =>
  jy >= 1e6 ? ['MJy', 1e6] : jy >= 1e3 ? ['kJy', 1e3] : ['Jy', 1];

export function formatFlux(valueJy: number, sigmaJy: number | null): string {
  const [unit, jy] = fluxUnitOf(valueJy);
  return formatValue(valueJy / jy, sigmaJy && sigmaJy / jy, unit);
}

const COLUMNS: [head: string, cell: (pass: Pass) => string][] = [
  ['Scan offset', (pass) => measured(pass.scan_offset_deg, pass.scan_offset_sigma_deg, 'deg')],
  ['Cross offset', (pass) => measured(pass.cross_offset_deg, pass.cross_offset_sigma_deg, 'deg')],
  ['Width ratio', (pass) => measured(pass.width_ratio, pass.width_ratio_sigma, 'ratio')],
  ['SEFD', (pass) => (pass.sefd_jy === null ? NONE : formatFlux(pass.sefd_jy, pass.sefd_sigma_jy))],
  ['Scintillation', (pass) => percent(pass.scintillation)],
];

/** One row a pass and band, without the columns that no pass has. No rows unless the method compares passes. */
export function passTable({ passes, bands }: Calibration): { heads: string[]; rows: string[][] } {
  const columns = COLUMNS.filter(([, cell]) => passes.some((pass) => cell(pass) !== NONE));
  const name = ({ pass, band_mhz }: Pass): string =>
    bands.length > 1 && band_mhz ? `${pass}, ${formatMhz(band_mhz)}` : pass;
  return {
    heads: ['Pass', ...columns.map(([head]) => head)],
    rows: columns.length > 0 ? passes.map((pass) => [name(pass), ...columns.map(([, cell]) => cell(pass))]) : [],
  };
}

/** Such as "spike 63, dead 375", summed over the recordings. Empty when nothing is flagged. */
export function flagList(recordings: Calibration['recordings']): string {
  const totals = new Map<string, number>();
  for (const [flag, samples] of recordings.flatMap(({ flags }) => Object.entries(flags))) {
    if (samples > 0) totals.set(flag, (totals.get(flag) ?? 0) + samples);
  }
  return [...totals].map(([flag, samples]) => `${flag} ${samples}`).join(', ');
}
