import { decode } from './encoding';
import type { Line } from './lines';

const [QUOTE, SPACE, TAB, COLON] = Buffer.from('" \t:');

/** Where the cells of a line lie, without their quotes and padding. A space as delimiter stands for any run of blanks. */
export class Cells {
  bytes: Buffer = Buffer.alloc(0);
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** Whether the last cell opens a quote that the line does not close. */
  open = false;
  /** Between spaces, the cell whose date and time of day count as one. */
  stampCell = -1;
  /** How many words that cell has, where that is known. */
  stampSpan = 1;
  private start = 0;
  private end = 0;
  private readonly delimiter: number;

  constructor(
    delimiter: string,
    private readonly encoding?: string,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  split({ bytes, start, end }: Pick<Line, 'bytes' | 'start' | 'end'>): this {
    const { delimiter, starts, ends } = this;
    const spaced = delimiter === SPACE;
    const other = spaced ? TAB : delimiter;
    const pad = delimiter === TAB ? SPACE : TAB;
    let count = 0;
    let stampWords = 1;
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.open = false;
    for (let at = start; at <= end; at++) {
      while (at < end && (bytes[at] === SPACE || bytes[at] === pad)) at++;
      if (spaced && at === end) break;
      let from = at;
      const quoted = at < end && bytes[at] === QUOTE;
      if (quoted) at = this.closingQuote(at + 1, end);
      const closing = at;
      while (at < end && bytes[at] !== delimiter && bytes[at] !== other) at++;
      let to = at;
      while (to > from && (bytes[to - 1] === SPACE || bytes[to - 1] === TAB)) to--;
      if (quoted && to === closing + 1) {
        for (from++; bytes[from] === SPACE;) from++;
        for (to--; to > from && bytes[to - 1] === SPACE;) to--;
      }
      if (
        spaced &&
        count > 0 &&
        count === this.stampCell + 1 &&
        (stampWords < this.stampSpan || (to - from > 4 && this.isTimeOfDay(from)))
      ) {
        stampWords++;
        ends[count - 1] = to;
      } else {
        starts[count] = from;
        ends[count++] = to;
      }
    }
    this.count = count;
    return this;
  }

  splitText(text: string): string[] {
    const bytes = Buffer.from(text);
    return this.split({ bytes, start: 0, end: bytes.length }).texts();
  }

  /** The whole line. */
  written(): string {
    return decode(this.bytes.subarray(this.start, this.end), this.encoding);
  }

  text(cell: number): string {
    return decode(this.bytes.subarray(this.starts[cell], this.ends[cell]), this.encoding).replaceAll('""', '"').trim();
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, cell) => this.text(cell));
  }

  startsWithDigit(cell: number): boolean {
    const byte = this.bytes[this.starts[cell]];
    return cell < this.count && this.ends[cell] > this.starts[cell] && byte >= 48 && byte <= 57;
  }

  private isTimeOfDay(from: number): boolean {
    return this.bytes[from + 1] === COLON || this.bytes[from + 2] === COLON;
  }

  private closingQuote(from: number, end: number): number {
    for (let at = from; at < end; at++) {
      if (this.bytes[at] !== QUOTE) continue;
      if (at + 1 === end || this.bytes[at + 1] !== QUOTE) return at;
      at++;
    }
    this.open = true;
    return end;
  }
}
