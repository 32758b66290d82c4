import { basename } from 'node:path';
import { setting } from '../options';
import { quote, type ReaderInput } from '../reader';
import { parseNumber } from '../text/parse-number';
import type { ClockFacts } from './clock-facts';
import { epochOf, secondsSince1970 } from './counts';
import { Stamp } from './stamp';
import { DAY_S, type Zone } from './zone';

/** Zones are whole quarters of an hour from UTC, and nearly all are at most 13 hours ahead. */
const QUARTER_HOUR_S = 900;
const MOST_AHEAD_S = 13 * 3600;
/** A stopwatch shows less than this at its first row. */
const FIRST_READING_S = 60;

const withDashes = (date: string): string => date.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
const midnightOf = (wallS: number): number => DAY_S * Math.floor(wallS / DAY_S);

/** The dates of a table's stamps: their own, those of a date column, or one that runs on from the first row's. */
export class Calendar {
  /** The offset that came with the date in hand, or NaN. */
  offsetS = NaN;
  /** Whether any stamp was written as a date or a time. */
  used = false;
  /** Whether the date column counts days as a spreadsheet does. */
  serialDates = false;
  private readonly stamp = new Stamp();
  private order: ClockFacts['order'];
  private lastWallS = NaN;
  private firstS?: number;
  private elapsed?: boolean;

  constructor(
    private readonly input: ReaderInput,
    private readonly facts: ClockFacts,
    private readonly refuse: (reason: string, remedy: string) => never,
  ) {
    this.order = facts.order;
  }

  /** Forgets the running day, once the facts state a new start. */
  restart(): void {
    if (this.givenDate() === undefined) [this.lastWallS, this.firstS] = [NaN, undefined];
  }

  /** The midnight of a row's stamp, or undefined if it has no date. */
  dayOf(stamp: Stamp): number | undefined {
    this.used = true;
    return stamp.eitherOrder || !Number.isNaN(stamp.dayS) ? this.inOrder(stamp) : undefined;
  }

  /** The midnight of a date cell: a written date, 20250310, an MJD or a spreadsheet's day. */
  dayIn(bytes: Buffer, start: number, end: number): number {
    const { stamp } = this;
    if (stamp.read(bytes, start, end)) {
      this.offsetS = stamp.offsetS;
      return this.inOrder(stamp);
    }
    const value = parseNumber(bytes, start, end);
    if (!Number.isInteger(value)) return NaN;
    if (stamp.readText(withDashes(String(value)))) return stamp.dayS;
    const epoch = value < DAY_S ? epochOf(value, { unitS: DAY_S }) : undefined;
    this.serialDates ||= epoch?.count === 'spreadsheet';
    return epoch ? secondsSince1970(epoch, value) : NaN;
  }

  dayOfInstant(unixS: number, zone?: Zone): number {
    if (unixS % DAY_S === 0 || !(unixS > 0 && unixS < 1e10)) return unixS % DAY_S === 0 ? unixS : NaN;
    const dayS = midnightOf(unixS + MOST_AHEAD_S);
    if (zone) {
      const own = [dayS, dayS - DAY_S, dayS + DAY_S].find((day) => zone.offsetsS(day).includes(day - unixS));
      if (own !== undefined) return own;
    }
    if (unixS % QUARTER_HOUR_S !== 0) {
      this.refuse(
        'the date column holds instants that are not midnight',
        `If they are the stamps, name that column with ${setting('columns.time', 'NAME')}`,
      );
    }
    this.offsetS = dayS - unixS;
    return dayS;
  }

  /** The date of this file's first row, where it is not that of the step's other files. */
  ownDate(): string | undefined {
    return this.input.options.per_file?.[basename(this.input.path)]?.date;
  }

  /** When the comments say that the recording began. */
  start(): Stamp | undefined {
    return [this.facts.start, this.facts.date]
      .map((text) => this.parse(text))
      .find((stamp) => stamp && stamp.timeOfDayS >= 0);
  }

