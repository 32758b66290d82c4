import {
  Binary,
  Bool,
  type Data,
  Dictionary,
  Field,
  Float32,
  Float64,
  Int8,
  Int32,
  makeData,
  RecordBatch,
  Schema,
  Struct,
  Table,
  Uint8,
  Utf8,
  Vector,
} from 'apache-arrow';
import {
  type ColumnData,
  type Columns,
  type ColumnType,
  type Labels,
  labelsOf,
  type Row,
  type TableSpec,
} from './spec';

function packed(cells: Uint8Array[]): { length: number; valueOffsets: Int32Array; data: Uint8Array } {
  const valueOffsets = new Int32Array(cells.length + 1);
  cells.forEach((cell, i) => (valueOffsets[i + 1] = valueOffsets[i] + cell.length));
  const data = new Uint8Array(valueOffsets[cells.length]);
  cells.forEach((cell, i) => data.set(cell, valueOffsets[i]));
  return { length: cells.length, valueOffsets, data };
}

const encoder = new TextEncoder();

function textData(texts: string[]): Data<Utf8> {
  let last: { text?: string; bytes: Uint8Array } = { bytes: new Uint8Array() };
  // Names come in runs, and each run is encoded once.
  const cells = texts.map((text) => (last = text === last.text ? last : { text, bytes: encoder.encode(text) }).bytes);
  return makeData({ type: new Utf8(), ...packed(cells) });
}

function boolData(values: boolean[]): Data {
  const data = new Uint8Array(Math.ceil(values.length / 8));
  values.forEach((value, i) => (data[i >> 3] |= Number(value) << (i & 7)));
  return makeData({ type: new Bool(), length: values.length, data });
}

// Arrow numbers its dictionaries from a global counter unless told, which would make equal tables hash differently.
function labelData({ values, codes }: Labels, id: number): Data {
  const type = new Dictionary(new Utf8(), new Int32(), id);
  return makeData({ type, length: codes.length, data: codes, dictionary: new Vector([textData(values)]) });
}

const TO_ARROW: { [T in ColumnType]: (values: ColumnData[T], position: number) => Data } = {
  f64: (data) => makeData({ type: new Float64(), length: data.length, data }),
  f32: (data) => makeData({ type: new Float32(), length: data.length, data }),
  u8: (data) => makeData({ type: new Uint8(), length: data.length, data }),
  i8: (data) => makeData({ type: new Int8(), length: data.length, data }),
  label: labelData,
  text: textData,
  bool: boolData,
  bytes: (cells) => makeData({ type: new Binary(), ...packed(cells) }),
};

/** Wraps columns as an Arrow table of one batch. Typed arrays are shared, not copied. */
export function makeTable<S extends TableSpec>(spec: S, columns: Columns<S>): Table {
  const given = columns as Record<string, never>;
  const names = Object.keys(spec.columns).filter((name) => given[name] !== undefined || !spec.columns[name].optional);
  const children = names.map((name, i) => TO_ARROW[spec.columns[name].type](given[name], i));
  const { length } = children[0];
  if (children.some((child) => child.length !== length)) throw new Error(`Columns of ${spec.name} differ in length`);
  const fields = names.map((name, i) => new Field(name, children[i].type, true));
  const schema = new Schema(fields, new Map([['driftbeam.table', spec.name]]));
  const rows = makeData({ type: new Struct(fields), length, nullCount: 0, children });
  return new Table(schema, new RecordBatch(schema, rows));
}

const FROM_CELLS: Record<ColumnType, (cells: never[]) => unknown> = {
  f64: (cells) => new Float64Array(cells),
  f32: (cells) => new Float32Array(cells),
  u8: (cells) => new Uint8Array(cells),
  i8: (cells) => new Int8Array(cells),
  label: labelsOf,
  text: (cells) => cells,
  bool: (cells) => cells,
  bytes: (cells) => cells,
};

/** Builds a short table from rows. An optional column is written when every row has it. */
export function tableOfRows<S extends TableSpec>(spec: S, rows: readonly Row<S>[]): Table {
  const columns = Object.entries(spec.columns).flatMap(([name, { type, optional }]) => {
    const cells = rows.map((row) => (row as Record<string, never>)[name]);
    return optional && cells.some((cell) => cell === undefined) ? [] : [[name, FROM_CELLS[type](cells)]];
  });
  return makeTable(spec, Object.fromEntries(columns) as Columns<S>);
}
