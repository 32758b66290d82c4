// NetCDF's classic format: CDF-1, CDF-2 with 64-bit offsets, and CDF-5 with 64-bit counts. All of it is big-endian.
import type { Reader } from '../../reader';
import { decoding } from '../typed-table';
import { addVariables } from './add-variables';
import {
  type Attributes,
  type Container,
  MAX_AXES,
  MAX_LISTED_NUMBERS,
  MAX_VARIABLES,
  NUMBER_READERS,
  paddedText,
  sizeOf,
  type Values,
  type Variable,
} from './variable';

/** By `nc_type`, from 1. The digit is the size of a value. */
const TYPES = ['i1', 'c1', 'i2', 'i4', 'f4', 'f8', 'u1', 'u2', 'u4', 'i8', 'u8'];
const MAX_ATTRIBUTE_BYTES = 1 << 20;

const toWord = (bytes: number): number => Math.ceil(bytes / 4) * 4;
const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Reads the header from front to back. A read past the end of the file throws. */
class Header {
  private at = 4;
  private readonly version: number;

  constructor(private readonly bytes: Buffer) {
    this.version = bytes[3];
  }

  private integer(isLong: boolean): number {
    const start = this.at;
    this.at += isLong ? 8 : 4;
    return isLong ? Number(this.bytes.readBigUInt64BE(start)) : this.bytes.readUInt32BE(start);
  }

  count(): number {
    return this.integer(this.version === 5);
  }

  offset(): number {
    return this.integer(this.version > 1);
  }

  type(): string {
    const type = TYPES[this.integer(false) - 1];
    if (!type) throw new Error('a type is not valid');
    return type;
  }

  private data(valueBytes: number): Buffer {
    const length = this.count() * valueBytes;
    const start = this.at;
    this.at += toWord(length);
    if (this.at > this.bytes.length) throw new Error('the header runs past the end of the file');
    return this.bytes.subarray(start, start + Math.min(length, MAX_ATTRIBUTE_BYTES));
  }

  name(): string {
    return this.data(1).toString();
  }

  repeat<T>(item: () => T): T[] {
    const length = this.count();
    if (length > MAX_VARIABLES) throw new Error(`a list claims ${length} items`);
    return Array.from({ length }, item);
  }

  /** A list starts with a tag, which its place in the header implies. */
  list<T>(item: () => T): T[] {
    this.integer(false);
    return this.repeat(item);
  }

  attributes(): Attributes {
    return new Map(
      this.list((): [string, string | number[]] => {
        const [name, type] = [this.name(), this.type()];
        const [size, read] = [Number(type[1]), NUMBER_READERS[type]];
        const data = this.data(size);
        if (!read) return [name, paddedText(data, 0, data.length)];
        const length = Math.min(data.length / size, MAX_LISTED_NUMBERS);
        return [name, Array.from({ length }, (_, i) => read(viewOf(data), i * size, false))];
      }),
    );
  }
}

interface StoredVariable extends Variable {
  begin: number;
  /** Of a number, or of a whole text. */
  valueBytes: number;
  /** A record holds one slab of each variable that lies along the unlimited dimension. Any other is one slab. */
  slabBytes: number;
  isRecord: boolean;
}

function readVariable(header: Header, dimensions: { name: string; length: number }[], records: number): StoredVariable {
  const name = header.name();
  const axes = header.repeat(() => dimensions[header.count()]);
  if (axes.length > MAX_AXES || axes.some((axis) => !axis)) throw new Error(`the dimensions of ${name} are not valid`);
  const [attributes, type] = [header.attributes(), header.type(), header.count()];
  const isRecord = axes[0]?.length === 0;
  const slabBytes = Number(type[1]) * sizeOf(axes.slice(Number(isRecord)).map(({ length }) => length));
  // The last dimension of characters runs along the text.
  const width = type === 'c1' && axes.length > Number(isRecord) ? axes.pop()?.length : undefined;
  const shape = axes.map(({ length }, i) => (isRecord && i === 0 ? records : length));
  const valueBytes = width ?? Number(type[1]);
  return {
    ...{ name, group: '/', shape, dimensions: axes.map((axis) => axis.name), attributes },
    ...{ type: type === 'c1' ? 'text' : type, unpackedBytes: sizeOf(shape) * valueBytes },
    ...{ begin: header.offset(), valueBytes, slabBytes, isRecord },
  };
}

function valuesOf(bytes: Buffer, variable: StoredVariable, recordBytes: number): Values {
  const { name, shape, begin, valueBytes, slabBytes, type } = variable;
  const [length, perSlab] = [sizeOf(shape), slabBytes / valueBytes];
  const place = (i: number): number => begin + Math.floor(i / perSlab) * recordBytes + (i % perSlab) * valueBytes;
  if (length > 0 && !(place(length - 1) + valueBytes <= bytes.length))
    throw new Error(`${name} runs past the end of the file`);
  const [read, view] = [NUMBER_READERS[type], viewOf(bytes)];
  if (!read) return Array.from({ length }, (_, i) => paddedText(bytes, place(i), valueBytes));
  return new Float64Array(length).map((_, i) => read(view, place(i), false));
}

function openClassicNetcdf(bytes: Buffer): Container {
  const header = new Header(bytes);
  const records = header.count();
  const dimensions = header.list(() => ({ name: header.name(), length: header.count() }));
  const attributes = header.attributes();
  const variables = header.list(() => readVariable(header, dimensions, records));
  const slabs = variables.filter(({ isRecord }) => isRecord).map(({ slabBytes }) => slabBytes);
  // A lone record variable is not padded.
  const recordBytes = slabs.length === 1 ? slabs[0] : slabs.reduce((sum, size) => sum + toWord(size), 0);
  return {
    variables,
    groups: new Map([['/', attributes]]),
    isNetcdf: true,
    fileBytes: bytes.length,
    read: async (wanted) => wanted.map((variable) => valuesOf(bytes, variable as StoredVariable, recordBytes)),
  };
}

export const readClassicNetcdf: Reader = async (input, samples) => {
  const bytes = await input.bytes();
  const taken = await decoding('NetCDF', input.path, () => addVariables(openClassicNetcdf(bytes), input, samples));
  return { format: 'NetCDF-3', ...taken };
};
