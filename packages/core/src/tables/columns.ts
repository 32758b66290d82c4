import { type Columns, type ColumnType, constantLabel, type Labels, type TableSpec } from './spec';

type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array | Int8Array;
type AnyColumn = Numbers | Labels | unknown[];

export const NUMERIC = { f64: Float64Array, f32: Float32Array, u8: Uint8Array, i8: Int8Array } as const;

const lengthOf = (data: AnyColumn): number => ('codes' in data ? data.codes.length : data.length);

function isRun(rows: ArrayLike<number>): boolean {
  for (let i = 1; i < rows.length; i++) if (rows[i] !== rows[0] + i) return false;
  return rows.length > 0;
}

function mapColumns<C extends object>(columns: C, change: (cells: Numbers | unknown[]) => Numbers | unknown[]): C {
  const present = Object.entries(columns).filter(([, data]) => data !== undefined) as [string, AnyColumn][];
  return Object.fromEntries(
    present.map(([name, data]) => [
      name,
      'codes' in data ? { values: data.values, codes: change(data.codes) } : change(data),
    ]),
  ) as C;
}

/** The rows from `from` up to, but without, `to`. They share the memory of the original. */
export function sliceRows<C extends object>(columns: C, from: number, to: number): C {
  return mapColumns(columns, (cells) => (Array.isArray(cells) ? cells.slice(from, to) : cells.subarray(from, to)));
}

/** The given rows of every column. Consecutive rows share the memory of the original. */
export function takeRows<C extends object>(columns: C, rows: ArrayLike<number>): C {
  if (isRun(rows)) return sliceRows(columns, rows[0], rows[0] + rows.length);
  return mapColumns(columns, (cells) => {
    if (Array.isArray(cells)) return Array.from(rows, (row) => cells[row]);
    const taken = new (cells.constructor as new (length: number) => Numbers)(rows.length);
    for (let i = 0; i < rows.length; i++) taken[i] = cells[rows[i]];
    return taken;
  });
}

function concatLabels(pieces: Labels[], length: number): Labels {
  const values = [...new Set(pieces.flatMap((piece) => piece.values))];
  const codeOf = new Map(values.map((value, code) => [value, code]));
  const codes = new Int32Array(length);
  let at = 0;
  for (const piece of pieces) {
    const recode = piece.values.map((value) => codeOf.get(value) ?? 0);
    for (let i = 0; i < piece.codes.length; i++) codes[at++] = recode[piece.codes[i]];
  }
  return { values, codes };
}

function concat(type: ColumnType, pieces: (AnyColumn | undefined)[], lengths: number[]): AnyColumn {
  const length = lengths.reduce((sum, part) => sum + part, 0);
  if (type === 'label')
    return concatLabels(
      pieces.map((piece, i) => (piece as Labels | undefined) ?? constantLabel('', lengths[i])),
      length,
    );
  if (type === 'text' || type === 'bool' || type === 'bytes') {
    const blank = { text: '', bool: false, bytes: new Uint8Array() }[type];
    return pieces.flatMap((piece, i) => (piece as unknown[] | undefined) ?? new Array<unknown>(lengths[i]).fill(blank));
  }
  const joined = new NUMERIC[type](length);
  let at = 0;
  pieces.forEach((piece, i) => {
    if (piece) joined.set(piece as Numbers, at);
    else joined.fill(NaN, at, at + lengths[i]);
    at += lengths[i];
  });
  return joined;
}

/** Joins sets of columns end to end. An optional column that only some sets have is NaN or empty in the others. */
export function concatColumns<S extends TableSpec>(spec: S, sets: readonly Columns<S>[]): Columns<S> {
  if (sets.length === 1) return sets[0];
  const untyped = sets as readonly Record<string, AnyColumn | undefined>[];
  const [firstName] = Object.keys(spec.columns);
  const lengths = untyped.map((set) => lengthOf(set[firstName] as AnyColumn));
  const entries = Object.entries(spec.columns).flatMap(([name, { type, optional }]) => {
    const pieces = untyped.map((set) => set[name]);
    return optional && pieces.every((piece) => !piece) ? [] : [[name, concat(type, pieces, lengths)]];
  });
  return Object.fromEntries(entries) as Columns<S>;
}
