import { InputError } from '@driftbeam/core';
import { feedOf, type Layout, layoutOf } from '../layout';
import type { Interpretation, ReaderInput } from '../reader';
import { type RowCells, RowConditions } from '../row-conditions';
import { Sample, type SampleBuilder } from '../sample-builder';
import { Clock } from '../time/clock';
import { Cells } from './cells';
import { DigitGroups } from './digit-groups';
import { decode } from './encoding';
import { asHeader, COMMENT, type Header, isHeader } from './header';
import { RowEndings, warnOfCut } from './last-line';
import type { Line } from './lines';
import { parseNumber } from './parse-number';
import { invalidCell, readingIn, type RowReader, TIME_REMEDY } from './rows';

const MAX_LINES_IN_CELL = 20;
const [HASH, PERCENT] = Buffer.from('#%');

/** The rows of a long or wide table. */
export class TableRows implements RowReader {
  private readonly layout: Layout;
  private readonly clock: Clock;
  private readonly cells: Cells;
  private readonly lastUsed: number;
  private readonly sample = new Sample();
  private readonly endings = new RowEndings();
  private readonly groups = new DigitGroups();
  private readonly skipped = { lines: 0, first: 0 };
  private unclosed?: { parts: Buffer[]; line: number };
  private line = 0;
  private readonly conditions: RowConditions;
  private readonly row: RowCells = {
    text: (cell) => (cell < this.cells.count ? this.cells.text(cell) : ''),
    number: (cell) => {
      const { bytes, starts, ends, count } = this.cells;
      return cell < count ? parseNumber(bytes, starts[cell], ends[cell]) : NaN;
    },
    line: () => this.line,
    refuse: (cell, what, remedy) => this.refuseCell(cell, what, remedy),
  };

  /** `preamble` holds the lines above the data, which a logger writes again when it restarts. */
  constructor(
    private readonly header: Header,
    private readonly preamble: ReadonlySet<string>,
    private readonly input: ReaderInput,
    private readonly samples: SampleBuilder,
  ) {
    this.layout = layoutOf(header.columns, input, header.line);
    const { time, date, frequency, powers, pointing, feed, timeWords, receivers, tuning } = this.layout;
    const used = [time, date, frequency?.column, powers.at(-1)?.column, pointing?.azimuth, pointing?.elevation, feed];
    this.lastUsed = Math.max(...used.map((column) => column ?? 0), ...receivers, tuning?.column ?? 0);
    this.conditions = new RowConditions(this.layout, input, samples);
    this.clock = new Clock(input, timeWords);
    this.cells = new Cells(header.delimiter, input.options.encoding);
    if (date === undefined) this.cells.stampCell = time;
    if (pointing) samples.keepPointing();
  }

  read(line: Line): void {
    const { cells } = this;
    this.line = this.clock.line = line.number;
    cells.split(this.unclosed ? this.continued(line, this.unclosed.parts) : line);
    const first = cells.bytes[cells.starts[0]];
    const isData = cells.startsWithDigit(this.layout.time) && first !== HASH && first !== PERCENT;
    if (!isData && !this.unclosed && this.passesOver(line)) return;
    if (cells.open && line.ended) {
      this.unclosed ??= { parts: [line.bytes.subarray(line.start, line.end)], line: line.number };
      return;
    }
    this.unclosed = undefined;
    if (!line.ended && (cells.open || cells.count <= this.lastUsed)) return warnOfCut(this.input, this.line, 'line');
    this.checkCount();
    if (!line.ended && cells.count === this.lastUsed + 1 && !this.mendEnding()) return;
    const inWeather = !line.ended && this.layout.weather.some(({ column }) => column === cells.count - 1);
    if (inWeather && cells.count > this.lastUsed + 1 && this.endings.looksCut(cells))
      cells.ends[cells.count - 1] = cells.starts[cells.count - 1];
    this.endings.keep(cells);
    this.addRow();
  }

  finish(): Interpretation {
    const { layout, skipped, header } = this;
    if (this.unclosed) this.refuseQuote();
    this.conditions.finish();
    this.groups.check(this.input.path);
    if (skipped.lines > 0) {
      this.input.warn('text-lines', `lines of text are not read: ${skipped.lines}, from line ${skipped.first} on.`);
    }
    const wide = layout.powers.length > 1 && layout.powers[0].receiver === undefined;
    const format = `${header.delimiter === ',' ? 'CSV' : 'text table'}${wide ? ', wide' : ''}`;
    return { format, timeBasis: this.clock.basis(), powerUnit: layout.powerUnit, powerUnitText: layout.powerUnitText };
  }

  private refuse(reason: string, remedy: string, line = this.line): never {
    throw new InputError(reason, { file: this.input.path, line, remedy });
  }

  private refuseQuote(): never {
    return this.refuse('a quote is opened and not closed', 'Mend or remove the line.', this.unclosed?.line);
  }

  private refuseCell(cell: number, what: string, remedy: string): never {
    throw invalidCell(this.cells, cell, what, { file: this.input.path, line: this.line, remedy });
  }

