import { InputError } from '@driftbeam/core';
import type { ReaderInput } from '../reader';
import { readAstropyHeader } from '../table/astropy-header';
import type { RowSink, TableKind } from '../table/table';
import { Cells } from './cells';
import { decode } from './encoding';
import { asHeader, asHeaderless, COMMENT, type Header, holdsValue, isHeader, withUnits } from './header';
import { Line } from './lines';
import { TableRows } from './table-rows';

const MAX_PREAMBLE_LINES = 1000;
const MAX_PREAMBLE_BYTES = 4 << 20;
/** One line of numbers above a header is a title. So many in a row are the data. */
const HEADERLESS_ROWS = 3;
const ECSV_MARK = /^# %ECSV /;

/** A table of text: finds its header among the titles and comments, and then reads its rows. */
export class TextTable<Sink extends RowSink> {
  /** The lines above the rows, trimmed. */
  readonly preamble = new Set<string>();
  /** The line that is so far the likeliest header. */
  header?: Header;
  rows?: TableRows;
  private sink?: Sink;
  private readonly above: Header[] = [];
  private bytesAbove = 0;
  private bare: { header: Header; line: Line }[] = [];
  private comments?: string[];

  constructor(
    private readonly input: ReaderInput,
    private readonly kind: TableKind<Sink>,
  ) {}

  get lastLineAbove(): number {
    return Math.max(this.above.at(-1)?.line ?? 0, this.header?.text ? this.header.line : 0);
  }

  read(line: Line): void {
    if (this.rows) return this.rows.read(line);
    const { header, kind } = this;
    const text = decode(line.bytes.subarray(line.start, line.end), this.input.options.encoding).replaceAll('\0', '');
    const reading = asHeader(text, line.number, kind);
    if (!reading.commented && !this.comments && ECSV_MARK.test(this.above[0]?.text ?? ''))
      return this.takeEcsv(reading);
    // A row with a cell such as `UTC` among its numbers looks like the header of a wide table.
    const mayBeRow =
      header &&
      [header.delimiter, ' '].includes(reading.delimiter) &&
      new Cells(header.delimiter)
        .splitText(text)
        .some((cell, i) => (i === 0 || (i === header.key && /:/.test(cell))) && holdsValue(cell));
    // A later header displaces a title that looked like one, but a comment displaces only a comment.
    const displaces = isHeader(reading) && !mayBeRow && (!reading.commented || (header?.commented ?? true));
    const united = header && withUnits(header, text, !isHeader(reading) && this.above.at(-1)?.line === header.line);
    if (united) this.header = united;
    else if (header && !displaces && this.isRowOf(header, line, text))
      return this.begin(this.fittest(header, line), [line]);
    else if (!header && this.isBareRow(line, text)) return;
    else if (displaces) this.header = reading;
    this.above.push(reading);
    this.preamble.add(text.trim());
    this.bytesAbove += line.end - line.start;
    if (this.above.length > MAX_PREAMBLE_LINES || this.bytesAbove > MAX_PREAMBLE_BYTES) this.refuseHeaderless();
  }

  /** Undefined if the file is empty. */
  finish(): Sink | undefined {
    if (!this.rows && this.header) this.begin(this.header, []);
    else if (!this.rows && this.bare.length > 0) this.beginBare();
    else if (!this.rows && this.above.length > 0) this.refuseHeaderless();
    this.rows?.finish();
    return this.sink;
  }

  private begin(header: Header, lines: Line[]): void {
    const { columns, line, delimiter, text, units } = (this.header = header);
    const comments = this.comments ?? this.above.map((one) => one.text).filter((one) => one !== text && one !== units);
    this.sink = this.kind.open({ columns, comments, text: { line, delimiter, header: text, units } });
    this.rows = new TableRows(header, this.preamble, this.input, this.kind, this.sink);
    for (const one of lines) this.rows.read(one);
  }

