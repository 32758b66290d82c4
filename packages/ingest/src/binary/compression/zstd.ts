// The layout of a frame is that of RFC 8878, section 3.1.1.
import { decompress } from 'fzstd';

const MAGIC = 0xfd2fb528;
const RUN_LENGTH_BLOCK = 1;
const MAX_BLOCK_BYTES = 1 << 17;
const CHECKSUM_FLAG = 4;
const CHECKSUM_BYTES = 4;

/** Where the first frame ends, and the bytes that it holds. A frame that does not say is taken to fill the `room` left. */
function measureFrame(frames: Buffer, room: number): { end: number; length: number } {
  const flags = frames.readUInt8(4);
  if (frames.readUInt32LE(0) !== MAGIC) throw new Error('a zstd frame has no valid header');
  const single = (flags >> 5) & 1;
  const sizeAt = 6 - single + [0, 1, 2, 4][flags & 3];
  const sizeBytes = [single, 2, 4, 8][flags >> 6];
  const length = sizeBytes ? frames.readUIntLE(sizeAt, Math.min(sizeBytes, 6)) + (sizeBytes === 2 ? 256 : 0) : room;
  let [at, blocks] = [sizeAt + sizeBytes, 0];
  for (let last = 0; !last; blocks++) {
    const header = frames.readUIntLE(at, 3);
    last = header & 1;
    at += 3 + (((header >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : header >> 3);
  }
  if (length > Math.min(room, blocks * MAX_BLOCK_BYTES)) throw new Error('a zstd frame is not of the size claimed');
  return { end: at + (flags & CHECKSUM_FLAG ? CHECKSUM_BYTES : 0), length };
}

/** Unpacks into `length` bytes. Left to itself, the decoder would allocate whatever a frame claims. */
export function unpackZstd(packed: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  let filled = 0;
  for (let rest = Buffer.from(packed.buffer, packed.byteOffset, packed.length); rest.length > 0;) {
    const frame = measureFrame(rest, length - filled);
    // The decoder compares its output array with the number 1, which for a long one means spelling it all out.
    const part = Object.assign(output.subarray(filled, filled + frame.length), { valueOf: () => NaN });
    decompress(rest.subarray(0, frame.end), part);
    filled += frame.length;
    rest = rest.subarray(frame.end);
  }
  if (filled !== length) throw new Error(`zstd data hold ${filled} of ${length} bytes`);
  return output;
}
