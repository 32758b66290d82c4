import type { Row } from '../table/table';
import type { Clock } from '../time/clock';
import type { Cells } from './cells';
import { DigitGroups } from './digit-groups';
import { parseNumber } from './parse-number';
import { invalidCell, readingIn } from './rows';

/** The cells of a line, as a row. */
export class TextRow implements Row {
  lineNumber = 0;
  readonly groups = new DigitGroups();

  constructor(
    private readonly cells: Cells,
    private readonly file: string,
  ) {}

  text(column: number): string {
    return column < this.cells.count ? this.cells.text(column) : '';
  }

  number(column: number): number {
    const { bytes, starts, ends, count } = this.cells;
    return column < count ? parseNumber(bytes, starts[column], ends[column]) : NaN;
  }

  reading(column: number, what: string): number {
    return readingIn(this.cells, column, what, this.file, this.lineNumber);
  }

  magnitude(column: number, what: string): number {
    const { bytes, starts, ends } = this.cells;
    const value = this.reading(column, what);
    this.groups.observe(bytes, starts[column], ends[column], this.lineNumber);
    return value;
  }

  day(clock: Clock, column: number): number {
    const { bytes, starts, ends } = this.cells;
    return clock.dayOf(bytes, starts[column], ends[column]);
  }

  time(clock: Clock, column: number, dayS?: number): number {
    const { bytes, starts, ends } = this.cells;
    return clock.fromBytes(bytes, starts[column], ends[column], dayS);
  }

  line(): number {
    return this.lineNumber;
  }

  written(): string {
    return this.cells.written();
  }

  refuse(column: number, what: string, remedy: string): never {
    throw invalidCell(this.cells, column, what, { file: this.file, line: this.lineNumber, remedy });
  }
}
