import { InputError } from '@driftbeam/core';
import { setting } from '../options';
import { type Interpretation, quote, type ReaderInput } from '../reader';
import type { ColumnName } from '../table/column';
import { parseNumber } from '../text/parse-number';
import { Calendar } from './calendar';
import { CivilTime } from './civil-time';
import { readClockComments } from './clock-comments';
import type { ClockFacts } from './clock-facts';
import { readClockPhrase } from './clock-phrase';
import { clockFactsOf } from './clock-sources';
import { CoarseStamps } from './coarse-stamps';
import { fromHhmmss, secondsSince1970 } from './counts';
import { type NumberForm, numberFormOf } from './number-form';
import { aheadOfUtcS, isSidereal, isUniform, taiMinusUtcS } from './scales';
import { SiderealClock } from './sidereal';
import { Stamp } from './stamp';
import { DAY_S } from './zone';

/** From 1973 to 2201. */
const EARLIEST_UNIX_S = 1e8;
const LATEST_UNIX_S = 7.3e9;
/** Seconds of the day look like MJD, but for how fast they run. */
const MAX_UNLABELLED_DAYS = 60;
/** A number of this size is a date and time with nothing between its digits, as in 20250310072109. */
const isCompactStamp = (value: number): boolean => value >= 1.9e13 && value < 2.1e13;
const LEAPS_COUNTED = 'leap seconds counted';
/** As pandas writes a Timedelta. */
const DURATION = /^(\d+) days?,? (\d\d?):(\d\d):(\d\d(?:\.\d+)?)$/;

/**
 * Turns the stamps of one table into Unix seconds, and says how it took them. Each method gives NaN for a non-time.
 * A stamp is first read on its own clock (`Calendar`, `NumberForm`), and then moved by its zone or its scale.
 */
export class Clock {
  /** The line being read, for messages. */
  line?: number;
  private readonly facts: ClockFacts;
  private readonly civil: CivilTime;
  private readonly calendar: Calendar;
  private readonly stamp = new Stamp();
  private readonly coarse = new CoarseStamps();
  private readonly words = new Set<string>();
  private sidereal?: SiderealClock;
  private form?: NumberForm;
  private firstNumber = NaN;
  private originUnixS = NaN;
  private scaleIsInOffset?: boolean;
  private uniform: boolean;
  private sawZone = false;

  /** `columns` are those of the time and the date, or their headings. */
  constructor(
    private readonly input: ReaderInput,
    columns: readonly (ColumnName | string)[] = [],
    comments: readonly string[] = [],
  ) {
    const named = columns.map((column) => (typeof column === 'string' ? { name: column } : column));
    this.facts = clockFactsOf(input.options, named, comments);
    this.uniform = isUniform(this.facts.scale);
    this.civil = new CivilTime(input, this.facts);
    this.calendar = new Calendar(input, this.facts, (reason, remedy) => this.refuse(reason, remedy));
    this.warnOfUnknown(this.facts.unknown);
  }

  /** Takes a comment among the rows. A logger that restarts states its new start there. */
  hear(comment: string): void {
    const { facts } = this;
    const { start, origin, date, scale, zone } = readClockComments([comment]);
    if (start ?? origin ?? date) {
      Object.assign(facts, start && { start }, origin && { origin }, date && { date });
      this.calendar.restart();
      this.originUnixS = NaN;
    }
    const otherZone = zone && zone !== (facts.zone ?? 'UTC') && this.civil.used;
    if (otherZone || (scale && scale !== (facts.scale ?? 'UTC')))
      this.warnOfUnknown([`${quote(comment)} below the header`]);
  }

  /** `dayS` is from `dayOf`, where the row has a date. */
  fromNumber(value: number, dayS?: number): number {
    if (!Number.isFinite(value)) return NaN;
    if (isCompactStamp(value) && !this.form && !this.facts.count && this.facts.origin === undefined)
      return this.fromText(String(value), dayS);
    const { from, unitS } = (this.form ??= this.settleForm(value, dayS));
    let unixS: number;
    if (from === 'origin') unixS = this.fromElapsed(value * unitS);
    else if (from === 'midnight') {
      const seconds = this.facts.count === 'hhmmss' ? fromHhmmss(value) : value * unitS;
      unixS = seconds >= 0 && seconds < 2 * DAY_S ? this.fromTimeOfDay(seconds, dayS) : NaN;
    } else {
      const readingS = secondsSince1970(from, value);
      if (!(readingS >= EARLIEST_UNIX_S && readingS < LATEST_UNIX_S)) {
        return value === this.firstNumber ? this.refuseNumber(value) : NaN;
      }
      if (!this.facts.count && unitS === DAY_S && Math.abs(value - this.firstNumber) > MAX_UNLABELLED_DAYS)
        this.refuseNumber(value);
      unixS = from.count === 'spreadsheet' ? this.fromWallClock(readingS) : this.fromInstant(readingS);
    }
    if (!Number.isNaN(unixS)) this.coarse.observe(value);
    return unixS;
  }

