// The parts of a zip archive, after PKWARE's APPNOTE. Each is unpacked only when asked for, and to no more than it claims.
import { crc32, inflateRawSync } from 'node:zlib';

const END_SIGNATURE = Buffer.from('PK\x05\x06', 'latin1');
const ENTRY_SIGNATURE = 0x02014b50;
const METHOD = { stored: 0, deflated: 8 };
/** In place of a size or an offset, this says that the true one is in the entry's Zip64 field. */
const SEE_ZIP64 = 0xffffffff;
const ZIP64_FIELD = 1;

export interface ZipPart {
  unpackedBytes: number;
  content(): Buffer;
}

function zip64Field(extra: Buffer): Buffer {
  let at = 0;
  while (extra.readUInt16LE(at) !== ZIP64_FIELD) at += 4 + extra.readUInt16LE(at + 2);
  return extra.subarray(at + 4);
}

function partAt(bytes: Buffer, entry: number, extra: Buffer): ZipPart {
  let widened = 0;
  const [unpackedBytes, packedBytes, header] = [24, 20, 42].map((field) => {
    const value = bytes.readUInt32LE(entry + field);
    return value === SEE_ZIP64 ? Number(zip64Field(extra).readBigUInt64LE(8 * widened++)) : value;
  });
  return {
    unpackedBytes,
    content() {
      const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
      const [method, packed] = [bytes.readUInt16LE(entry + 10), bytes.subarray(start, start + packedBytes)];
      if (method !== METHOD.stored && method !== METHOD.deflated)
        throw new Error(`a part is packed by method ${method}`);
      const content =
        method === METHOD.stored ? packed : inflateRawSync(packed, { maxOutputLength: unpackedBytes + 1 });
      if (content.length !== unpackedBytes || crc32(content) !== bytes.readUInt32LE(entry + 16))
        throw new Error('a part fails its checksum');
      return content;
    },
  };
}

/** By path in lower case. Throws a plain Error that names the damage. */
export function zipParts(bytes: Buffer): Map<string, ZipPart> {
  const end = bytes.lastIndexOf(END_SIGNATURE);
  if (end < 0) throw new Error('the list of its parts is missing');
  let at = bytes.readUInt32LE(end + 16);
  // The Zip64 locator stands just before the end record, and gives the place of a record that gives the list's.
  if (at === SEE_ZIP64) at = Number(bytes.readBigUInt64LE(Number(bytes.readBigUInt64LE(end - 12)) + 48));
  const parts = new Map<string, ZipPart>();
  for (let left = bytes.readUInt16LE(end + 10); left > 0 && bytes.readUInt32LE(at) === ENTRY_SIGNATURE; left--) {
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const name = bytes.toString('utf8', at + 46, nameEnd).replaceAll('\\', '/');
    parts.set(name.toLowerCase(), partAt(bytes, at, bytes.subarray(nameEnd, extraEnd)));
    at = extraEnd + bytes.readUInt16LE(at + 32);
  }
  return parts;
}
