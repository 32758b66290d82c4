// Which columns of a table hold its stamps, and how a row's stamp is read from them.
import type { ReaderInput } from '../reader';
import { TIME_REMEDY } from '../text/rows';
import { Clock } from '../time/clock';
import { readClockPhrase } from '../time/clock-phrase';
import { isSidereal } from '../time/scales';
import type { Heading } from '../column-names';
import type { ColumnName } from './column';
import type { Row, TableHead } from './table';

export interface StampColumns {
  /** The stamp or the time of day; or the hour, the minute and perhaps the second; or the two parts of a Julian date. */
  time: number[];
  /** None, the date, or the year, the month and the day. */
  date: number[];
}

const DATE_PARTS = [/^(year|yyyy|yr|год)$/i, /^(month|mon|mo|месяц)$/i, /^(day|dd|dy|день)$/i];
const TIME_PARTS = [/^(hour|hh|hr|час)$/i, /^(minute|min|mn|минута)$/i, /^(second|sec|ss|секунда)$/i];
/** astropy can write a Time as two columns whose sum is a Julian date. */
const JD_PARTS = [/(^|[._])jd1$/i, /(^|[._])jd2$/i];

function partsOf(columns: readonly ColumnName[], names: RegExp[], least = names.length): number[] {
  const found = names.map((name) => columns.findIndex((column) => name.test(column.name)));
  return found.slice(0, least).includes(-1) ? [] : found.filter((column) => column >= 0);
}

/** Loggers often write one instant in several ways. The lowest rank is the safest to read. */
function rankOf({ name }: ColumnName, { words, unusual }: Heading): number {
  const { scale, count, origin } = readClockPhrase(name).facts;
  if (count === 'elapsed' || origin !== undefined) return 4;
  if (isSidereal(scale)) return 3;
  return unusual ? 2 : words.some((word) => /^(utc|mjd|jd|unix)$/.test(word)) ? 0 : 1;
}

/** A column that the file types as a time, or else an index, which pandas leaves without a name. -1 if there is none. */
function indexColumnOf(columns: readonly ColumnName[]): number {
  const typed = columns.findIndex(({ time }) => time);
  return typed >= 0
    ? typed
    : columns
        .slice(0, 2)
        .findLastIndex(({ name }, i) => name === 'index' || (i === 0 && /^(unnamed: 0)?$/i.test(name)));
}

/** Gives the time to the safest column for it, and takes the role from the others. Two plain ones both keep it. */
export function withOneTime<Of extends Heading>(columns: readonly ColumnName[], headings: Of[]): Of[] {
  const ranks = headings.map((heading, i) => (heading.role === 'time' ? rankOf(columns[i], heading) : Infinity));
  const dated = headings.some(({ role }) => role === 'date');
  const [hour] = partsOf(columns, TIME_PARTS, 2);
  // Elapsed time gives way to a date, which may hold the whole stamp, and any rare name to hours and minutes.
  const best = ranks.reduce((least, rank) => Math.min(least, rank), hour !== undefined ? 1 : dated ? 3 : 4);
  const keeps = (i: number): boolean => ranks[i] === best && (best === 1 || ranks.indexOf(best) === i);
  const chosen = headings.map((heading, i) =>
    heading.role !== 'time' || keeps(i) ? heading : { ...heading, role: undefined },
  );
  if (chosen.some(({ role }) => role === 'time')) return chosen;
  const other = hour ?? (dated ? -1 : indexColumnOf(columns));
  return chosen.map((heading, i) => (i === other ? { ...heading, role: 'time' } : heading));
}

/** `time` and `date` are the columns with those roles, which may each be one part of several. */
export function stampColumnsOf(columns: readonly ColumnName[], time: number, date?: number): StampColumns {
  const whole = (parts: number[], column: number): number[] => (parts.includes(column) ? parts : [column]);
  const dateParts = partsOf(columns, DATE_PARTS);
  return {
    time: whole(
      [partsOf(columns, TIME_PARTS, 2), partsOf(columns, JD_PARTS)].find((parts) => parts.includes(time)) ?? [],
      time,
    ),
    date: date === time ? [] : date === undefined ? dateParts : whole(dateParts, date),
  };
}

export class StampReader {
  readonly clock: Clock;
  private readonly summed: boolean;

  constructor(
    input: ReaderInput,
    { columns, comments }: TableHead,
    private readonly at: StampColumns,
  ) {
    this.summed = at.time.length > 1 && JD_PARTS[0].test(columns[at.time[0]].name);
    const headings = [at.time, at.date].map((parts) =>
      parts.length === 1 || (this.summed && parts.length) ? columns[parts[0]] : '',
    );
    this.clock = new Clock(input, headings, comments);
  }

  read(row: Row): number {
    const { clock } = this;
    const { time, date } = this.at;
    clock.line = row.line();
    let dayS: number | undefined;
    if (date.length > 0) {
      dayS = date.length > 1 ? this.dayFromParts(row) : row.day(clock, date[0]);
      if (Number.isNaN(dayS)) row.refuse(date[date.length - 1], 'date', TIME_REMEDY);
    }
    const unixS = time.length > 1 ? this.timeFromParts(row, dayS) : row.time(clock, time[0], dayS);
    return Number.isFinite(unixS) ? unixS : row.refuse(time[0], 'time', TIME_REMEDY);
  }

  private dayFromParts(row: Row): number {
    const bytes = Buffer.from(this.at.date.map((column) => row.text(column).replace(/\.0+$/, '')).join('-'));
    return this.clock.dayOf(bytes, 0, bytes.length);
  }

  private timeFromParts(row: Row, dayS?: number): number {
    const parts = this.at.time.map((column) => row.number(column));
    return this.summed ? this.clock.fromNumber(parts[0] + parts[1]) : this.clock.fromText(parts.join(':'), dayS);
  }
}
