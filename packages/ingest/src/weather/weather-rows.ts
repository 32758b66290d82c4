import { type Columns, InputError, type WEATHER } from '@driftbeam/core';
import type { ReaderInput } from '../reader';
import { StampReader } from '../table/stamp-columns';
import type { Row, RowSink, TableHead } from '../table/table';
import { isSentinel } from './quantities';
import type { WeatherLayout } from './weather-header';

/** Ten years at one a minute. */
const MAX_ROWS = 5_300_000;

/** The rows of a weather table. */
export class WeatherRows implements RowSink {
  readonly key: number;
  readonly stamp?: number;
  readonly needed: number[];
  readonly readings: number[];
  private stamps: StampReader;
  private readonly times: number[] = [];
  /** For each of the layout's readings. */
  private readonly values: number[][];
  private readonly sentinels: { count: number; firstLine?: number } = { count: 0 };

  constructor(
    head: TableHead,
    private readonly layout: WeatherLayout,
    private readonly input: ReaderInput,
  ) {
    const { time, date } = layout.stamps;
    this.key = time[0];
    if (date.length === 0) this.stamp = this.key;
    this.needed = [...time, ...date];
    this.readings = layout.readings.map(({ cell }) => cell);
    this.stamps = new StampReader(input, head, layout.stamps);
    this.values = layout.readings.map(() => []);
  }

  nextTable(head: TableHead): void {
    this.stamps = new StampReader(this.input, head, this.layout.stamps);
  }

  comment(text: string): void {
    this.stamps.clock.hear(text);
  }

  read(row: Row): void {
    if (this.times.length === MAX_ROWS)
      this.refuse(`the file has more than ${MAX_ROWS} rows`, 'Keep only the days of the recordings.', row.line());
    const timeS = this.stamps.read(row);
    const values = this.layout.readings.map((reading) => this.valueIn(row, reading));
    this.times.push(timeS);
    values.forEach((value, i) => this.values[i].push(value));
  }

  /** In order of time, without the rows that have no temperature. */
  finish(): Columns<typeof WEATHER> {
    const { times, values, sentinels, input, layout } = this;
    const kept = [...times.keys()].filter((row) => !Number.isNaN(values[0][row])).sort((a, b) => times[a] - times[b]);
    if (kept.length === 0) this.refuse('the file has no temperature', 'Give rows such as 2025-01-15T05:00:00Z,-18.5.');
    this.stamps.clock.basis();
    if (sentinels.count > 0) {
      const from = sentinels.firstLine === undefined ? '' : `, from line ${sentinels.firstLine} on`;
      input.warn('weather-sentinels', `values such as -999 are taken as no reading: ${sentinels.count}${from}.`);
    }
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

  private valueIn(row: Row, { quantity, cell, name, factor }: WeatherLayout['readings'][number]): number {
    const written = row.reading(cell, name);
    const value = factor * written;
    const [low, high] = quantity.range;
    if (!(value < low || value > high)) return value;
    if (isSentinel(written)) {
      this.sentinels.count++;
      this.sentinels.firstLine ??= row.line();
      return NaN;
    }
    const unit = quantity.looksLike(value);
    return this.refuse(
      `the ${name} ${value} is not between ${low} and ${high} ${quantity.unit}${unit ? `: it looks like ${unit}` : ''}`,
      `Write it in ${quantity.unit}, or leave the cell empty if there was no reading.`,
      row.line(),
    );
  }
}
