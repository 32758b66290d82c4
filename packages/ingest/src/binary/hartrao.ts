// The drift scans of the Hartebeesthoek Radio Astronomy Observatory.
import type { ReaderInput } from '../reader';
import { type Cards, type FitsTable, numberCard } from './fits-tables';
import type { TypedColumn } from './typed-table';

const NAMED_DRIFT = /^Scan_\d+_(ZC|HPNZ|HPSZ)$/i;
/** In files of 2004, the calibration and the drifts all have this name. */
const ANY_SCAN = /^Drift$/i;
const PLACE_COLUMNS = ['MJD', 'Azimuth', 'Elevation'];
const POLARISATIONS = ['Count1', 'Count2'];

export const isHartrao = ({ cards, columns }: FitsTable): boolean =>
  cards.has('CENTFREQ') &&
  [...PLACE_COLUMNS, POLARISATIONS[0]].every((name) => columns.some((column) => column.name === name));

/** The tables that hold drifts; none in another observatory's file. */
export function hartraoDrifts(all: readonly FitsTable[]): FitsTable[] {
  const scans = all.filter(isHartrao);
  const named = scans.filter(({ name }) => NAMED_DRIFT.test(name));
  if (named.length > 0) return named;
  const alike = scans.filter(({ name }) => ANY_SCAN.test(name));
  return alike.length > 1 && alike[0].rows < alike[1].rows ? alike.slice(1) : alike;
}

/** The counters' unit is Hz, which must not pass for a frequency. */
export function hartraoColumns({ columns, cards }: FitsTable, { options }: ReaderInput): TypedColumn[] {
  const named = Object.values(options.columns ?? {}).map((name) => String(name).toLowerCase());
  const frequencyMhz = numberCard(cards, 'CENTFREQ');
  const counters =
    options.columns?.power === undefined
      ? POLARISATIONS.flatMap((wanted) => columns.filter(({ name }) => name === wanted))
      : [];
  return [
    ...columns.filter(({ name }) => PLACE_COLUMNS.includes(name) || named.includes(name.toLowerCase())),
    ...counters.map(({ name, cell }) => ({ name: counters.length > 1 ? `power_${name}` : 'power', cell })),
    { name: 'frequency_mhz', cell: () => frequencyMhz },
  ];
}

/** The stated distance between a switched pair of horns. Each card is taken from the first header that has it. */
export function hartraoThrowDeg(headers: readonly Cards[]): number | undefined {
  const card = (key: string): string => headers.find((cards) => cards.has(key))?.get(key) ?? '';
  const throwDeg = Math.abs(Number(card('HABMSEP')));
  return /dicke|switch/i.test(card('INSTRUME')) && throwDeg > 0 ? throwDeg : undefined;
}
