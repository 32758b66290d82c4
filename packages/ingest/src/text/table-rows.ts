import { InputError } from '@driftbeam/core';
import type { ReaderInput } from '../reader';
import type { RowSink, TableKind } from '../table/table';
import { Stamp } from '../time/stamp';
import { Cells } from './cells';
import { decode } from './encoding';
import { asHeader, COMMENT, type Header, isHeader } from './header';
import { RowEndings, warnOfCut } from './last-line';
import type { Line } from './lines';
import { TextRow } from './text-row';
import { RowFault, TornRows } from './torn-rows';

const MAX_LINES_IN_CELL = 20;
/** As in `Mon Mar 10 07:21:09 UTC 2025`. */
const MAX_WORDS_IN_STAMP = 6;
const [HASH, PERCENT] = Buffer.from('#%');
const LINE_FEED = Buffer.from('\n');

/** Finds the rows among the lines under a header, and hands the whole ones to a sink. */
export class TableRows {
  private readonly cells: Cells;
  private readonly row: TextRow;
  private readonly lastUsed: number;
  private readonly endings = new RowEndings();
  private readonly torn: TornRows;
  private readonly skipped = { lines: 0, first: 0 };
  private unclosed?: { parts: Buffer[]; line: number };
  private measured = false;

  /** `preamble` holds the lines above the data, which a logger writes again when it restarts. */
  constructor(
    private readonly header: Header,
    private readonly preamble: ReadonlySet<string>,
    private readonly input: ReaderInput,
    private readonly kind: TableKind,
    private readonly sink: RowSink,
  ) {
    this.lastUsed = [...sink.needed, ...sink.readings].reduce((last, column) => Math.max(last, column));
    this.cells = new Cells(header.delimiter, input.options.encoding);
    this.cells.stampCell = sink.stamp ?? -1;
    this.row = new TextRow(this.cells, input.path);
    this.torn = new TornRows(input);
  }

  read(line: Line): void {
    if (this.kind.logged) this.torn.guard(line, this.take);
    else this.take(line);
  }

  finish(): void {
    const { skipped, input } = this;
    if (this.unclosed) this.refuseQuote();
    this.torn.finish();
    this.row.groups.check(input.path);
    if (skipped.lines > 0)
      input.warn('text-lines', `lines of text are not read: ${skipped.lines}, from line ${skipped.first} on.`);
  }

  /** Says whether the line ended a row. */
  private readonly take = (line: Line): boolean => {
    const { cells, sink } = this;
    this.row.lineNumber = this.unclosed?.line ?? line.number;
    if (!this.measured) this.measureStamp(line);
    cells.split(this.unclosed ? this.continued(line, this.unclosed.parts) : line);
    const first = cells.bytes[cells.starts[0]];
    const isData = cells.startsWithDigit(sink.key) && first !== HASH && first !== PERCENT;
    if (!isData && !this.unclosed && this.passesOver(line)) return false;
    const whole = line.ended || !this.kind.logged;
    if (cells.open && whole) {
      this.unclosed ??= { parts: [line.bytes.subarray(line.start, line.end)], line: line.number };
      return false;
    }
    this.unclosed = undefined;
    if (!whole && (cells.open || cells.count <= this.lastUsed)) {
      warnOfCut(this.input, line.number, 'line');
      return false;
    }
    this.checkCount();
    if (!whole && !this.mendEnding()) return false;
    sink.read(this.row);
    this.endings.keep(cells);
    return true;
  };

  /** Between blanks, a stamp may take several cells. The first row shows how many. */
  private measureStamp(line: Line): void {
    const { cells, header, sink } = this;
    this.measured = true;
    if (header.delimiter !== ' ' || sink.stamp === undefined) return;
    const words = new Cells(' ').split(line).texts();
    const span = words.length - header.columns.length + 1;
    if (
      span < 2 ||
      span > MAX_WORDS_IN_STAMP ||
      !new Stamp().readText(words.slice(sink.stamp, sink.stamp + span).join(' '))
    )
      return;
    cells.stampSpan = span;
  }

