import { parseNumber } from './parse-number';

const [DASH, COLON, POINT, ZERO, LETTER_T, LETTER_Z] = Buffer.from('-:.0TZ');
const WHOLE_SECONDS_LENGTH = '2000-04-04T01:00:38'.length;
const DAYS_IN_MONTH = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/** Stands for a field that is not digits, and fails every range check. */
const NOT_DIGITS = 1e6;

function twoDigits(bytes: Buffer, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? 10 * tens + ones : NOT_DIGITS;
}

// Date.UTC would cost as much as the rest of a row, and the date seldom changes from one row to the next.
const lastDay = { key: -1, startUnixS: NaN };

/** NaN for a date that the calendar lacks. */
function dayStartUnixS(year: number, month: number, day: number): number {
  if (year < 100 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return NaN;
  const key = (year * 13 + month) * 32 + day;
  if (key !== lastDay.key) {
    const leapDay = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    lastDay.key = key;
    lastDay.startUnixS = day <= DAYS_IN_MONTH[month] + Number(leapDay) ? Date.UTC(year, month - 1, day) / 1000 : NaN;
  }
  return lastDay.startUnixS;
}

function parseFraction(bytes: Buffer, start: number, end: number): number {
  if (start === end) return 0;
  if (bytes[start] !== POINT) return NaN;
  for (let at = start + 1; at < end; at++) if (bytes[at] < ZERO || bytes[at] > ZERO + 9) return NaN;
  return parseNumber(bytes, start, end);
}

/** `2000-04-04T01:00:38.5Z` as Unix seconds, or NaN. Unix time has no second 60, so it runs into the next second. */
export function parseIsoUtc(bytes: Buffer, start: number, end: number): number {
  if (end - start <= WHOLE_SECONDS_LENGTH || bytes[end - 1] !== LETTER_Z || bytes[start + 10] !== LETTER_T) return NaN;
  if (bytes[start + 4] !== DASH || bytes[start + 7] !== DASH) return NaN;
  if (bytes[start + 13] !== COLON || bytes[start + 16] !== COLON) return NaN;
  const hour = twoDigits(bytes, start + 11);
  const minute = twoDigits(bytes, start + 14);
  const second = twoDigits(bytes, start + 17);
  if (hour > 23 || minute > 59 || second > 60) return NaN;
  const year = 100 * twoDigits(bytes, start) + twoDigits(bytes, start + 2);
  const dayUnixS = dayStartUnixS(year, twoDigits(bytes, start + 5), twoDigits(bytes, start + 8));
  return dayUnixS + hour * 3600 + minute * 60 + second + parseFraction(bytes, start + WHOLE_SECONDS_LENGTH, end - 1);
}
