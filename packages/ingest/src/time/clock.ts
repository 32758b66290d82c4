import { InputError } from '@driftbeam/core';
import { type IngestOptions, setting } from '../options';
import type { ReaderInput } from '../reader';
import { parseNumber } from '../text/parse-number';
import { Stamp } from './stamp';
import { DAY_S, formatOffset, type Zone, zoneOf } from './zone';

type TimeUnit = NonNullable<IngestOptions['time_unit']>;

/** `from` and `to` are the values by which an unlabelled column is known. Below MJD 50000 lie spreadsheet dates. */
const UNITS: Record<TimeUnit, { name: string; from: number; to: number; toUnixS(value: number): number }> = {
  mjd: { name: 'MJD', from: 5e4, to: 8e4, toUnixS: (days) => (days - 40_587) * DAY_S },
  jd: { name: 'JD', from: 2.43e6, to: 2.48e6, toUnixS: (days) => (days - 2_440_587.5) * DAY_S },
  s: { name: 'Unix seconds', from: 1e8, to: 5e9, toUnixS: (value) => value },
  ms: { name: 'Unix milliseconds', from: 1e11, to: 5e12, toUnixS: (value) => value / 1e3 },
  us: { name: 'Unix microseconds', from: 1e14, to: 5e15, toUnixS: (value) => value / 1e6 },
  ns: { name: 'Unix nanoseconds', from: 1e17, to: 5e18, toUnixS: (value) => value / 1e9 },
};
const UNIT_NAMES = Object.keys(UNITS) as TimeUnit[];
/** Seconds of the day look like MJD, but for how fast they run. */
const MAX_UNLABELLED_MJD_SPAN = 60;
const LATEST_UNIX_S = 7.3e9;

/** Turns the stamps of one file into Unix seconds, and says how it took them. Each method gives NaN for a non-time. */
export class Clock {
  /** The line being read, for messages. */
  line?: number;
  private readonly zone?: Zone;
  private readonly namedUnit?: TimeUnit;
  private readonly stamp = new Stamp();
  private unit?: TimeUnit;
  private firstNumber = NaN;
  private order: IngestOptions['date_order'];
  private lastWallS = NaN;
  private sawWallClock = false;
  private sawZone = false;

  /** `timeWords` is the time column's heading, from the layout. */
  constructor(
    private readonly input: ReaderInput,
    private readonly timeWords: readonly string[] = [],
  ) {
    const { time_zone, time_unit, date_order } = input.options;
    const zone = time_zone ?? timeWords.find((word) => /^(utc|gmt$|ut$)/.test(word))?.replace(/^ut$/, 'utc');
    this.zone = zone === undefined ? undefined : zoneOf(zone);
    this.unit = this.namedUnit = time_unit ?? UNIT_NAMES.find((unit) => timeWords.includes(unit));
    this.order = date_order;
  }

  /** Unix time in any unit, MJD or JD. */
  fromNumber(value: number): number {
    if (!Number.isFinite(value)) return NaN;
    if (Number.isNaN(this.firstNumber)) {
      this.firstNumber = value;
      this.unit ??= UNIT_NAMES.find((unit) => value >= UNITS[unit].from && value < UNITS[unit].to);
    }
    const runs = !this.namedUnit && this.unit === 'mjd' && Math.abs(value - this.firstNumber) > MAX_UNLABELLED_MJD_SPAN;
    const unixS = this.unit && !runs ? UNITS[this.unit].toUnixS(value) : NaN;
    if (unixS >= UNITS.s.from && unixS < LATEST_UNIX_S) return unixS;
    return this.refuse(
      `the time ${value} is not clearly Unix time, MJD or JD`,
      `If it is one, name the unit (${UNIT_NAMES.join(', ')}), as in ${setting('time_unit', 'mjd')}. Elapsed time cannot place a source.`,
    );
  }

  /** A time with no zone, as seconds since 1970 on its own clock. */
  fromWallClock(wallS: number): number {
    this.sawWallClock = true;
    if (!(Math.abs(wallS) < LATEST_UNIX_S)) return NaN;
    if (!this.zone) return wallS;
    const offsets = this.zone.offsetsS(wallS);
    if (offsets.length === 1) return wallS - offsets[0];
    const offset = formatOffset(this.zone.offsetsS(wallS - DAY_S)[0] ?? 0);
    return this.refuse(
      `the clocks of ${this.zone.name} ${offsets.length ? 'repeat' : 'skip'} ${new Date(wallS * 1000).toISOString().slice(0, 19)}`,
      `Give the offset that the recorder kept, as in ${setting('time_zone', offset)}. If it changed, split the file there.`,
    );
  }

