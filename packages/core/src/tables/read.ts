import { type Data, DataType, type Table, type Utf8, Vector } from 'apache-arrow';
import { InputError } from '../errors';
import { intern } from '../intern';
import { concatColumns, NUMERIC, sliceRows, takeRows } from './columns';
import { type Columns, type ColumnSpec, type Labels, labelsOf, type Row, type TableSpec } from './spec';

const ARROW_NAME = { f64: 'Float64', f32: 'Float32', u8: 'Uint8', i8: 'Int8' } as const;

function misfit(place: string, cause: string): InputError {
  return new InputError(`${place} ${cause}`, { remedy: 'Keep the columns and types that the stage before gave.' });
}

function readNumbers(data: Data, type: keyof typeof NUMERIC, place: string): unknown {
  if (String(data.type) === ARROW_NAME[type] && data.nullCount === 0) return data.values.subarray(0, data.length);
  if (!DataType.isFloat(data.type) && !DataType.isInt(data.type)) throw misfit(place, 'does not hold numbers');
  const numbers = Float64Array.from(new Vector([data]), (cell) => (cell === null ? NaN : Number(cell)));
  const converted = new NUMERIC[type](numbers);
  if (type[0] !== 'f' && converted.some((value, i) => value !== numbers[i])) {
    throw misfit(place, 'holds an empty cell, or a value that is not a small whole number');
  }
  return converted;
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function readTexts(data: Data): string[] {
  if (!DataType.isUtf8(data.type) || data.nullCount > 0)
    return Array.from(new Vector([data]), (cell) => intern(String(cell ?? '')));
  const { values, valueOffsets, length } = data as Data<Utf8>;
  const first = valueOffsets[0];
  const bytes = values.subarray(first, valueOffsets[length]);
  // Where every character is one byte, the column is decoded at once and cut up.
  const whole = decoder.decode(bytes);
  const texts: string[] = [];
  for (let i = 0; i < length; i++) {
    const from = valueOffsets[i] - first;
    const to = valueOffsets[i + 1] - first;
    const text = whole.length === bytes.length ? whole.slice(from, to) : decoder.decode(bytes.subarray(from, to));
    texts.push(i > 0 && text === texts[i - 1] ? texts[i - 1] : intern(text));
  }
  return texts;
}

function readLabels(data: Data): Labels {
  if (data.dictionary && data.nullCount === 0 && data.values instanceof Int32Array) {
    return { values: data.dictionary.data.flatMap(readTexts), codes: data.values.subarray(0, data.length) };
  }
  return labelsOf(readTexts(data));
}

function readColumn(data: Data, { type }: ColumnSpec, place: string): unknown {
  if (type === 'label') return readLabels(data);
  if (type === 'text') return readTexts(data);
  if (type === 'bytes') return Array.from(new Vector([data]));
  if (type !== 'bool') return readNumbers(data, type, place);
  if (!DataType.isBool(data.type) && !DataType.isInt(data.type)) throw misfit(place, 'does not hold true or false');
  return Array.from(new Vector([data]), Boolean);
}

/** The columns of each table, or of each of its batches, with no copy where the types already match. */
function readBatches<S extends TableSpec>(spec: S, tables: readonly Table[]): Columns<S>[] {
  return tables.flatMap((table) =>
    table.batches
      .filter((batch) => batch.numRows > 0)
      .map((batch) => {
        const entries = Object.entries(spec.columns).flatMap(([name, columnSpec]) => {
          const place = `column ${name} of the ${spec.name} table`;
          const data = batch.data.children[batch.schema.fields.findIndex((field) => field.name === name)];
          if (!data && !columnSpec.optional) throw misfit(place, 'is missing');
          return data ? [[name, readColumn(data, columnSpec, place)]] : [];
        });
        return Object.fromEntries(entries) as Columns<S>;
      }),
  );
}

/** One table, or several of one kind that count as their concatenation. */
export type Tables = Table | readonly Table[];

const listOf = (tables: Tables): readonly Table[] => (Array.isArray(tables) ? tables : [tables as Table]);

/** Whole columns. They may share memory with the table, so treat them as read-only. */
export function readColumns<S extends TableSpec>(spec: S, tables: Tables): Columns<S> {
  return concatColumns(spec, readBatches(spec, listOf(tables)));
}

export function readRows<S extends TableSpec>(spec: S, tables: Tables): Row<S>[] {
  const columns = Object.entries(readColumns(spec, tables) as Record<string, Labels | ArrayLike<unknown>>).map(
    ([name, data]) => [name, 'codes' in data ? Array.from(data.codes, (code) => data.values[code]) : data] as const,
  );
  // Copies of one template share its layout, where objects that grow key by key become slow dictionaries.
  const template = Object.fromEntries(columns.map(([name]) => [name, undefined as unknown]));
  const rows = Array.from({ length: columns[0][1].length }, () => ({ ...template }));
  for (const [name, cells] of columns) for (let i = 0; i < rows.length; i++) rows[i][name] = cells[i];
  return rows as Row<S>[];
}

/** The rows that carry each label. */
export function rowsByCode({ values, codes }: Labels): Int32Array[] {
  const counts = new Int32Array(values.length);
  for (let i = 0; i < codes.length; i++) counts[codes[i]]++;
  const rows = Array.from(counts, (count) => new Int32Array(count));
  counts.fill(0);
  for (let i = 0; i < codes.length; i++) rows[codes[i]][counts[codes[i]]++] = i;
  return rows;
}

/** Where each label's rows start, and the last ones end; undefined unless they come in the order of the labels. */
function runStarts({ values, codes }: Labels): number[] | undefined {
  const starts = [0];
  for (let i = 0, code = 0; i < codes.length; i++) {
    if (codes[i] < code) return undefined;
    for (; code < codes[i]; code++) starts.push(i);
  }
  while (starts.length <= values.length) starts.push(codes.length);
  return starts;
}

/** Splits rows by a label column, in the order of the labels' text. Rows of a group keep their order. */
export function readGroups<S extends TableSpec>(
  spec: S,
  tables: Tables,
  by: keyof S['columns'],
): Map<string, Columns<S>> {
  const pieces = new Map<string, Columns<S>[]>();
  for (const batch of readBatches(spec, listOf(tables))) {
    const labels = (batch as Record<string, unknown>)[by as string] as Labels;
    const starts = labels.values.length === 1 ? [0, labels.codes.length] : runStarts(labels);
    const groups = starts
      ? labels.values.map(
          (_, code) => starts[code + 1] > starts[code] && sliceRows(batch, starts[code], starts[code + 1]),
        )
      : rowsByCode(labels).map((rows) => rows.length > 0 && takeRows(batch, rows));
    groups.forEach((group, code) => {
      if (group) pieces.set(labels.values[code], [...(pieces.get(labels.values[code]) ?? []), group]);
    });
  }
  return new Map([...pieces.keys()].sort().map((label) => [label, concatColumns(spec, pieces.get(label) ?? [])]));
}