  /** A time with no zone, as seconds since 1970 on its own clock. */
  fromWallClock(wallS: number): number {
    if (!(Math.abs(wallS) < LATEST_UNIX_S)) return NaN;
    if (this.uniform) return this.fromInstant(wallS);
    if (this.facts.scale && isSidereal(this.facts.scale)) {
      const dayS = DAY_S * Math.floor(wallS / DAY_S);
      return this.fromTimeOfDay(wallS - dayS, dayS);
    }
    return this.civil.toUnixS(wallS, this.line) + (this.facts.shiftS ?? 0);
  }

  /** A time that needs no zone, as seconds since 1970 on the clock's scale. */
  fromInstant(readingS: number): number {
    const { scale, shiftS = 0 } = this.facts;
    if (!this.uniform || !isUniform(scale)) return readingS + shiftS;
    const aheadS = aheadOfUtcS(scale, readingS);
    this.scaleIsInOffset ??= this.settleScale(aheadS);
    return readingS + shiftS - (this.scaleIsInOffset ? 0 : aheadS);
  }

  fromText(text: string, dayS?: number): number {
    const bytes = Buffer.from(text.trim());
    return this.fromBytes(bytes, 0, bytes.length, dayS);
  }

  /** A stamp in any written form. */
  fromBytes(bytes: Buffer, start: number, end: number, dayS?: number): number {
    const { stamp, calendar } = this;
    if (this.form) return this.fromNumber(parseNumber(bytes, start, end), dayS);
    if (!stamp.read(bytes, start, end)) {
      const [, ...parts] = DURATION.exec(bytes.toString('latin1', start, end)) ?? [];
      const seconds = [DAY_S, 3600, 60, 1].reduce((sum, unitS, i) => sum + unitS * Number(parts[i]), 0);
      if (parts.length > 0) return dayS === undefined ? this.fromElapsed(seconds) : this.fromTimeOfDay(seconds, dayS);
      const value = parseNumber(bytes, start, end);
      // A number among written stamps is what is left of a torn one.
      return isCompactStamp(value) || calendar.used ? NaN : this.fromNumber(value, dayS);
    }
    const { timeOfDayS, offsetS, letters } = stamp;
    if (letters !== undefined && !this.takeLetters(letters)) return NaN;
    const ownDayS = calendar.dayOf(stamp);
    if (ownDayS === undefined && dayS === undefined && calendar.isElapsed(timeOfDayS))
      return this.fromElapsed(timeOfDayS);
    if (Number.isNaN(offsetS))
      return ownDayS === undefined ? this.fromTimeOfDay(timeOfDayS, dayS) : this.fromWallClock(ownDayS + timeOfDayS);
    this.sawZone = true;
    return this.fromInstant((ownDayS ?? dayS ?? calendar.runningDay(timeOfDayS)) + timeOfDayS - offsetS);
  }

  /** The midnight of a date cell, on the clock's own dial. */
  dayOf(bytes: Buffer, start: number, end: number): number {
    return this.calendar.dayIn(bytes, start, end);
  }

  /** The same for a date that the file types as an instant, which is a local midnight. */
  dayOfInstant(unixS: number): number {
    return this.calendar.dayOfInstant(unixS, this.civil.zone());
  }

  /** How the stamps were taken, in words. Call it once, after the last row: it also warns of what looks amiss. */
  basis(): string {
    const { input, civil, form, facts } = this;
    if (form?.doubt) input.warn('time-unit-assumed', form.doubt);
    if (!civil.used && input.options.time_zone !== undefined && !input.zoneIsDefault) {
      const remedy = `To move them, give seconds to add, as in ${setting('clock_offset_s', -3600)}`;
      input.warn('time-zone-unused', `time_zone is not used, as the stamps fix their own zone. ${remedy}`);
    }
    if (this.sawZone && facts.scale && facts.scale !== 'UTC') {
      const [taken, other] = this.uniform ? [facts.scale, 'UTC'] : ['UTC', facts.scale];
      const remedy = this.uniform ? ` If they are not, add ${setting('time_scale', other)}` : '';
      input.warn(
        'time-scale',
        `the stamps name a zone, but the file says ${facts.scale}. They are taken as ${taken}.${remedy}`,
      );
    }
    const ownDate = this.calendar.ownDate();
    if (ownDate) this.words.add(`this file begins on ${ownDate}`);
    if (facts.shiftS) this.words.add(`${facts.shiftS} s added, as the header says`);
    const counting = form ? `, from ${form.name}` : '';
    const zone = civil.used ? civil.explain(this.sawZone) + counting : `UTC${counting || ', as stamped'}`;
    return [zone, ...this.words].join('; ');
  }

  /** As `basis`, for a recording. `repeats` counts the rows that give a channel a further reading at one stamp. */
  interpretation(repeats: number): Pick<Interpretation, 'timeBasis' | 'stamp' | 'integrationS'> {
    const { form, facts } = this;
    if (form) this.coarse.check(form.name, form.unitS, repeats, this.input);
    return { timeBasis: this.basis(), stamp: facts.stamp, integrationS: facts.integrationS };
  }

  private refuse(reason: string, remedy: string): never {
    throw new InputError(reason, { file: this.input.path, line: this.line, remedy });
  }