  /** A quoted note may run over several lines. */
  private continued(line: Line, parts: Buffer[]): Pick<Line, 'bytes' | 'start' | 'end'> {
    if (parts.push(line.bytes.subarray(line.start, line.end)) > MAX_LINES_IN_CELL) this.refuseQuote();
    const bytes = Buffer.concat(parts);
    return { bytes, start: 0, end: bytes.length };
  }

  /** Whether a line with no time is a comment, an empty row, the header again or mere text. */
  private passesOver({ bytes, start, end, number }: Line): boolean {
    const text = decode(bytes.subarray(start, end), this.input.options.encoding);
    if (this.preamble.has(text.trim()) || /^[\s,;|"=_-]*$/.test(text)) return true;
    const commented = COMMENT.test(text);
    const other = asHeader(text, number, this.input.options);
    if (isHeader(other) && other.delimiter === this.header.delimiter && (!commented || this.header.commented)) {
      const names = ({ columns }: Header): string => columns.map(({ name }) => name.toLowerCase()).join();
      if (names(other) === names(this.header)) return true;
      this.refuse(`this header differs from the one in line ${this.header.line}`, 'Split the file here.');
    }
    if (commented) return true;
    if (this.layout.powers.some(({ column }) => this.holdsNumber(column)) && this.cells.count > this.lastUsed)
      return false;
    this.skipped.lines++;
    this.skipped.first ||= number;
    return true;
  }

  private holdsNumber(cell: number): boolean {
    return cell < this.cells.count && /^[-+]?[.,]?\d/.test(this.cells.text(cell));
  }

  private checkCount(): void {
    const { count, starts, ends } = this.cells;
    const wanted = this.header.columns.length;
    let filled = count;
    while (filled > wanted && starts[filled - 1] === ends[filled - 1]) filled--;
    // Between spaces an empty cell leaves no trace, so a short row could have lost any of them.
    if (filled === wanted || (filled < wanted && filled > this.lastUsed && this.header.delimiter !== ' ')) return;
    const remedy = 'Mend or remove the line. Between commas, a number with a decimal comma needs quotes.';
    this.refuse(`the header has ${wanted} cells and this row has ${count}`, remedy);
  }

  /** Empties a last cell that was cut short. False if the row is of no use without it. */
  private mendEnding(): boolean {
    const { cells, layout, lastUsed } = this;
    const text = cells.text(lastUsed);
    if (layout.receivers.includes(lastUsed)) {
      const cut = this.conditions.isCutName(text);
      if (cut) warnOfCut(this.input, this.line, 'line');
      return !cut;
    }
    if (lastUsed === layout.feed ? text !== '' && feedOf(text) !== undefined : !this.endings.looksCut(cells))
      return true;
    const needed = [layout.time, layout.date, layout.frequency?.column, layout.feed].includes(lastUsed);
    warnOfCut(this.input, this.line, needed ? 'line' : 'value');
    cells.ends[lastUsed] = cells.starts[lastUsed];
    return !needed;
  }

  private addRow(): void {
    const { cells, clock, sample, line, groups } = this;
    const { bytes, starts, ends } = cells;
    const { time, date, frequency, powers, pointing, feed } = this.layout;
    const dateS = date === undefined ? undefined : clock.dayOf(bytes, starts[date], ends[date]);
    if (date !== undefined && Number.isNaN(dateS)) this.refuseCell(date, 'date', TIME_REMEDY);
    sample.timeUnixS = clock.fromBytes(bytes, starts[time], ends[time], dateS);
    if (Number.isNaN(sample.timeUnixS)) this.refuseCell(time, 'time', TIME_REMEDY);
    if (frequency) {
      const { column } = frequency;
      sample.frequencyMhz = frequency.toMhz(parseNumber(bytes, starts[column], ends[column]));
      if (!(sample.frequencyMhz > 0 && sample.frequencyMhz < Infinity)) {
        this.refuseCell(column, 'frequency', 'Write a positive number.');
      }
      groups.observe(bytes, starts[column], ends[column], line);
    }
    if (pointing) this.readPointing(pointing);
    if (feed !== undefined) {
      sample.feed =
        feedOf(cells.text(feed)) ?? this.refuseCell(feed, 'feed end', 'Write forward or reverse, or 1 or -1.');
    }
    this.conditions.read(this.row, sample);
    for (const { column, frequencyMhz, receiver } of powers) {
      sample.receiver = this.conditions.receiverOf(this.row, receiver);
      if (!frequency) sample.frequencyMhz = frequencyMhz;
      sample.power = readingIn(cells, column, 'power', this.input.path, line);
      groups.observe(bytes, starts[column], ends[column], line);
      this.samples.add(sample);
    }
  }

  private readPointing({ azimuth, elevation, azimuthToDeg, elevationToDeg }: NonNullable<Layout['pointing']>): void {
    const { cells, sample, line, input } = this;
    sample.azimuthDeg = azimuthToDeg * readingIn(cells, azimuth, 'azimuth', input.path, line);
    sample.elevationDeg = elevationToDeg * readingIn(cells, elevation, 'elevation', input.path, line);
    if (Math.abs(sample.azimuthDeg) > 720)
      this.refuseCell(azimuth, 'azimuth', 'Write degrees from north through east.');
    if (Math.abs(sample.elevationDeg) > 90) this.refuseCell(elevation, 'elevation', 'Write degrees, from -90 to 90.');
  }
}
