import { InputError } from '@driftbeam/core';
import { setting } from '../options';
import { quote } from '../reader';
import { hoursOfLetters } from './zone-letters';

export const DAY_S = 86_400;
/** Clocks change on a quarter of an hour. */
const STEADY_S = 900;
const OFFSET = /^(?:utc?|gmt)?([-+]?)(\d{1,2})(?::?([0-5]\d)|[.,](\d\d?))?h?$/i;

export interface Zone {
  name: string;
  /** Seconds ahead of UTC for a wall-clock time: none in an hour that the clocks skip, two in one that they repeat. */
  offsetsS(wallS: number): number[];
}

export function formatOffset(offsetS: number): string {
  return `${offsetS < 0 ? '-' : '+'}${new Date(Math.abs(offsetS) * 1000).toISOString().slice(11, 16)}`;
}

function namedZone(timeZone: string): Zone {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  const offsetAt = (unixS: number): number => {
    const [, sign, hours = 0, minutes = 0] = /GMT([-+−])(\d\d):(\d\d)/.exec(format.format(unixS * 1000)) ?? [];
    return (sign === '+' ? 60 : -60) * (60 * Number(hours) + Number(minutes)) || 0;
  };
  const known = new Map<number, number[]>();
  return {
    name: format.resolvedOptions().timeZone,
    offsetsS(wallS) {
      const start = Math.floor(wallS / STEADY_S) * STEADY_S;
      let offsets = known.get(start);
      if (!offsets) {
        const nearby = new Set([offsetAt(start - DAY_S), offsetAt(start + DAY_S)]);
        known.set(start, (offsets = [...nearby].filter((offset) => offsetAt(start - offset) === offset)));
      }
      return offsets;
    },
  };
}

function hoursOf(zone: string): number[] {
  const [, sign, hours, minutes = 0, fraction = 0] = OFFSET.exec(zone.replaceAll(' ', '').replace(/[−–]/, '-')) ?? [];
  if (hours === undefined) return hoursOfLetters(zone);
  // UTC+5.30 is a way to write 5:30, as no zone is 18 minutes off the hour.
  const partH = /^(30|45)$/.test(String(fraction)) ? Number(fraction) / 60 : Number(`0.${fraction}`);
  return [(sign === '-' ? -1 : 1) * (Number(hours) + Number(minutes) / 60 + partH)];
}

/** An IANA zone, an offset such as `+08:00` or `UTC+5.5`, letters that stand for one zone only, or a number of hours. */
export function zoneOf(zone: string | number, file?: string): Zone {
  const hours = typeof zone === 'number' ? [zone] : hoursOf(zone);
  if (hours.length === 1 && Math.abs(hours[0]) <= 14) {
    const offsets = [Math.round(hours[0] * 3600)];
    return { name: `UTC${formatOffset(offsets[0])}`, offsetsS: () => offsets };
  }
  try {
    // Intl would take any letters: BST for Bangladesh and IST for India.
    if (/\/|^(utc|gmt)$/i.test(String(zone))) return namedZone(String(zone));
  } catch (error) {
    if ((error as Error).name !== 'RangeError') throw error;
  }
  const meanings = hours.map((one) => formatOffset(one * 3600));
  const why = hours.length > 1 ? ` by itself, as it may be ${meanings.join(' or ')}` : '';
  throw new InputError(`${quote(String(zone))} is not a time zone${why}`, {
    file,
    remedy: `Give a place or an offset, as in ${setting('time_zone', 'Asia/Irkutsk')} or ${setting('time_zone', why ? meanings[0] : '+08:00')}`,
  });
}
