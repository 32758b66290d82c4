// The LZ4 frame and block formats. The library that reads Parquet's LZ4 has blocks alone, and a frame's may refer to each other.
const MAGIC = 0x184d2204;
const FLAG = { dictionary: 1, contentSize: 8, blockChecksum: 16 };
const STORED = 2 ** 31;
const LEAST_MATCH = 4;

/** Unpacks a block into `output` from `start`, and gives where it ends. */
function unpackBlock(block: Buffer, output: Uint8Array, start: number): number {
  let [from, to] = [0, start];
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; from++) {
      length += block.readUInt8(from);
      more = block[from] === 255;
    }
    return length;
  };
  while (from < block.length) {
    const token = block[from++];
    const literalsEnd = lengthFrom(token >> 4) + from;
    if (literalsEnd > block.length || to + literalsEnd - from > output.length) throw new Error('LZ4 data run over');
    while (from < literalsEnd) output[to++] = block[from++];
    if (from === block.length) break;
    const distance = block.readUInt16LE(from);
    from += 2;
    const matchEnd = to + lengthFrom(token & 15) + LEAST_MATCH;
    if (distance === 0 || distance > to || matchEnd > output.length) throw new Error('LZ4 data run over');
    for (; to < matchEnd; to++) output[to] = output[to - distance];
  }
  return to;
}

/** Throws unless the frame holds just `length` bytes. */
export function unpackLz4Frame(packed: Uint8Array, length: number): Uint8Array {
  const frame = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
  const flags = frame.readUInt8(4);
  if (frame.readUInt32LE(0) !== MAGIC || flags & FLAG.dictionary) throw new Error('an LZ4 frame has no valid header');
  const output = new Uint8Array(length);
  let [at, filled] = [flags & FLAG.contentSize ? 15 : 7, 0];
  for (let word; (word = frame.readUInt32LE(at)) !== 0;) {
    const block = frame.subarray(at + 4, at + 4 + (word % STORED));
    if (word >= STORED) output.set(block, filled);
    filled = word >= STORED ? filled + block.length : unpackBlock(block, output, filled);
    at += 4 + (word % STORED) + (flags & FLAG.blockChecksum ? 4 : 0);
  }
  if (filled !== length) throw new Error(`an LZ4 frame holds ${filled} of ${length} bytes`);
  return output;
}