  /** The midnight of the first row, from the options or the comments, or NaN. */
  firstDayS(): number {
    if (this.firstS !== undefined) return this.firstS;
    const given = this.givenDate();
    if (given !== undefined) return (this.firstS = Date.parse(given) / 1000);
    const dated = [this.facts.start, this.facts.date]
      .map((text) => this.parse(text))
      .find((stamp) => stamp && (stamp.eitherOrder || !Number.isNaN(stamp.dayS)));
    // A date that could be read two ways is refused only if it is needed.
    if (
      !dated ||
      (dated.eitherOrder && !this.order && dated.dayS + dated.monthFirstDayS > 0 && dated.dayS !== dated.monthFirstDayS)
    )
      return NaN;
    return (this.firstS = this.inOrder(dated));
  }

  neededDayS(): number {
    const dayS = this.firstDayS();
    if (!Number.isNaN(dayS)) return dayS;
    const written = this.facts.date ?? this.facts.start;
    const more = written === undefined ? '' : `, and ${quote(written)} is not clearly one`;
    return this.refuse(
      `the stamps have no date${more}`,
      `Give that of the first row, as in ${setting('date', '2000-04-04')}`,
    );
  }

  /** What elapsed time counts from. The offset is NaN if the origin names no zone. */
  origin(): { wallS: number; offsetS: number } {
    const { origin, start } = this.facts;
    if (typeof origin === 'number') return { wallS: origin, offsetS: 0 };
    const stamp = origin === undefined ? this.start() : this.parse(origin);
    const written = origin ?? start;
    if (!stamp || stamp.letters !== undefined) {
      this.refuse(
        written === undefined
          ? 'the times are elapsed, and the file does not say since when'
          : `the start ${quote(written)} is not clearly a date and time`,
        `Give it, as in ${setting('time_origin', '2000-04-04T01:00:00Z')}`,
      );
    }
    const dayS = stamp.eitherOrder || !Number.isNaN(stamp.dayS) ? this.inOrder(stamp) : this.neededDayS();
    return { wallS: dayS + (stamp.timeOfDayS || 0), offsetS: stamp.offsetS };
  }

  /** Whether stamps such as 00:00:10 are a stopwatch's. The first decides. */
  isElapsed(seconds: number): boolean {
    const { count, origin } = this.facts;
    return (this.elapsed ??=
      count === 'elapsed' ||
      origin !== undefined ||
      (count === undefined &&
        seconds < FIRST_READING_S &&
        Math.abs((this.start()?.timeOfDayS ?? 0) - DAY_S / 2) < DAY_S / 2 - QUARTER_HOUR_S));
  }

  /** The day that puts a time of day from 6 hours before the previous row to 12 hours after it. */
  runningDay(timeOfDayS: number): number {
    const firstDayS = this.neededDayS();
    let dayS = Math.round((this.lastWallS - timeOfDayS) / DAY_S) * DAY_S;
    if (Number.isNaN(dayS)) {
      // The first row may come just after the midnight that follows a stated start.
      const start = this.givenDate() === undefined ? this.start() : undefined;
      dayS = firstDayS + (start && start.timeOfDayS - timeOfDayS > DAY_S - QUARTER_HOUR_S ? DAY_S : 0);
    }
    if (dayS < firstDayS || dayS + timeOfDayS < this.lastWallS - DAY_S / 4) {
      this.refuse('the time of day jumps too far to tell its date', 'Put the rows in order, or add a date column.');
    }
    this.lastWallS = dayS + timeOfDayS;
    return dayS;
  }

  private givenDate(): string | undefined {
    return this.ownDate() ?? this.input.options.date;
  }

  private parse(text = ''): Stamp | undefined {
    const stamp = new Stamp();
    // CF lets a bare date have a zone.
    return stamp.readText(withDashes(text).replace(/^([\d-]+) ?(UTC|Z)$/, '$1 00:00Z')) ? stamp : undefined;
  }

  private inOrder({ dayS, monthFirstDayS, eitherOrder }: Stamp): number {
    if (!eitherOrder || dayS === monthFirstDayS) return dayS;
    this.order ??= Number.isNaN(dayS) ? 'month-first' : Number.isNaN(monthFirstDayS) ? 'day-first' : undefined;
    if (this.order) return this.order === 'day-first' ? dayS : monthFirstDayS;
    const remedy = `Add ${setting('date_order', 'day-first')} or ${setting('date_order', 'month-first')}`;
    return this.refuse('the date could be day first or month first', remedy);
  }
}
