import { type Columns, InputError, type WEATHER } from '@driftbeam/core';
import type { ReaderInput } from '../reader';
import { Cells } from '../text/cells';
import { COMMENT } from '../text/header';
import { RowEndings, warnOfCut } from '../text/last-line';
import type { Line } from '../text/lines';
import { invalidCell, readingIn, TIME_REMEDY } from '../text/rows';
import { Clock } from '../time/clock';
import { isSentinel } from './quantities';
import type { WeatherHeader, WeatherLayout } from './weather-header';

/** Ten years at one a minute. */
const MAX_ROWS = 5_300_000;

/** The rows of a weather table. */
export class WeatherRows {
  private readonly cells: Cells;
  private readonly clock: Clock;
  private readonly endings = new RowEndings();
  private readonly times: number[] = [];
  /** For each of the layout's readings. */
  private readonly values: number[][];
  private readonly sentinels = { count: 0, firstLine: 0 };
  private readonly skipped = { count: 0, firstLine: 0 };

  constructor(
    private readonly header: WeatherHeader,
    private readonly layout: WeatherLayout,
    private readonly input: ReaderInput,
  ) {
    this.cells = new Cells(header.delimiter, input.options.encoding);
    if (layout.date === undefined) this.cells.stampCell = layout.time;
    // The zone is given for the recordings too, so it does not overrule a heading such as time_utc.
    const zoned = layout.timeWords.some((word) => /^(utc|gmt$|ut$)/.test(word));
    const options = zoned ? { ...input.options, time_zone: undefined } : input.options;
    this.clock = new Clock({ ...input, options }, layout.timeWords);
    this.values = layout.readings.map(() => []);
  }

  read(line: Line, text: string): void {
    const { cells, layout, header } = this;
    if (COMMENT.test(text) || /^[\s,;|"=_-]*$/.test(text)) return;
    cells.split(line);
    const hasNumber = layout.readings.some(({ cell }) => cell < cells.count && /^[-+]?\d/.test(cells.text(cell)));
    if (!cells.startsWithDigit(layout.time) && !hasNumber) {
      this.skipped.count++;
      this.skipped.firstLine ||= line.number;
      return;
    }
    const wanted = header.names.length;
    const lastUsed = Math.max(layout.time, layout.date ?? 0, ...layout.readings.map(({ cell }) => cell));
    const cut = cells.count <= lastUsed || (cells.count === lastUsed + 1 && this.endings.looksCut(cells));
    if (!line.ended && cut) return warnOfCut(this.input, line.number, 'line');
    let filled = cells.count;
    while (filled > wanted && cells.starts[filled - 1] === cells.ends[filled - 1]) filled--;
    if (filled !== wanted && (filled > wanted || filled <= lastUsed || header.delimiter === ' ')) {
      const remedy = 'Mend or remove the line. Between commas, a number with a decimal comma needs quotes.';
      this.refuse(`the header has ${wanted} cells and this row has ${cells.count}`, remedy, line.number);
    }
    if (this.times.length === MAX_ROWS)
      this.refuse(`the file has more than ${MAX_ROWS} rows`, 'Keep only the days of the recordings.', line.number);
    this.endings.keep(cells);
    this.times.push(this.timeIn(line.number));
    layout.readings.forEach((reading, i) => this.values[i].push(this.valueIn(reading, line.number)));
  }

  /** In order of time, without the rows that have no temperature. */
  finish(): Columns<typeof WEATHER> {
    const { times, values, sentinels, skipped, input, layout } = this;
    const kept = [...times.keys()].filter((row) => !Number.isNaN(values[0][row])).sort((a, b) => times[a] - times[b]);
    if (kept.length === 0) this.refuse('the file has no temperature', 'Give rows such as 2025-01-15T05:00:00Z,-18.5.');
    this.clock.basis();
    if (sentinels.count > 0) {
      const what = `values such as -999 are taken as no reading: ${sentinels.count}, from line ${sentinels.firstLine} on.`;
      input.warn('weather-sentinels', what);
    }
    if (skipped.count > 0)
      input.warn('text-lines', `lines of text are not read: ${skipped.count}, from line ${skipped.firstLine} on.`);
    const column = (all: number[]): Float64Array => Float64Array.from(kept, (row) => all[row]);
    const offsetS = input.options.clock_offset_s ?? 0;
    return {
      time_unix_s: column(times).map((timeS) => timeS + offsetS),
      temperature_c: column(values[0]),
      ...Object.fromEntries(layout.readings.map(({ quantity }, i) => [quantity.column, column(values[i])]).slice(1)),
    };
  }

  private refuse(reason: string, remedy: string, line?: number): never {
    throw new InputError(reason, { file: this.input.path, line, remedy });
  }

  private timeIn(line: number): number {
    const { cells, clock } = this;
    const { bytes, starts, ends } = cells;
    const { time, date } = this.layout;
    const fault = { file: this.input.path, line, remedy: TIME_REMEDY };
    clock.line = line;
    const dayS = date === undefined ? undefined : clock.dayOf(bytes, starts[date], ends[date]);
    if (date !== undefined && Number.isNaN(dayS)) throw invalidCell(cells, date, 'date', fault);
    const timeS = clock.fromBytes(bytes, starts[time], ends[time], dayS);
    if (Number.isNaN(timeS)) throw invalidCell(cells, time, 'time', fault);
    return timeS;
  }

  private valueIn({ quantity, cell, name }: WeatherLayout['readings'][number], line: number): number {
    const value = readingIn(this.cells, cell, name, this.input.path, line);
    const [low, high] = quantity.range;
    if (!(value < low || value > high)) return value;
    if (isSentinel(value)) {
      this.sentinels.count++;
      this.sentinels.firstLine ||= line;
      return NaN;
    }
    const unit = quantity.looksLike(value);
    return this.refuse(
      `the ${name} ${value} is not between ${low} and ${high} ${quantity.unit}${unit ? `: it looks like ${unit}` : ''}`,
      `Write it in ${quantity.unit}, or leave the cell empty if there was no reading.`,
      line,
    );
  }
}
