import { InputError } from '@driftbeam/core';
import { feedOf, type Layout, layoutOf } from '../layout';
import { type Interpretation, quote, type ReaderInput } from '../reader';
import { type RowCells, RowConditions } from '../row-conditions';
import { Sample, type SampleBuilder } from '../sample-builder';
import { marksNoReading, parseNumber } from '../text/parse-number';
import { Clock } from '../time/clock';
import type { Cell, TypedColumn, TypedTable } from './typed-table';

/** A table with these columns is one that driftbeam exported, so its flags mean what ours do. */
const EXPORTED = ['recording', 'flag', 'feed', 'frequency_mhz', 'power'];

interface Reading {
  layout: Layout;
  clock: Clock;
  conditions: RowConditions;
  flag?: number;
}

function readingOf(columns: TypedColumn[], input: ReaderInput, samples: SampleBuilder): Reading {
  const names = columns.map(({ name }) => name);
  const exported = EXPORTED.every((name) => names.includes(name));
  const hasTime = columns.some(({ name, clock }) => clock && !name.startsWith('__index_level_'));
  const headings = columns.map(({ name, unit, clock }) => {
    if (exported && (name === 'recording' || name === 'flag')) return { name: '' };
    // This is how pandas stores an index that has no name.
    if (name.startsWith('__index_level_')) return { name: clock && !hasTime && !names.includes('time') ? 'time' : '' };
    return { name, unit };
  });
  const layout = layoutOf(headings, input);
  return {
    layout,
    clock: new Clock(input, layout.timeWords),
    conditions: new RowConditions(layout, input, samples),
    flag: exported ? names.indexOf('flag') : undefined,
  };
}

function timeOf(value: Cell, { clock: kind }: TypedColumn, clock: Clock, date?: Cell): number {
  if (typeof value === 'string') {
    const day = typeof date === 'number' ? (new Date(date * 1000).toJSON()?.slice(0, 10) ?? '') : date;
    return clock.fromText(value, day);
  }
  if (kind === 'utc') return value > 0 && value < 7e9 ? value : NaN;
  if (kind === 'unzoned') return clock.fromWallClock(value);
  // A double holds an MJD to about a microsecond. Rounding that noise off gives back the stamps that were meant.
  return Math.round(clock.fromNumber(value) * 1e5) / 1e5;
}

function addRows(
  table: TypedTable,
  firstRow: number,
  reading: Reading,
  input: ReaderInput,
  samples: SampleBuilder,
): void {
  const { columns } = table;
  const { layout, clock, conditions, flag } = reading;
  const { time, date, frequency, pointing, feed } = layout;
  let row = 0;
  const cell = (column: number): Cell => {
    const { name, cell: read } = columns[column];
    if (read) return read(row);
    throw new InputError(`the column ${quote(name)} does not hold one number or text a row`, {
      file: input.path,
      remedy: 'Write a row per sample, or a column per frequency.',
    });
  };
  const refuse = (column: number, wanted: string): never => {
    const place = `row ${firstRow + row + 1}${table.label ? ` of ${table.label}` : ''}`;
    throw new InputError(
      `${place} has ${quote(String(cell(column)))} in ${quote(columns[column].name)}, which is not ${wanted}`,
      {
        file: input.path,
        remedy: 'Mend or remove the row.',
      },
    );
  };
  const number = (column: number): number => {
    const value = cell(column);
    if (typeof value === 'number') return value;
    const bytes = Buffer.from(value);
    const parsed = parseNumber(bytes, 0, bytes.length);
    return Number.isNaN(parsed) && !marksNoReading(bytes, 0, bytes.length) ? refuse(column, 'a number') : parsed;
  };
  const cells: RowCells = {
    text: (column) => {
      const value = columns[column].cell?.(row) ?? NaN;
      return Number.isNaN(value) ? '' : String(value).trim();
    },
    number: (column) => {
      const value = columns[column].cell?.(row) ?? NaN;
      return typeof value === 'number' ? value : parseNumber(Buffer.from(value), 0, Buffer.byteLength(value));
    },
    line: () => undefined,
    refuse: (column, what) => refuse(column, `a ${what}`),
  };
  const sample = new Sample();
  for (; row < table.rows; row++) {
    sample.timeUnixS = timeOf(cell(time), columns[time], clock, date === undefined ? undefined : cell(date));
    if (!Number.isFinite(sample.timeUnixS)) refuse(time, 'a time');
    if (pointing) {
      sample.azimuthDeg = number(pointing.azimuth) * pointing.azimuthToDeg;
      sample.elevationDeg = number(pointing.elevation) * pointing.elevationToDeg;
      if (Math.abs(sample.azimuthDeg) > 720) refuse(pointing.azimuth, 'an azimuth');
      if (Math.abs(sample.elevationDeg) > 90) refuse(pointing.elevation, 'an elevation');
    }
    if (feed !== undefined) sample.feed = feedOf(cell(feed) || 0) ?? refuse(feed, 'a feed end');
    if (flag !== undefined) sample.flag = number(flag) & 0xff;
    conditions.read(cells, sample);
    for (const { column, frequencyMhz, receiver } of layout.powers) {
      sample.receiver = conditions.receiverOf(cells, receiver);
      sample.frequencyMhz = frequency ? frequency.toMhz(number(frequency.column)) : frequencyMhz;
      if (frequency && !(sample.frequencyMhz > 0 && sample.frequencyMhz < Infinity))
        refuse(frequency.column, 'a frequency');
      sample.power = number(column);
      samples.add(sample);
    }
  }
}

/** Adds the rows of tables that have the same columns, and says how they were taken. */
export async function addTables(
  tables: AsyncIterable<TypedTable> | Iterable<TypedTable>,
  input: ReaderInput,
  samples: SampleBuilder,
): Promise<Omit<Interpretation, 'format'>> {
  let reading: Reading | undefined;
  let rows = 0;
  for await (const table of tables) {
    if (table.rows === 0) continue;
    if (!reading) {
      reading = readingOf(table.columns, input, samples);
      if (reading.layout.pointing) samples.keepPointing();
    }
    addRows(table, table.label ? 0 : rows, reading, input, samples);
    rows += table.rows;
    await input.progress(`${rows} rows read`);
  }
  reading?.conditions.finish();
  return {
    timeBasis: reading?.clock.basis() ?? '',
    powerUnit: reading?.layout.powerUnit,
    powerUnitText: reading?.layout.powerUnitText,
  };
}
