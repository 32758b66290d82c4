// The elements are those of Snappy's format_description.txt, section 2.
import { snappyUncompress } from 'hyparquet';

const LITERAL = 0;
/** The bytes that follow the tag of each kind of copy. */
const COPY_BYTES = [0, 1, 2, 4];
/** A literal's tag holds a length below this, or else the number of bytes that do. */
const LONG_LITERAL = 60;

/** The decoder takes a length of over 2 GiB for a negative one, and would then run backwards for as long. */
function checkLiterals(packed: Buffer): void {
  let at = 0;
  while (packed[at++] >= 0x80);
  while (at < packed.length) {
    const [kind, short] = [packed[at] & 3, packed[at++] >> 2];
    if (kind !== LITERAL) at += COPY_BYTES[kind];
    else if (short < LONG_LITERAL) at += short + 1;
    else {
      const bytes = short - LONG_LITERAL + 1;
      at += bytes + packed.readUIntLE(at, bytes) + 1;
    }
  }
  if (at > packed.length) throw new Error('snappy data run past the end of their page');
}

/** Unpacks into `length` bytes. */
export function unpackSnappy(packed: Uint8Array, length: number): Uint8Array {
  checkLiterals(Buffer.from(packed.buffer, packed.byteOffset, packed.length));
  const output = new Uint8Array(length);
  snappyUncompress(packed, output);
  return output;
}
