// Settles from the first numeric stamp, and from what the file says, what the numbers of a column count.
import { setting } from '../options';
import type { ClockFacts } from './clock-facts';
import { type Epoch, epochOf, secondsSince1970 } from './counts';
import { isSidereal } from './scales';
import { DAY_S } from './zone';

export interface NumberForm {
  from: Epoch | 'origin' | 'midnight';
  unitS: number;
  /** In words. */
  name: string;
  /** The warning to give, where the form is a guess that could be wrong. */
  doubt?: string;
}

interface Dating {
  /** The midnight of the first row, if anything gives it. */
  dayS: number;
  /** The time of day at which the recording is said to start. */
  startS: number;
}

/** A stated start, or date, agrees with the first stamp if it is this near. */
const NEAR_START_S = 600;
const NEAR_DATE_S = 2 * DAY_S;
const UNIT_NAMES = new Map([
  [1, 'seconds'],
  [60, 'minutes'],
  [3600, 'hours'],
  [DAY_S, 'days'],
  [1e-3, 'milliseconds'],
]);

function counted(from: 'origin' | 'midnight', said: number | undefined, usualS = 1): NumberForm {
  const unitS = said ?? usualS;
  const name = `${UNIT_NAMES.get(unitS) ?? `units of ${unitS} s`} since ${from === 'origin' ? 'the stated start' : 'midnight'}`;
  const doubt = `the times have no unit, and are taken as ${name}. Name the unit, as in ${setting('time_unit', 's')}`;
  return { from, unitS, name, doubt: said ? undefined : doubt };
}

function fromEpoch(epoch: Epoch, { count }: ClockFacts): NumberForm {
  const doubt = `the times are taken as a spreadsheet's serial days, from 1899-12-30. Confirm it with ${setting('time_unit', 'spreadsheet')}, or give mjd`;
  return {
    from: epoch,
    unitS: epoch.unitS,
    name: epoch.name,
    doubt: epoch.count === 'spreadsheet' && !count ? doubt : undefined,
  };
}

/** Undefined if the number could mean several things, or none. */
export function numberFormOf(value: number, facts: ClockFacts, { dayS, startS }: Dating): NumberForm | undefined {
  const { count, unitS, origin, scale } = facts;
  const started = !Number.isNaN(startS);
  if (origin !== undefined) return counted('origin', unitS);
  if (count === 'hhmmss') return counted('midnight', 1);
  if (count === 'elapsed') return started ? counted('origin', unitS) : undefined;
  if (isSidereal(scale)) return counted('midnight', unitS, value < 24 ? 3600 : 1);
  // Under 24, a number with no unit may be hours, seconds or a part of a day.
  const ofDay = unitS !== undefined || value >= 24 ? counted('midnight', unitS) : undefined;
  if (count === 'day') return ofDay;
  const epoch = epochOf(value, facts);
  // Seconds of the day have the size of an MJD, but not of the MJD of their own date.
  const offDate = epoch && !count && value < DAY_S && Math.abs(secondsSince1970(epoch, value) - dayS) > NEAR_DATE_S;
  if (epoch && !offDate) return fromEpoch(epoch, facts);
  const seconds = value * (unitS ?? 1);
  if (count || Math.abs(seconds) >= NEAR_DATE_S) return undefined;
  if (started)
    return seconds > NEAR_START_S && Math.abs(seconds - startS) < NEAR_START_S ? ofDay : counted('origin', unitS);
  // A count from zero is of elapsed time, which a date alone cannot place.
  return Number.isNaN(dayS) || seconds <= 0 ? undefined : ofDay;
}
