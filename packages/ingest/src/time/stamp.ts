import { parseNumber } from '../text/parse-number';
import { respell } from './stamp-spellings';
import { hoursOfLetters } from './zone-letters';

const [DASH, SLASH, COLON, POINT, COMMA, ZERO, SPACE, LETTER_T, LETTER_Z] = Buffer.from('-/:.,0 TZ');
const DAYS_IN_MONTH = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/** That of MJD 0, the earliest origin in use. */
const FIRST_YEAR = 1858;
const SUFFIX = /^\s*([ap]m)?\s*(z|utc?|gmt)?\s?(?:([-+])(\d\d?)(?::?([0-5]\d))?)?\s*\(?(\p{L}{2,5})?\)?$/iu;

// Date.UTC would cost as much as the rest of a row, and the date seldom changes from one row to the next.
const lastDay = { key: -1, startS: NaN };

/** NaN for a date that the calendar lacks. */
function dayStartS(year: number, month: number, day: number): number {
  if (!(year >= FIRST_YEAR && year <= 2200 && month >= 1 && month <= 12 && day >= 1 && day <= 31)) return NaN;
  const key = (year * 13 + month) * 32 + day;
  if (key !== lastDay.key) {
    const leapDay = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    lastDay.key = key;
    lastDay.startS = day <= DAYS_IN_MONTH[month] + Number(leapDay) ? Date.UTC(year, month - 1, day) / 1000 : NaN;
  }
  return lastDay.startS;
}

/** The parts of a written date, time of day, or both. One object serves every row; a part that is absent is NaN. */
export class Stamp {
  /** Midnight as seconds since 1970 on the same clock. */
  dayS = NaN;
  /** The date read month first, where its form allows that. `dayS` is then the date read day first. */
  monthFirstDayS = NaN;
  eitherOrder = false;
  /** Unix time has no second 60, so that one runs into the next second. */
  timeOfDayS = NaN;
  offsetS = NaN;
  /** Letters after the time that give no offset by themselves: a time scale, or a zone that is not clear. */
  letters?: string;
  private at = 0;

  /** False if the text is not a date or time that exists. */
  read(bytes: Buffer, start: number, end: number): boolean {
    return this.readPlain(bytes, start, end) || this.readRespelt(bytes.toString('utf8', start, end));
  }

  readText(text: string): boolean {
    const bytes = Buffer.from(text.trim());
    return this.read(bytes, 0, bytes.length);
  }

  private readRespelt(text: string): boolean {
    const bytes = Buffer.from(respell(text) ?? '');
    return this.readPlain(bytes, 0, bytes.length);
  }

  private readPlain(bytes: Buffer, start: number, end: number): boolean {
    this.letters = undefined;
    this.dayS = this.monthFirstDayS = this.timeOfDayS = this.offsetS = NaN;
    this.eitherOrder = false;
    this.at = start;
    let first = this.digits(bytes, end);
    if (this.at >= end) return false;
    if (bytes[this.at] !== COLON) {
      if (!this.readDate(bytes, end, first)) return false;
      if (this.at === end) return true;
      if (bytes[this.at] === COMMA) this.at++;
      if (bytes[this.at] !== LETTER_T && bytes[this.at] !== SPACE) return false;
      do this.at++;
      while (this.at < end && bytes[this.at] === SPACE);
      first = this.digits(bytes, end);
    }
    return this.readTime(bytes, end, first);
  }

  private digits(bytes: Buffer, end: number): number {
    let { at } = this;
    let value = 0;
    for (; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) value = value * 10 + bytes[at] - ZERO;
    if (at === this.at) return NaN;
    this.at = at;
    return value;
  }

  private after(mark: number, bytes: Buffer, end: number): number {
    return bytes[this.at++] === mark ? this.digits(bytes, end) : NaN;
  }

  private readDate(bytes: Buffer, end: number, first: number): boolean {
    const mark = bytes[this.at];
    if (mark !== DASH && mark !== POINT && mark !== SLASH) return false;
    const second = this.after(mark, bytes, end);
    const third = this.after(mark, bytes, end);
    this.dayS = first > 31 ? dayStartS(first, second, third) : dayStartS(third, second, first);
    this.eitherOrder = first <= 31 && mark !== POINT;
    if (this.eitherOrder) this.monthFirstDayS = dayStartS(third, first, second);
    return !Number.isNaN(this.dayS) || !Number.isNaN(this.monthFirstDayS);
  }

  private readTime(bytes: Buffer, end: number, hour: number): boolean {
    const minute = this.after(COLON, bytes, end);
    let second = this.at < end && bytes[this.at] === COLON ? this.after(COLON, bytes, end) : NaN;
    if (Number.isNaN(second)) {
      if (bytes[this.at - 1] === COLON) return false;
      second = 0;
    } else if (this.at < end && (bytes[this.at] === POINT || bytes[this.at] === COMMA)) {
      const point = this.at++;
      this.digits(bytes, end);
      second += parseNumber(bytes, point, this.at);
    }
    if (!(hour <= 23 && minute <= 59 && second < 61)) return false;
    this.timeOfDayS = hour * 3600 + minute * 60 + second;
    if (this.at === end) return true;
    if (this.at + 1 < end || bytes[this.at] !== LETTER_Z) return this.readSuffix(bytes, end, hour);
    this.offsetS = 0;
    return true;
  }

  private readSuffix(bytes: Buffer, end: number, hour: number): boolean {
    const match = SUFFIX.exec(bytes.toString('utf8', this.at, end));
    if (!match) return false;
    const [, half, utc, sign, hours = 0, minutes = 0, letters] = match;
    if (half) this.timeOfDayS += 3600 * ((hour % 12) - hour + (half.toLowerCase() === 'pm' ? 12 : 0));
    if (utc || sign) this.offsetS = (sign === '-' ? -60 : 60) * (60 * Number(hours) + Number(minutes));
    else if (letters && hoursOfLetters(letters).length === 1) this.offsetS = 3600 * hoursOfLetters(letters)[0];
    else this.letters = letters;
    return Number(hours) <= 14 && !(half && hour > 12);
  }
}

/** A date and time that names its zone, as Unix seconds, or NaN. */
export function parseIsoUtc(bytes: Buffer, start: number, end: number): number {
  const stamp = new Stamp();
  return stamp.read(bytes, start, end) && !stamp.eitherOrder ? stamp.dayS + stamp.timeOfDayS - stamp.offsetS : NaN;
}
