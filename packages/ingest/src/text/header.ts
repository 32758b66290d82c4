import { isCondition, isUnit, readHeading } from '../column-names';
import { type ColumnName, headingsOf } from '../layout';
import type { IngestOptions } from '../options';
import { namedPowers } from '../receiver-columns';
import { Cells } from './cells';

const DELIMITERS = ['\t', ';', ',', '|', ' '];
export const COMMENT = /^\s*"?(#|%|\/\/|!)/;

export interface Header {
  columns: ColumnName[];
  delimiter: string;
  /** The column of times, or -1 if none is known. */
  time: number;
  /** How many columns have a known role. */
  known: number;
  line: number;
  commented: boolean;
}

function splitText(text: string, delimiter: string): string[] {
  const bytes = Buffer.from(text);
  return new Cells(delimiter).split({ bytes, start: 0, end: bytes.length }).texts();
}

/** Between spaces, a unit belongs to the name before it. */
function joinUnits(names: string[]): string[] {
  const joined: string[] = [];
  for (const name of names) {
    if (joined.length > 0 && /^([([]|([kmg]?hz|[кмг]?гц|db.?|дб)$)/i.test(name))
      joined[joined.length - 1] += ` ${name}`;
    else joined.push(name);
  }
  return joined;
}

/** A line taken as a header, with the delimiter that makes most sense of it. */
export function asHeader(text: string, line: number, options: IngestOptions): Header {
  const bare = text.replace(/^\s*(#+|%+|\/\/|!)\s*(columns?:)?/i, '');
  const readings = DELIMITERS.filter((delimiter) => delimiter === ' ' || bare.includes(delimiter)).map((delimiter) => {
    const names = splitText(bare, delimiter);
    const columns = (delimiter === ' ' ? joinUnits(names) : names).map((name) => ({ name }));
    const headings = headingsOf(columns, options);
    const time = headings.findIndex(({ role }) => role === 'time' || role === 'date');
    // A title may well speak of a date and a receiver, so the conditions do not make a line a header.
    const plain = headings.filter(({ role, channel }) => (role ? !isCondition(role) : channel)).length;
    const known =
      plain +
      Math.sign(
        namedPowers(
          columns.map(({ name }) => name),
          headings,
        ).length,
      );
    return { columns, delimiter, time, known, line, commented: bare !== text };
  });
  // Spaces and commas also stand inside names, so an earlier delimiter wins whenever it yields a header.
  return readings.find(isHeader) ?? readings[0];
}

export const isHeader = ({ time, known }: Header): boolean => time >= 0 && known >= 2;

/** The header with the units that a line beneath it gives, or undefined if the line is not one of units. */
export function withUnits(header: Header, text: string): Header | undefined {
  const units = splitText(text.replace(COMMENT, ''), header.delimiter);
  if (units.length !== header.columns.length || units.some((unit) => /^[-+]?\d/.test(unit))) return undefined;
  if (!units.some(isUnit) || units.some((unit) => readHeading(unit).role && !isUnit(unit))) return undefined;
  return { ...header, columns: header.columns.map(({ name }, i) => ({ name, unit: units[i] })) };
}
