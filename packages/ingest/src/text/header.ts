import { isUnit, readHeading } from '../column-names';
import type { ColumnName } from '../table/column';
import type { TableKind } from '../table/table';
import { readClockPhrase } from '../time/clock-phrase';
import { Stamp } from '../time/stamp';
import { Cells } from './cells';

const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** A spreadsheet's error, such as #VALUE!, is a cell. */
export const COMMENT = /^\s*"?(#(?!N\/A\b|[A-Z/0]+[!?])|%|\/\/|!)/;
const AFTER_A_NAME = /^([([]|([kmg]?hz|[кмг]?гц|db.?|дб|deg|degrees|rad)$)/i;

export interface Header {
  columns: ColumnName[];
  delimiter: string;
  /** The column that tells a row from a line of text, or -1 if this is no header. */
  key: number;
  /** How many quantities it names. */
  known: number;
  line: number;
  commented: boolean;
  /** As written. */
  text: string;
  units?: string;
}

/** Whether a cell begins as a number or a stamp does, and as no name does. */
export const holdsValue = (cell = ''): boolean =>
  /^[-+]?[.,]?\d/.test(cell) || (/\d:\d\d/.test(cell) && new Stamp().readText(cell));

const delimitersIn = (text: string): string[] =>
  DELIMITERS.filter((delimiter) => delimiter === ' ' || text.includes(delimiter));

/** Between spaces, a unit belongs to the name before it, and so does all that stands in its brackets. */
function joinUnits(names: string[]): string[] {
  const joined: string[] = [];
  for (const name of names) {
    const last = joined.at(-1);
    if (last !== undefined && (AFTER_A_NAME.test(name) || /[([][^)\]]*$/.test(last.slice(-80))))
      joined[joined.length - 1] += ` ${name}`;
    else joined.push(name);
  }
  return joined;
}

/** A line taken as a header, with the delimiter that makes most sense of it. */
export function asHeader(text: string, line: number, kind: Pick<TableKind, 'judge'>): Header {
  const bare = text.replace(/^\s*(#+|%+|\/\/|!)\s*(columns?:)?/i, '');
  const commented = bare !== text;
  const readings = delimitersIn(bare).map((delimiter): Header => {
    const names = new Cells(delimiter).splitText(bare);
    const columns = (delimiter === ' ' ? joinUnits(names) : names).map((name) => ({ name }));
    // A comment of the form `key: value` states a fact, whatever its words.
    const states = commented && /^[\p{L} _]+[:=]\s/u.test(bare.trim());
    return { columns, delimiter, ...(states ? { key: -1, known: 0 } : kind.judge(columns)), line, commented, text };
  });
  // Spaces and commas also stand inside names, so an earlier delimiter wins whenever it yields a header.
  return readings.find(isHeader) ?? readings[0];
}

export const isHeader = ({ key, known }: Header): boolean => key >= 0 && known >= 2;

/** The header that a file lacks, if this line is a row of the kind. */
export function asHeaderless(text: string, line: number, kind: TableKind): Header | undefined {
  for (const delimiter of delimitersIn(text)) {
    const columns = kind.guess?.(new Cells(delimiter).splitText(text));
    if (columns) return { columns, delimiter, ...kind.judge(columns), line, commented: false, text: '' };
  }
  return undefined;
}

/**
 * The header with the units that a line beneath it gives, or undefined if the line is not one of units.
 * With `anyWords`, no unit need be a known one.
 */
export function withUnits(header: Header, text: string, anyWords = false): Header | undefined {
  const units = new Cells(header.delimiter).splitText(text.replace(COMMENT, ''));
  const isValue = (unit: string): boolean => holdsValue(unit) && !isUnit(unit);
  if (units.length !== header.columns.length || header.units !== undefined || units.some(isValue)) return undefined;
  const isName = (unit: string): boolean => {
    const { facts } = readClockPhrase(unit);
    return (
      readHeading(unit).role !== undefined &&
      !isUnit(unit) &&
      !(facts.scale ?? facts.zone ?? facts.unitS ?? facts.count)
    );
  };
  const loose = anyWords && header.delimiter !== ' ' && !COMMENT.test(text) && /\p{L}/u.test(text);
  if (!loose && (!units.some(isUnit) || units.some(isName))) return undefined;
  return { ...header, units: text, columns: header.columns.map((column, i) => ({ ...column, unit: units[i] })) };
}