  private refuse(reason: string, remedy: string, line = this.row.lineNumber): never {
    throw new InputError(reason, { file: this.input.path, line, remedy });
  }

  private refuseQuote(): never {
    return this.refuse('a quoted cell is opened and not closed', 'Mend or remove the line.', this.unclosed?.line);
  }

  /** A quoted note may run over several lines. */
  private continued(line: Line, parts: Buffer[]): Pick<Line, 'bytes' | 'start' | 'end'> {
    if (parts.push(LINE_FEED, line.bytes.subarray(line.start, line.end)) > 2 * MAX_LINES_IN_CELL) this.refuseQuote();
    const bytes = Buffer.concat(parts);
    return { bytes, start: 0, end: bytes.length };
  }

  /** Whether a line whose key cell begins with no digit is a comment, an empty row, the header again or mere text. */
  private passesOver({ bytes, start, end, number }: Line): boolean {
    const { cells, sink, header, kind } = this;
    const text = decode(bytes.subarray(start, end), this.input.options.encoding);
    if (this.preamble.has(text.trim()) || /^[\s,;|"=_-]*$/.test(text)) return true;
    // A list that a person made may number its rows #1, #2.
    const listed =
      !kind.logged &&
      cells.count === header.columns.length &&
      sink.readings.every((cell) => !Number.isNaN(this.row.number(cell)));
    const commented = COMMENT.test(text) && !listed;
    const holdsNumber = (cell: number): boolean => /^[-+]?[.,]?\d/.test(this.row.text(cell));
    const numbered =
      !commented &&
      (cells.open && !kind.logged ? true : cells.count > this.lastUsed && sink.readings.some(holdsNumber));
    if (numbered && (/\d/.test(this.row.text(sink.key)) || cells.open)) return false;
    const other = asHeader(text, number, kind);
    if (isHeader(other) && other.delimiter === header.delimiter && (!commented || header.commented)) {
      const names = ({ columns }: Header): string => columns.map(({ name }) => name.toLowerCase()).join();
      if (names(other) === names(header)) return true;
      if (!commented || other.columns.length === header.columns.length)
        this.refuse(`this header differs from the one in line ${header.line}`, 'Split the file here.');
    }
    if (numbered || (!commented && !kind.logged)) return false;
    sink.comment?.(text);
    if (commented) return true;
    this.skipped.lines++;
    this.skipped.first ||= number;
    return true;
  }

  private checkCount(): void {
    const { count, starts, ends } = this.cells;
    const { columns, delimiter } = this.header;
    const wanted = columns.length;
    let filled = count;
    while (filled > wanted && starts[filled - 1] === ends[filled - 1]) filled--;
    // Between spaces an empty cell leaves no trace, so a short row could have lost any of them.
    const mayBeShort = this.kind.logged && delimiter !== ' ';
    if (
      this.kind.logged
        ? filled === wanted || (filled < wanted && filled > this.lastUsed && mayBeShort)
        : count === wanted
    )
      return;
    const remedy = 'Mend or remove the line. Between commas, a number with a decimal comma needs quotes.';
    throw new RowFault(`the header has ${wanted} cells and this row has ${count}`, {
      file: this.input.path,
      line: this.row.lineNumber,
      remedy,
    });
  }

  /** Empties the file's last cell if it was cut short. False if the row is of no use without it. */
  private mendEnding(): boolean {
    const { cells, sink } = this;
    const last = cells.count - 1;
    const used = last === this.lastUsed;
    if (!used && !sink.spare?.includes(last)) return true;
    if (!(sink.isCutWord?.(last, cells.text(last)) ?? this.endings.looksCut(cells))) return true;
    const needed = sink.needed.includes(last);
    if (used) warnOfCut(this.input, this.row.lineNumber, needed ? 'line' : 'value');
    cells.ends[last] = cells.starts[last];
    return !needed;
  }
}
