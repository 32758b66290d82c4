// What HDF5 and both kinds of NetCDF have in common: named arrays with attributes, in groups.

/** Text, or a list of numbers. */
export type Attributes = ReadonlyMap<string, string | number[]>;

/** In row-major order, as stored. */
export type Values = Float64Array | string[];

export interface Variable {
  name: string;
  /** The path of its group, or of the compound dataset that it is a member of. The root's is `/`. */
  group: string;
  /** Empty for a single value. */
  shape: number[];
  /** The name of each axis, where the file gives it. */
  dimensions: (string | undefined)[];
  attributes: Attributes;
  /** As NumPy writes it, such as `f4` or `u2`, or `text`. */
  type: string;
  /** The bytes that reading it unpacks. */
  unpackedBytes: number;
  /** Why its values cannot be had, in words that follow its name. */
  unreadable?: string;
}

export interface Catalogue {
  variables: Variable[];
  /** The attributes of each group, by its path. */
  groups: Map<string, Attributes>;
  /** NetCDF marks a value that was never written by a default for its type. */
  isNetcdf: boolean;
}

export interface Container extends Catalogue {
  fileBytes: number;
  read(variables: Variable[]): Promise<Values[]>;
}

export const MAX_VARIABLES = 10_000;
/** As in HDF5. */
export const MAX_AXES = 32;
/** No attribute that is read has more, so a longer one is cut. */
export const MAX_LISTED_NUMBERS = 64;

export const sizeOf = (shape: readonly number[]): number => shape.reduce((product, length) => product * length, 1);

export const pathOf = ({ group, name }: Pick<Variable, 'group' | 'name'>): string =>
  group === '/' ? name : `${group.slice(1)}/${name}`;

/** The first of these attributes that is text, in any case. */
export function textAttribute(attributes: Attributes | undefined, ...names: string[]): string | undefined {
  for (const [key, value] of attributes ?? []) {
    if (typeof value === 'string' && value.trim() && names.includes(key.toLowerCase())) return value.trim();
  }
  return undefined;
}

export const unitOf = ({ attributes }: Variable): string | undefined => textAttribute(attributes, 'units', 'unit');

type NumberReader = (view: DataView, at: number, littleEndian: boolean) => number;

export const NUMBER_READERS: Record<string, NumberReader | undefined> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

/** Text of a fixed width, less its padding. */
export const paddedText = (bytes: Buffer, at: number, width: number): string =>
  bytes
    .toString('utf8', at, at + width)
    .split('\0', 1)[0]
    .trim();
