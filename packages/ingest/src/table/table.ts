// One view of a table, whether it is text or typed. Recordings, weather files and directions are each a `TableKind`.
import type { Clock } from '../time/clock';
import type { ColumnName } from './column';

export interface TableHead {
  columns: readonly ColumnName[];
  /** The titles and comments above the rows, or a typed file's metadata as `key: value`. */
  comments: readonly string[];
  /** For text: where the header is, and its lines as they were written. */
  text?: { line: number; delimiter: string; header: string; units?: string };
}

/** The row in hand. One object serves every row. */
export interface Row {
  /** Empty for an empty cell. */
  text(column: number): string;
  /** NaN for a cell that holds no number. */
  number(column: number): number;
  /** NaN only where the cell says that there was no reading. Any other text is refused as not a valid `what`. */
  reading(column: number, what: string): number;
  /** A reading that may pass 1000, so that its marks may be thousands separators. */
  magnitude(column: number, what: string): number;
  /** For `time`. NaN if the cell is no date. */
  day(clock: Clock, column: number): number;
  /** Unix seconds, or NaN if the cell is no time. */
  time(clock: Clock, column: number, dayS?: number): number;
  /** The line, where the file has lines. */
  line(): number | undefined;
  /** The whole row as it was written, where the file has lines. */
  written(): string | undefined;
  refuse(column: number, what: string, remedy: string): never;
}

/** Takes the rows of one file. It must keep nothing of a row that it refuses. */
export interface RowSink {
  /** The column that tells a row from a line of text. */
  key: number;
  /** The column of stamps, if blanks may stand inside them. */
  stamp?: number;
  /** The columns without which a row is of no use. */
  needed: number[];
  /** Those that it must have, though a cell may be empty. */
  readings: number[];
  /** Those that it may lack. */
  spare?: number[];
  read(row: Row): void;
  /** Whether the very last cell of a file is only the beginning of a word. Undefined for a column of numbers. */
  isCutWord?(column: number, text: string): boolean | undefined;
  /** A comment among the rows. */
  comment?(text: string): void;
  /** A further typed table with the same columns, which may have a clock of its own. */
  nextTable?(head: TableHead): void;
}

export interface TableKind<Sink extends RowSink = RowSink> {
  /** A header, for messages. */
  example: string;
  /** Whether a logger writes it, so that a row may be torn, the last one cut, and messages stand among them. */
  logged: boolean;
  /** The key column if these are a header of this kind, or -1; and how many quantities they name. */
  judge(columns: readonly ColumnName[]): { key: number; known: number };
  /** Names for the columns of a file with no header, from its first row. Undefined if that is no row of this kind. */
  guess?(cells: readonly string[]): ColumnName[] | undefined;
  /** Refuses a header that lacks something. */
  open(head: TableHead): Sink;
}