  private takeEcsv({ text, line }: Header): void {
    const described = readAstropyHeader(
      this.above
        .slice(1)
        .map((one) => one.text.replace(/^# ?/, ''))
        .join('\n'),
    );
    if (!described) {
      throw new InputError('the ECSV header is damaged', {
        file: this.input.path,
        line: 1,
        remedy: 'Write the file again.',
      });
    }
    const { columns, delimiter } = described;
    this.comments = described.comments;
    this.preamble.add(text.trim());
    this.begin({ columns, delimiter, ...this.kind.judge(columns), line, text, commented: false }, []);
  }

  /** A line of numbers with no time counts too: it is a damaged first row, and must not pass for a title. */
  private isRowOf({ delimiter, key, columns }: Header, line: Line, text: string): boolean {
    const cells = new Cells(delimiter).split(line);
    if (COMMENT.test(text)) return !this.kind.logged && /^#\d/.test(text) && cells.count === columns.length;
    if (cells.startsWithDigit(key) || (cells.open && !this.kind.logged)) return true;
    const values = cells.texts().map(holdsValue);
    if (!this.kind.logged) return values.includes(true);
    return delimiter === ' '
      ? cells.count >= columns.length && values.slice(1 - columns.length).every(Boolean)
      : cells.count === columns.length && values.includes(true);
  }

  /** Of several comments that read as a header, the last that has a name for each cell of the first row. */
  private fittest(header: Header, line: Line): Header {
    const fits = ({ delimiter, key, columns }: Header): boolean => {
      const cells = Object.assign(new Cells(delimiter), { stampCell: key });
      return [cells, new Cells(delimiter)].some((one) => one.split(line).count === columns.length);
    };
    if (!header.commented || fits(header)) return header;
    return this.above.findLast((other) => isHeader(other) && fits(other)) ?? header;
  }

  private isBareRow(line: Line, text: string): boolean {
    const header = asHeaderless(text, line.number, this.kind);
    if (!header) {
      if (!COMMENT.test(text)) this.bare = [];
      return false;
    }
    this.bare.push({ header, line: Object.assign(new Line(), line) });
    if (this.bare.length === HEADERLESS_ROWS) this.beginBare();
    return true;
  }

  private beginBare(): void {
    const last = this.above.at(-1);
    const { header } = this.bare[0];
    this.begin(
      (last && this.namedBy(last, header)) ?? header,
      this.bare.map(({ line }) => line),
    );
  }

  /** A guessed header with the names that the line above the rows gives, if it has one for each column. */
  private namedBy({ text, line, commented, known }: Header, guessed: Header): Header | undefined {
    if ((commented && known === 0) || /[:=]/.test(text.replace(/\(.*?\)/g, ''))) return undefined;
    const named = new Cells(guessed.delimiter).splitText(text.replace(COMMENT, '')).map((name) => ({ name }));
    // R and pandas may leave out the names of the first columns, where these hold the stamps.
    const unnamed = guessed.columns.slice(0, Math.max(guessed.columns.length - named.length, 0));
    const fits = unnamed.length === 0 || (known > 0 && unnamed.every(({ name }) => name === 'date' || name === 'time'));
    const columns = [...unnamed, ...named];
    return fits && columns.length === guessed.columns.length
      ? { ...guessed, columns, text, line, commented }
      : undefined;
  }

  /** Says what the likeliest line lacks to be a header. */
  private refuseHeaderless(): never {
    const worded = this.above.filter(({ columns }) => columns.length > 1 && !holdsValue(columns[0].name));
    const score = ({ known, delimiter, commented }: Header): number =>
      known + Number(delimiter !== ' ') - Number(commented);
    const [likeliest] = worded.toSorted((a, b) => score(b) - score(a));
    if (likeliest)
      this.kind.open({ columns: likeliest.columns, comments: [], text: { ...likeliest, header: likeliest.text } });
    throw new InputError('the file has no header that names its columns', {
      file: this.input.path,
      remedy: `If it is a text table, start it with a line such as ${this.kind.example}.`,
    });
  }
}
