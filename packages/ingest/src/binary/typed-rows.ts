import { InputError } from '@driftbeam/core';
import { quote, type ReaderInput } from '../reader';
import type { ColumnName } from '../table/column';
import type { Row, RowSink, TableHead, TableKind } from '../table/table';
import { marksNoReading, parseNumber } from '../text/parse-number';
import type { Clock } from '../time/clock';
import type { Cell, TypedColumn, TypedTable, TypedTables } from './typed-table';

const ROWS_BETWEEN_PAUSES = 1 << 16;

/** One row after another of a typed table. */
class TypedRow implements Row {
  index = 0;

  constructor(
    private readonly table: TypedTable,
    private readonly rowsBefore: number,
    private readonly file: string,
  ) {}

  text(column: number): string {
    const value = this.table.columns[column].cell?.(this.index) ?? NaN;
    return Number.isNaN(value) ? '' : String(value).trim();
  }

  number(column: number): number {
    const value = this.table.columns[column].cell?.(this.index) ?? NaN;
    return typeof value === 'number' ? value : parseNumber(Buffer.from(value), 0, Buffer.byteLength(value));
  }

  reading(column: number, what: string): number {
    const value = this.cell(column);
    if (typeof value === 'number') return value;
    const bytes = Buffer.from(value);
    const parsed = parseNumber(bytes, 0, bytes.length);
    return Number.isNaN(parsed) && !marksNoReading(bytes, 0, bytes.length) ? this.refuse(column, what) : parsed;
  }

  magnitude(column: number, what: string): number {
    return this.reading(column, what);
  }

  day(clock: Clock, column: number): number {
    const value = this.cell(column);
    const { clock: kind } = this.table.columns[column];
    if (typeof value === 'number' && kind === 'utc') return clock.dayOfInstant(value);
    const text =
      typeof value === 'number' && kind ? (new Date(value * 1000).toJSON()?.slice(0, 10) ?? '') : String(value);
    const bytes = Buffer.from(text.trim());
    return clock.dayOf(bytes, 0, bytes.length);
  }

  time(clock: Clock, column: number, dayS?: number): number {
    const value = this.cell(column);
    const { clock: kind } = this.table.columns[column];
    if (typeof value === 'string') return clock.fromText(value, dayS);
    if (kind === 'utc') return value > 0 && value < 7e9 ? clock.fromInstant(value) : NaN;
    if (kind === 'unzoned') return clock.fromWallClock(value);
    // A double holds an MJD to about a microsecond. Rounding that noise off gives back the stamps that were meant.
    return Math.round(clock.fromNumber(value, dayS) * 1e5) / 1e5;
  }

  line(): undefined {
    return undefined;
  }

  written(): undefined {
    return undefined;
  }

  refuse(column: number, what: string, remedy = 'Mend or remove the row.'): never {
    const { label, columns } = this.table;
    const place = `row ${this.rowsBefore + this.index + 1}${label ? ` of ${label}` : ''}`;
    const reason = `${place} has ${quote(String(this.cell(column)))} in ${quote(columns[column].name)}, which is not a valid ${what}`;
    throw new InputError(reason, { file: this.file, remedy });
  }

  private cell(column: number): Cell {
    const { name, cell } = this.table.columns[column];
    if (cell) return cell(this.index);
    throw new InputError(`the column ${quote(name)} does not hold one number or text a row`, {
      file: this.file,
      remedy: 'Write a row per sample, or a column per frequency.',
    });
  }
}

function nameOf({ name, unit, attributes, time, clock }: TypedColumn): ColumnName {
  // This is how pandas stores an index that has no name.
  const own = name.startsWith('__index_level_') ? '' : name;
  return { name: own, unit: unit ?? attributes?.units ?? attributes?.unit, attributes, time: time ?? (clock && {}) };
}

/** Hands the rows of tables that have the same columns to one sink. Undefined if there is no row. */
export async function addRows<Sink extends RowSink>(
  tables: TypedTables,
  input: ReaderInput,
  kind: TableKind<Sink>,
): Promise<Sink | undefined> {
  let sink: Sink | undefined;
  let lastHead = '';
  let rows = 0;
  for await (const table of tables) {
    if (table.rows === 0) continue;
    const head: TableHead = { columns: table.columns.map(nameOf), comments: table.comments ?? [] };
    const described = JSON.stringify(head);
    if (sink && described !== lastHead) sink.nextTable?.(head);
    lastHead = described;
    sink ??= kind.open(head);
    const row = new TypedRow(table, table.label ? 0 : rows, input.path);
    for (; row.index < table.rows; row.index++) {
      sink.read(row);
      if (++rows % ROWS_BETWEEN_PAUSES === 0) await input.progress(`${rows} rows read`);
    }
    await input.progress(`${rows} rows read`);
  }
  return sink;
}