  private refuseNumber(value: number): never {
    const { unknown = [], start } = this.facts;
    const unread = [...unknown, ...(start === undefined || this.calendar.start() ? [] : [`the start ${quote(start)}`])];
    return this.refuse(
      `the time ${value} is not clearly Unix time, MJD, JD or a spreadsheet's day${unread.length > 0 ? `, and ${unread[0]} is not understood` : ''}`,
      `If it is one, name the unit, as in ${setting('time_unit', 'mjd')}. For elapsed time add its start, as in ${setting('time_origin', '2000-04-04T01:00:00Z')} (LabVIEW's is 1904-01-01T00:00Z), and for the time of day its unit and ${setting('date', '2000-04-04')}`,
    );
  }

  private warnOfUnknown(unknown: string[] = []): void {
    if (unknown.length === 0) return;
    const remedy = 'If it bears on the stamps, give time_scale, time_zone, time_unit, time_origin or clock_offset_s.';
    this.input.warn(
      'time-word-unknown',
      `this is about time, and is not understood or not applied: ${unknown.slice(0, 5).join(', ')}. ${remedy}`,
    );
  }

  private settleForm(value: number, dayS?: number): NumberForm {
    const { calendar, facts } = this;
    this.firstNumber = value;
    // Beside a spreadsheet's date, the time is a part of a day.
    if (calendar.serialDates && value < 1) facts.unitS ??= DAY_S;
    const form = numberFormOf(value, facts, {
      dayS: dayS ?? calendar.firstDayS(),
      startS: calendar.start()?.timeOfDayS ?? NaN,
    });
    return form ?? this.refuseNumber(value);
  }

  /** Whether `clock_offset_s` is plainly meant as the step from the file's scale to UTC, which is then not made twice. */
  private settleScale(aheadS: number): boolean {
    const { clock_offset_s: offsetS = 0, time_scale } = this.input.options;
    const scale = String(this.facts.scale);
    const included = time_scale === undefined && Math.abs(offsetS + aheadS) < Math.abs(offsetS);
    if (!included) this.words.add(`the stamps are ${scale}, ${Number(aheadS.toFixed(3))} s ahead`);
    else
      this.input.warn(
        'time-scale',
        `clock_offset_s is taken to include the step from ${scale} to UTC. To add it to that step, give ${setting('time_scale', scale)}`,
      );
    return included;
  }

  /** Letters after a stamp's time are a scale, or a zone that only the options can settle. */
  private takeLetters(letters: string): boolean {
    const { scale, zone, local } = readClockPhrase(letters).facts;
    if (scale) this.facts.scale = this.input.options.time_scale ?? scale;
    else if (zone ?? local) Object.assign(this.facts, { zone, local });
    else if (/^[A-Z]{2,4}T$/.test(letters)) this.facts.zone = letters;
    else return false;
    this.uniform = isUniform(this.facts.scale);
    return true;
  }

  private fromTimeOfDay(seconds: number, dayS?: number): number {
    const { calendar, facts, input } = this;
    if (facts.scale && isSidereal(facts.scale)) {
      const longitudeDeg = facts.scale.startsWith('G') ? 0 : input.longitudeDeg;
      if (longitudeDeg === undefined)
        this.refuse("local sidereal time needs the site's longitude", 'Give the antenna.');
      this.sidereal ??= new SiderealClock(facts.scale, longitudeDeg);
      this.words.add(`the stamps are sidereal time (${facts.scale}), and only the date has that zone`);
      const midnightUnixS = this.civil.toUnixS(dayS ?? calendar.neededDayS(), this.line);
      return this.sidereal.toUnixS(seconds, midnightUnixS, dayS !== undefined);
    }
    const wallS = seconds + (dayS ?? calendar.runningDay(seconds));
    if (Number.isNaN(calendar.offsetS) || this.civil.zone()) return this.fromWallClock(wallS);
    this.words.add('the zone is that of the date');
    return this.fromInstant(wallS - calendar.offsetS);
  }

  private fromElapsed(seconds: number): number {
    const { facts, input } = this;
    if (Number.isNaN(this.originUnixS)) {
      const { wallS, offsetS } = this.calendar.origin();
      this.originUnixS =
        Number.isNaN(offsetS) && !this.uniform ? this.civil.toUnixS(wallS, this.line) : wallS - (offsetS || 0);
    }
    const readingS = this.originUnixS + seconds;
    if (!(readingS > 0 && readingS < LATEST_UNIX_S)) return NaN;
    if (this.uniform || !facts.leapSeconds) return this.fromInstant(readingS);
    const originAheadS = taiMinusUtcS(this.originUnixS);
    const leapsS = aheadOfUtcS('TAI', readingS + originAheadS) - originAheadS;
    if (leapsS !== 0 && !this.words.has(LEAPS_COUNTED)) {
      this.words.add(LEAPS_COUNTED);
      input.warn(
        'leap-seconds',
        `the seconds since the origin are taken to include ${leapsS} leap seconds, as the format has it. If the writer left them out, add ${setting('clock_offset_s', leapsS)}`,
      );
    }
    return this.fromInstant(readingS - leapsS);
  }
}
