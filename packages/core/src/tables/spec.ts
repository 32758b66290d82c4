/** A text column with few distinct values, held as a dictionary so that a long table stays compact. */
export interface Labels {
  values: string[];
  codes: Int32Array;
}

/** What each column type is as a whole column. A missing number is NaN, never null or zero. */
export interface ColumnData {
  f64: Float64Array;
  f32: Float32Array;
  u8: Uint8Array;
  i8: Int8Array;
  label: Labels;
  text: string[];
  bool: boolean[];
  bytes: Uint8Array[];
}

/** What each column type is in one row. */
export interface CellData {
  f64: number;
  f32: number;
  u8: number;
  i8: number;
  label: string;
  text: string;
  bool: boolean;
  bytes: Uint8Array;
}

export type ColumnType = keyof ColumnData;

export interface ColumnSpec {
  readonly type: ColumnType;
  readonly description: string;
  readonly optional?: true;
}

/** A kind of table. Stages fit together by these names and columns. */
export interface TableSpec {
  readonly name: string;
  readonly description: string;
  readonly columns: Readonly<Record<string, ColumnSpec>>;
  /** A later step's table of this kind adds to the earlier ones, where any other kind replaces them. */
  readonly accumulates?: true;
}

type OptionalName<S extends TableSpec> = {
  [K in keyof S['columns']]: S['columns'][K] extends { optional: true } ? K : never;
}[keyof S['columns']];

type Shaped<S extends TableSpec, Data extends Record<ColumnType, unknown>> = {
  -readonly [K in Exclude<keyof S['columns'], OptionalName<S>>]: Data[S['columns'][K]['type']];
} & { -readonly [K in OptionalName<S>]?: Data[S['columns'][K]['type']] };

export type Columns<S extends TableSpec> = Shaped<S, ColumnData>;
export type Row<S extends TableSpec> = Shaped<S, CellData>;

export function column<const T extends ColumnType>(type: T, description: string): { type: T; description: string } {
  return { type, description };
}

export function optionalColumn<const T extends ColumnType>(
  type: T,
  description: string,
): { type: T; description: string; optional: true } {
  return { type, description, optional: true };
}

export function defineTable<const S extends TableSpec>(spec: S): S {
  return spec;
}

/** A label column that holds one value throughout. */
export function constantLabel(value: string, length: number): Labels {
  return { values: [value], codes: new Int32Array(length) };
}

export function labelsOf(texts: readonly string[]): Labels {
  const values = [...new Set(texts)];
  const codeOf = new Map(values.map((value, code) => [value, code]));
  return { values, codes: Int32Array.from(texts, (text) => codeOf.get(text) ?? 0) };
}
