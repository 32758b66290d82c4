// Stamps that are numbers: what they count, and from when.
import type { ClockFacts, Count } from './clock-facts';
import { DAY_S } from './zone';

export const UNIX_EPOCH_MJD = 40_587;
export const UNIX_EPOCH_JD = 2_440_587.5;
/** 1899-12-30. */
const UNIX_EPOCH_SPREADSHEET = 25_569;
/** 1980-01-06. */
const GPS_EPOCH_UNIX_S = 315_964_800;

/** A count from a fixed epoch. */
export interface Epoch {
  count: Count;
  name: string;
  unitS: number;
  /** The count at the start of 1970. */
  at1970: number;
  /** The values by which a column is known if it does not say what it counts. */
  from: number;
  to: number;
}

/** From 2065 on, a number of seconds is likelier to count from 1900 (NTP) or 1904 (LabVIEW). */
const unix = (name: string, unitS: number): Epoch => ({
  count: 'unix',
  name: `Unix ${name}`,
  unitS,
  at1970: 0,
  from: 1e8 / unitS,
  to: 3e9 / unitS,
});

const EPOCHS: Epoch[] = [
  { count: 'mjd', name: 'MJD', unitS: DAY_S, at1970: UNIX_EPOCH_MJD, from: 5e4, to: 8e4 },
  { count: 'jd', name: 'JD', unitS: DAY_S, at1970: UNIX_EPOCH_JD, from: 2.43e6, to: 2.48e6 },
  {
    count: 'spreadsheet',
    name: 'spreadsheet days',
    unitS: DAY_S,
    at1970: UNIX_EPOCH_SPREADSHEET,
    from: 36_526,
    to: 5e4,
  },
  unix('seconds', 1),
  unix('milliseconds', 1e-3),
  unix('microseconds', 1e-6),
  unix('nanoseconds', 1e-9),
  { count: 'mjd', name: 'MJD in seconds', unitS: 1, at1970: UNIX_EPOCH_MJD * DAY_S, from: 4.4e9, to: 6e9 },
];
/** It ends in 2030. A larger number that is headed GPS is likelier Unix time from a GPS receiver. */
const GPS: Epoch = { count: 'gps', name: 'GPS seconds', unitS: 1, at1970: -GPS_EPOCH_UNIX_S, from: 1e8, to: 1.6e9 };

export const secondsOfMjd = (mjd: number): number => (mjd - UNIX_EPOCH_MJD) * DAY_S;

export const secondsSince1970 = ({ unitS, at1970 }: Epoch, value: number): number =>
  unitS <= 1e-3 ? (value - at1970) / Math.round(1 / unitS) : (value - at1970) * unitS;

/** The epoch that the facts name, or else the one that makes a likely date of this value. */
export function epochOf(value: number, { count, unitS, scale }: ClockFacts): Epoch | undefined {
  if (count === 'gps') return GPS;
  const possible = EPOCHS.filter(
    (epoch) => (count ?? epoch.count) === epoch.count && (unitS ?? epoch.unitS) === epoch.unitS,
  );
  const likely = ({ from, to }: Epoch): boolean => value >= from && value < to;
  if (count === 'unix' && unitS && possible.length === 0) return unix(`time in units of ${unitS} s`, unitS);
  if (count) return possible.find(likely) ?? possible[0];
  const epoch = possible.find(likely);
  return scale === 'GPS' && epoch?.count === 'unix' ? [GPS].find(likely) : epoch;
}

/** A number such as 72109.5 as seconds since midnight, or NaN. */
export function fromHhmmss(value: number): number {
  const [hour, minute, second] = [Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100];
  return value >= 0 && hour < 24 && minute < 60 && second < 61 ? 3600 * hour + 60 * minute + second : NaN;
}
