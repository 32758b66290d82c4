import { InputError } from '@driftbeam/core';
import { setting } from '../options';
import { quote } from '../reader';

export const DAY_S = 86_400;
/** Clocks change on a quarter of an hour. */
const STEADY_S = 900;
const OFFSET = /^(?:utc|gmt)?([-+]?)(\d{1,2})(?::?([0-5]\d))?$/i;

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

/** An IANA zone, an offset such as `+08:00` or `UTC+8`, or a number of hours. */
export function zoneOf(zone: string | number): Zone {
  const [, sign, hours, minutes = 0] = OFFSET.exec(String(zone)) ?? [];
  const offsetH = typeof zone === 'number' ? zone : (sign === '-' ? -1 : 1) * (Number(hours) + Number(minutes) / 60);
  if (Math.abs(offsetH) <= 14) {
    const offsets = [Math.round(offsetH * 3600)];
    return { name: `UTC${formatOffset(offsets[0])}`, offsetsS: () => offsets };
  }
  try {
    // Abbreviations are left out: Intl takes BST for Bangladesh and IST for India.
    if (/\/|^(utc|gmt)$/i.test(String(zone))) return namedZone(String(zone));
  } catch (error) {
    if ((error as Error).name !== 'RangeError') throw error;
  }
  throw new InputError(`${quote(String(zone))} is not a time zone`, {
    remedy: `Give a place or an offset, as in ${setting('time_zone', 'Asia/Irkutsk')} or ${setting('time_zone', '+08:00')}`,
  });
}
