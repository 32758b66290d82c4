// Writes a WebAssembly function of straight-line arithmetic on four floats at a time, which JavaScript cannot express.
// The numbers are from the binary format in the WebAssembly 2.0 specification.
const TYPE = { i32: 0x7f, f32: 0x7d, v128: 0x7b, function: 0x60 };
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const [LOCAL_GET, LOCAL_SET, I32_CONST, VECTOR, END] = [0x20, 0x21, 0x41, 0xfd, 0x0b];
const OP = { load: 0, loadInt16: 3, store: 11, shuffle: 13, splat: 19, add: 228, sub: 229, mul: 230, toFloat: 250 };
const MAGIC_AND_VERSION = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

const leb128 = (value: number): number[] => (value < 128 ? [value] : [128 + (value % 128), ...leb128(value >> 7)]);
const joined = (...parts: (number[] | Buffer)[]): Buffer => Buffer.concat(parts.map((part) => Buffer.from(part)));
const sized = (bytes: number[] | Buffer): Buffer => joined(leb128(bytes.length), bytes);
const name = (text: string): Buffer => sized(Buffer.from(text));
const sectionOfOne = (id: number, entry: number[] | Buffer): Buffer => joined([id], sized(joined([1], entry)));

interface Memory {
  buffer: ArrayBuffer;
}

/** TypeScript declares it only among a browser's globals. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { run: (...parameters: number[]) => void } };
};

export const PAGE_BYTES = 65_536;
export const newMemory = (bytes: number): Memory => new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });

/** A parameter, or a value worked out earlier: the number of its local. */
export type Value = number;

/** Bytes into the memory, from where a parameter points or else from its start. */
export interface Place {
  base?: Value;
  offset: number;
}

export class VectorCode {
  private readonly body: number[] = [];
  private locals = 0;

  /** The parameters are the values 0, 1 and so on. */
  constructor(private readonly parameters: ('i32' | 'f32')[]) {}

  add = (a: Value, b: Value): Value => this.keep(OP.add, [a, b]);
  sub = (a: Value, b: Value): Value => this.keep(OP.sub, [a, b]);
  mul = (a: Value, b: Value): Value => this.keep(OP.mul, [a, b]);
  splat = (parameter: Value): Value => this.keep(OP.splat, [parameter]);
  load = (place: Place): Value => this.keep(OP.load, [], this.address(place));
  loadInt16 = (place: Place): Value => this.keep(OP.toFloat, [this.keep(OP.loadInt16, [], this.address(place))]);

  /** Lanes 0 to 3 are those of `a`, and 4 to 7 those of `b`. */
  shuffle(a: Value, b: Value, lanes: number[]): Value {
    const bytes = lanes.flatMap((lane) => [0, 1, 2, 3].map((byte) => 4 * lane + byte));
    return this.keep(OP.shuffle, [a, b], bytes);
  }

  store(place: Place, value: Value): void {
    this.emit(OP.store, [value], this.address(place));
  }

  compile(memory: Memory): (...parameters: number[]) => void {
    const bytes = joined(
      MAGIC_AND_VERSION,
      sectionOfOne(SECTION.type, [TYPE.function, ...sized(this.parameters.map((type) => TYPE[type])), 0]),
      // A memory (2) with no greatest size (0) and no least (0).
      sectionOfOne(SECTION.import, [...name('host'), ...name('memory'), 2, 0, 0]),
      sectionOfOne(SECTION.function, [0]),
      sectionOfOne(SECTION.export, [...name('run'), 0, 0]),
      sectionOfOne(SECTION.code, sized(joined([1, ...leb128(this.locals), TYPE.v128], this.body, [END]))),
    );
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { memory } });
    return exports.run;
  }

  /** Puts the base on the stack, and gives the alignment and the offset that follow the instruction. */
  private address({ base, offset }: Place): number[] {
    this.body.push(...(base === undefined ? [I32_CONST, 0] : [LOCAL_GET, base]));
    return [0, ...leb128(offset)];
  }

  private emit(op: number, operands: Value[], immediates: number[]): void {
    for (const operand of operands) this.body.push(LOCAL_GET, ...leb128(operand));
    this.body.push(VECTOR, ...leb128(op), ...immediates);
  }

  private keep(op: number, operands: Value[], immediates: number[] = []): Value {
    const value = this.parameters.length + this.locals++;
    this.emit(op, operands, immediates);
    this.body.push(LOCAL_SET, ...leb128(value));
    return value;
  }
}
