import { DAY_S, formatUtc, InputError } from '@driftbeam/core';
import { z } from 'zod';

export const MOST_DAYS = 366;
const [FIRST_YEAR, LAST_YEAR] = [1971, 2100];

/** Whole UTC days. */
export interface DateRange {
  startUnixS: number;
  days: number;
}

export const dateOf = (timeUnixS: number): string => formatUtc(Math.floor(timeUnixS)).slice(0, 10);

function midnight(date: string, flag: string): number {
  const year = Number(date.slice(0, 4));
  if (z.iso.date().safeParse(date).success && year >= FIRST_YEAR && year <= LAST_YEAR) return Date.parse(date) / 1000;
  throw new InputError(`"${date}" is not a calendar date from ${FIRST_YEAR} to ${LAST_YEAR}`, {
    file: flag,
    remedy: 'Write it as YYYY-MM-DD, such as 2025-04-30.',
  });
}

/** `until` is the last day, and is included. */
export function dateRange(date: string, { days, until }: { days?: number; until?: string } = {}): DateRange {
  const startUnixS = midnight(date, '--date');
  const count = until === undefined ? (days ?? 1) : (midnight(until, '--until') - startUnixS) / DAY_S + 1;
  if (until !== undefined && count < 1) {
    throw new InputError(`${until} is before the first day, ${date}`, { file: '--until', remedy: 'Swap the dates.' });
  }
  if (Number.isInteger(count) && count >= 1 && count <= MOST_DAYS) return { startUnixS, days: count };
  throw new InputError(`a plan holds from 1 to ${MOST_DAYS} whole days${count > MOST_DAYS ? `, not ${count}` : ''}`, {
    file: until === undefined ? '--days' : '--until',
    remedy: 'Choose a range within that. A longer campaign takes one plan for each year.',
  });
}

function zoneFormat(timeZone?: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new InputError(`there is no time zone "${timeZone}"`, {
      file: '--time-zone',
      remedy: 'Give an IANA name, such as Asia/Irkutsk or UTC.',
    });
  }
}

/** Writes times as ISO 8601 with the offset that the zone has at that time. */
export function localClock(timeZone?: string): { zone: string; format(timeUnixS: number): string } {
  const offsets = zoneFormat(timeZone);
  return {
    // A computer whose zone has no IANA name reports none.
    zone: offsets.resolvedOptions().timeZone ?? 'local',
    format(timeUnixS) {
      const [offset, sign, hours, minutes] = /([+-])(\d\d):(\d\d)/.exec(offsets.format(timeUnixS * 1000)) ?? [];
      const aheadS = offset ? Number(`${sign}60`) * (60 * Number(hours) + Number(minutes)) : 0;
      return formatUtc(timeUnixS + aheadS).replace('Z', offset ?? '+00:00');
    },
  };
}