  /** A stamp in any written form, with the text of the date column if there is one. */
  fromText(text: string, date?: string): number {
    const bytes = Buffer.from(text.trim());
    const dateBytes = Buffer.from(date?.trim() ?? '');
    const dayS = date === undefined ? undefined : this.dayOf(dateBytes, 0, dateBytes.length);
    return this.fromBytes(bytes, 0, bytes.length, dayS);
  }

  /** The midnight of a date cell, for `fromBytes`. */
  dayOf(bytes: Buffer, start: number, end: number): number {
    return this.stamp.read(bytes, start, end) ? this.dayInOrder() : NaN;
  }

  fromBytes(bytes: Buffer, start: number, end: number, dateS?: number): number {
    const { stamp } = this;
    if (!stamp.read(bytes, start, end)) return this.fromNumber(parseNumber(bytes, start, end));
    const dated = stamp.eitherOrder || !Number.isNaN(stamp.dayS);
    const wallS = stamp.timeOfDayS + (dated ? this.dayInOrder() : (dateS ?? this.runningDay(stamp.timeOfDayS)));
    if (Number.isNaN(stamp.offsetS)) return this.fromWallClock(wallS);
    this.sawZone = true;
    return wallS - stamp.offsetS;
  }

  /** How the stamps were taken, in words. Call it once, after the last row: it also warns of what looks amiss. */
  basis(): string {
    const { input, zone } = this;
    if (!this.sawWallClock) {
      if (input.options.time_zone !== undefined) {
        const remedy = `To move them, give seconds to add, as in ${setting('clock_offset_s', -3600)}`;
        input.warn('time-zone-unused', `time_zone is not used, as the stamps fix their own zone. ${remedy}`);
      }
      return this.sawZone || !this.unit ? 'UTC, as stamped' : `UTC, from ${UNITS[this.unit].name}`;
    }
    if (zone) return `${zone.name}, as ${input.options.time_zone === undefined ? 'the header says' : 'given'}`;
    if (this.sawZone || this.timeWords.some((word) => /^(local|msk|мск|lt)$/.test(word))) {
      const remedy = `Name their zone, as in ${setting('time_zone', '+08:00')}`;
      input.warn('time-zone-assumed', `stamps that may be local time are taken as UTC. ${remedy}`);
    }
    return 'UTC assumed, as the stamps name no zone';
  }

  private refuse(reason: string, remedy: string): never {
    throw new InputError(reason, { file: this.input.path, line: this.line, remedy });
  }

  private dayInOrder(): number {
    const { dayS, monthFirstDayS, eitherOrder } = this.stamp;
    if (!eitherOrder || dayS === monthFirstDayS) return dayS;
    this.order ??= Number.isNaN(dayS) ? 'month-first' : Number.isNaN(monthFirstDayS) ? 'day-first' : undefined;
    if (this.order) return this.order === 'day-first' ? dayS : monthFirstDayS;
    const remedy = `Add ${setting('date_order', 'day-first')} or ${setting('date_order', 'month-first')}`;
    return this.refuse('the date could be day first or month first', remedy);
  }

  /** The day that puts a time of day from 6 hours before the previous row to 12 hours after it. */
  private runningDay(timeOfDayS: number): number {
    const { date } = this.input.options;
    if (!date)
      this.refuse('the stamps have no date', `Give that of the first row, as in ${setting('date', '2000-04-04')}`);
    const firstDayS = Date.parse(date) / 1000;
    const dayS = Number.isNaN(this.lastWallS) ? firstDayS : Math.round((this.lastWallS - timeOfDayS) / DAY_S) * DAY_S;
    if (dayS < firstDayS || dayS + timeOfDayS < this.lastWallS - DAY_S / 4) {
      this.refuse('the time of day jumps too far to tell its date', 'Put the rows in order, or add a date column.');
    }
    this.lastWallS = dayS + timeOfDayS;
    return dayS;
  }
}
